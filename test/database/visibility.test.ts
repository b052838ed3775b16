import { describe, expect, test } from 'vitest';
import { asking, faultOf, refusalOf } from '../support/asking.js';
import { ADMIN, blogRefiners, GUEST, openBlog } from '../support/blog.js';

const { prisma, posts, users, comments, declare, queriesOf, Prisma } = await openBlog();
const { ids } = asking(prisma);
const scoped = (scope) => blogRefiners(declare(), { scope });

describe('a hidden row behaves as if it did not exist', () => {
  // User 3 wrote only a draft and a deleted post. User 4 wrote nothing.
  test.each([
    [{ posts: { some: {} } }, [1, 2]],
    [{ hasPosts: false }, [3, 4]],
    [{ posts: { none: { title: { eq: 'draft' } } } }, [1, 2, 3, 4]],
    [{ posts: { every: { views: { lt: 0 } } } }, [3, 4]],
    [{ not: { posts: { some: { views: { gt: 500 } } } } }, [1, 2, 3, 4]],
    [{ search: 'draft' }, []],
  ])('users: %j', async (filter, expected) => {
    expect(await ids(users, { filter })).toEqual(expected);
  });

  // Comment 6 is on the draft, and 7 on the deleted post.
  test.each([
    [{ post: { views: { gt: 500 } } }, []],
    [{ post: { not: { views: { gt: 500 } } } }, [1, 2, 3, 4, 5]],
    [{ not: { post: {} } }, [6, 7]],
    [{ hasPost: false }, [6, 7]],
  ])('comments: %j', async (filter, expected) => {
    expect(await ids(comments, { filter })).toEqual(expected);
  });

  test('no filter escapes the scope', async () => {
    expect(await ids(posts, { filter: { or: [{ status: { eq: 'DRAFT' } }, { id: { eq: 1 } }] } })).toEqual([
      1,
    ]);
  });

  test('under not, a scope that is unknown for a NULL hides the row like any other', async () => {
    const rated = scoped(() => ({ rating: { gt: 2 } }));
    expect(await ids(rated.comments, { filter: { not: { post: {} } } })).toEqual([5, 7]);
  });
});

describe('a scope selects what Prisma would', () => {
  test.each([
    { rating: { not: 3 } },
    { rating: { notIn: [3] } },
    { rating: { notIn: [] } },
    { OR: [{ id: { notIn: [] } }, { id: 1 }] },
    { rating: { not: { in: [1, 5] } } },
    { NOT: { rating: { gt: 2 } } },
    { NOT: [{ rating: 3 }, { views: 100 }] },
    { NOT: { OR: [{ rating: 3 }, { subtitle: null }] } },
    { subtitle: { not: null } },
    { subtitle: { not: { startsWith: 'So' } } },
    { category: null },
    { category: { isNot: null } },
    { category: { isNot: { slug: 'news' } } },
    { NOT: { category: { slug: 'news' } } },
    { author: { is: { name: 'Bo' } } },
    { comments: { none: { score: { gt: 4 } } } },
    { comments: { every: { approved: true } } },
    { createdAt: { gte: '2024-03-01T00:00:00.000Z' } },
    { price: new Prisma.Decimal('9.99') },
    { rating: { lt: prisma.post.fields.id } },
    { NOT: { id: { lt: prisma.post.fields.rating } } },
  ])('%#', async (where) => {
    const expected = await prisma.post.findMany({
      where: { AND: [where, { deletedAt: null }] },
      orderBy: { id: 'asc' },
    });
    const refiners = scoped(() => where);
    const visible = expected.map(({ id }) => id);
    expect(await ids(refiners.posts, {})).toEqual(visible);
    const orphans = await prisma.comment.findMany({
      where: { postId: { notIn: visible } },
      orderBy: { id: 'asc' },
    });
    expect(await ids(refiners.comments, { filter: { hasPost: false } })).toEqual(orphans.map(({ id }) => id));
  });
});

