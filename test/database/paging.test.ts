import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blogFilters, holds, postSorts } from '../support/arbitraries.js';
import { asking, idOf, refusalOf } from '../support/asking.js';
import { blogRefiners, GUEST, generatedBlog, openBlog } from '../support/blog.js';

const { prisma, posts, users, declare, queriesOf } = await openBlog(generatedBlog(45));
const { ids, walk } = asking(prisma);
const page = (input, options) => posts.paginate(prisma.post, input, GUEST, options);
const idsIn = ({ nodes }) => nodes.map(idOf);

test('a walk in either direction meets the rows of the list, once each', async () => {
  const filter = fc.oneof({ arbitrary: fc.constant({}), weight: 3 }, blogFilters().posts);
  await holds(
    70,
    fc.record({ filter, sort: postSorts }),
    fc.constantFrom(2, 3, 7),
    fc.boolean(),
    async (input, size, backward) => {
      expect(await walk(posts, input, { size, backward })).toEqual(await ids(posts, input));
    },
  );
});

describe.each([[[{ rating: 'DESC' }, { createdAt: 'ASC' }]], [[{ comments: { count: 'DESC' } }]]])(
  'Relay’s arguments, sorted by %j',
  async (sort) => {
    const all = await ids(posts, { sort });

    describe.each([{ first: 100 }, { last: 100 }])('with the cursors of %j', async (origin) => {
      const cursors = (await page({ sort, ...origin })).edges.map((edge) => edge.cursor);

      test.each([
        [{ first: 3, after: 4 }, 5, 8, [true, true]],
        [{ last: 3, before: 10 }, 7, 10, [true, true]],
        [{ last: 5, before: 2 }, 0, 2, [false, true]],
        [{ first: 9, after: 2, before: 6 }, 3, 6, [true, false]],
        [{ first: 2, after: 2, before: 9 }, 3, 5, [true, true]],
        [{ last: 2, after: 2, before: 9 }, 7, 9, [true, true]],
        [{ first: 3, after: 6, before: 2 }, 0, 0, [true, false]],
        [{ first: 3, after: 1, offset: 4 }, 6, 9, [true, true]],
        [{ first: 3, offset: 4 }, 4, 7, [true, true]],
        [{ first: 5, last: 2 }, 3, 5, [true, true]],
        [{ first: 0 }, 0, 0, [false, true]],
      ])('%j', async (args, start, end, [hasPreviousPage, hasNextPage]) => {
        const found = await page({ sort, ...args, after: cursors[args.after], before: cursors[args.before] });
        expect(idsIn(found)).toEqual(all.slice(start, end));
        expect(found.pageInfo).toMatchObject({ hasPreviousPage, hasNextPage });
        expect(await found.totalCount()).toBe(all.length);
      });
    });
  },
);

describe('cursors', async () => {
  const sort = [{ views: 'ASC' }];
  const cursor = (await page({ sort, first: 2 })).pageInfo.endCursor;

  test('work on refiners that did not issue them', async () => {
    const other = blogRefiners(declare()).posts;
    expect(idsIn(await other.paginate(prisma.post, { sort, first: 2, after: cursor }, GUEST))).toEqual(
      (await ids(posts, { sort })).slice(2, 4),
    );
  });

  test('are refused once any character is changed or cut', async () => {
    const damaged = [...cursor].flatMap((character, at) => [
      cursor.slice(0, at),
      cursor.slice(0, at) + (character === 'A' ? 'B' : 'A') + cursor.slice(at + 1),
    ]);
    for (const after of [...damaged, 'nonsense', 5]) {
      expect((await refusalOf(() => page({ sort, after }))).issues).toMatchObject([
        { code: 'INVALID_CURSOR', path: ['after'] },
      ]);
    }
  });

  test('are refused under another sort or model', async () => {
    expect((await refusalOf(() => page({ sort: [{ views: 'DESC' }], after: cursor }))).message).toContain(
      'another sort',
    );
    const userCursor = (await users.paginate(prisma.user, { first: 1 }, GUEST)).pageInfo.endCursor;
    expect((await refusalOf(() => page({ before: userCursor }))).message).toContain('another sort');
  });

  test('are refused by a plain list', async () => {
    expect((await refusalOf(() => posts.compile({ sort, after: cursor }, GUEST))).issues[0].code).toBe(
      'UNSUPPORTED',
    );
  });
});

test('a filter at the limit of joins can be walked in the order of a relation', async () => {
  const or = Array.from({ length: 48 }, (_, eq) => ({ id: { eq }, author: { id: { gt: 0 } } }));
  const input = { filter: { or }, sort: [{ author: { name: 'ASC' } }] };
  expect(await walk(posts, input, { size: 15 })).toEqual(await ids(posts, input));
});

test('a deep page seeks, and skips nothing', async () => {
  const sort = [{ createdAt: 'DESC' }];
  const after = (await page({ sort, first: 20 })).pageInfo.endCursor;
  const calls = [];
  const watched = prisma.$extends({
    query: { post: { findMany: ({ args, query }) => calls.push(args) && query(args) } },
  });
  await posts.paginate(watched.post, { sort, first: 5, after }, GUEST);
  expect(calls.length).toBeLessThanOrEqual(2);
  for (const args of calls)
    expect([args.skip, args.cursor, args.take <= 6]).toEqual([undefined, undefined, true]);
});

test('the total is counted only when asked for', async () => {
  expect(await queriesOf(() => page({ first: 2 }))).toHaveLength(1);
});

test('rows hold what was selected, and not the sort values that the cursors needed', async () => {
  const sort = [{ author: { name: 'ASC' } }, { views: 'DESC' }];
  const keysOf = async (options) => Object.keys((await page({ sort, first: 1 }, options)).nodes[0]);
  expect(await keysOf({ select: { title: true } })).toEqual(['title']);
  expect(await keysOf({})).not.toContain('author');
  expect(await keysOf({ omit: { views: true } })).not.toContain('views');
  expect(
    (await page({ sort, first: 1 }, { include: { author: { select: { id: true } } } })).nodes[0].author,
  ).toEqual({ id: 1 });
});

test.each([false, true])(
  'rows come and go during a walk, the cursor’s own included (backward: %s)',
  async (backward) => {
    const input = { sort: [{ rating: 'DESC' }, { category: { name: 'ASC' } }] };
    const before = await ids(posts, input);
    const met = await walk(posts, input, {
      size: 3,
      backward,
      async between({ id, rating, categoryId }, pages) {
        if (pages % 2) await prisma.post.delete({ where: { id } });
        else await prisma.post.update({ where: { id }, data: { status: 'DRAFT' } });
        await prisma.post.create({
          data: { title: 'new', body: '', status: 'PUBLISHED', authorId: 1, rating, categoryId },
        });
      },
    });
    expect(met.filter((id) => before.includes(id))).toEqual(before);
    expect(new Set(met).size).toBe(met.length);
  },
);