describe('a scope fails closed', () => {
  test.each([
    [{ authorId: undefined }, 'where.authorId'],
    [{ OR: [{ author: { id: { in: [undefined] } } }] }, 'where.OR.0.author.id.in.0'],
    [undefined, 'undefined'],
    ...[
      {},
      { AND: [] },
      { NOT: [] },
      { views: {} },
      { tags: {} },
      { author: {} },
      { title: { mode: 'insensitive' } },
    ].map((empty) => [{ OR: [empty, { id: 1 }] }, '`OR` holds an empty condition']),
    [{ autorId: 1 }, 'authorId'],
  ])('%j is a server error', async (where, mention) => {
    const message = await faultOf(() =>
      scoped(() => where).users.compile({ filter: { hasPosts: true } }, GUEST),
    );
    expect(message).toContain('scope of refiner "Post"');
    expect(message).toContain(mention);
  });

  test.each([{ OR: [] }, { AND: [{ OR: [] }] }, { NOT: {} }, { author: { OR: [] } }])(
    '%j matches nothing',
    async (where) => {
      expect(await ids(scoped(() => where).posts, {})).toEqual([]);
    },
  );
});

describe('soft delete', () => {
  test('deleted rows are hidden unless asked for, at the top or through a relation', async () => {
    expect(await ids(posts, {}, ADMIN)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect(await ids(posts, { filter: { trashed: 'WITH' } }, ADMIN)).toHaveLength(8);
    expect(await ids(posts, { filter: { trashed: 'ONLY' } }, ADMIN)).toEqual([8]);
    expect(await ids(users, { filter: { posts: { some: { trashed: 'ONLY' } } } }, ADMIN)).toEqual([3]);
    expect(await ids(comments, { filter: { not: { post: { trashed: 'ONLY' } } } }, ADMIN)).toEqual([
      1, 2, 3, 4, 5, 6,
    ]);
  });

  test('the caller’s choice and the server’s must both hold', async () => {
    expect(await ids(posts, { filter: { trashed: 'ONLY' } }, ADMIN, { filter: { trashed: 'WITH' } })).toEqual(
      [8],
    );
    expect(await ids(posts, { filter: { trashed: 'WITH' } }, ADMIN, { filter: { trashed: 'ONLY' } })).toEqual(
      [8],
    );
  });

  test.each([{ and: [{ trashed: 'WITH' }] }, { or: [{ trashed: 'WITH' }] }, { not: { trashed: 'ONLY' } }])(
    '%j is refused',
    async (filter) => {
      expect((await refusalOf(() => posts.compile({ filter }, ADMIN))).message).toContain(
        'top of its filter',
      );
    },
  );
});

describe('authorize', () => {
  test.each([
    { filter: { or: [{}, { author: { email: { contains: 'a' } } }] } },
    { filter: { author: { email: {} } } },
    { filter: { trashed: 'WITH' } },
    { sort: [{ id: 'ASC' }, { author: { email: 'ASC' } }] },
  ])('guards %j, even where it would be simplified away', async (input) => {
    expect(await refusalOf(() => posts.compile(input, GUEST))).toMatchObject({
      code: 'FORBIDDEN',
      status: 403,
    });
    expect((await ids(posts, input, ADMIN)).length).toBeGreaterThan(0);
  });

  test('a guarded name is suggested only to those who may use it', async () => {
    const input = { filter: { emial: { eq: 'a' } } };
    expect((await refusalOf(() => users.compile(input, GUEST))).message).not.toContain('email');
    expect((await refusalOf(() => users.compile(input, ADMIN))).message).toContain('Did you mean "email"?');
  });

  test.each([async () => false, () => 'yes', () => undefined])(
    'anything but true refuses: %#',
    async (authorize) => {
      const guarded = declare().refiner('Tag', {
        definitions: (r) => ({ id: r.column('id', { filter: true, authorize }) }),
      });
      expect((await refusalOf(() => guarded.compile({ filter: { id: { eq: 1 } } }, GUEST))).code).toBe(
        'FORBIDDEN',
      );
    },
  );
});

test('compiling is synchronous unless a callback is not', async () => {
  expect(posts.compile({ filter: { author: { posts: { some: {} } } } }, GUEST)).toHaveProperty('where');
  const slow = scoped(async () => ({ views: 200 })).posts;
  expect(slow.compile({}, GUEST)).toBeInstanceOf(Promise);
  expect(await ids(slow, {})).toEqual([2, 3]);
});

test('a scope that queries runs once, and not at all for input that is refused', async () => {
  const { users: own } = scoped(async () => ({
    authorId: (await prisma.user.findFirst({ where: { name: 'Bo' } })).id,
  }));
  const filter = { hasPosts: true, posts: { some: {}, none: { views: { eq: 1 } } } };
  expect(await queriesOf(() => own.compile({ filter }, GUEST))).toHaveLength(1);
  expect(await queriesOf(() => refusalOf(() => own.compile({ filter, limit: -1 }, GUEST)))).toEqual([]);
});
