import fc from 'fast-check';
import { defineOperator, sql } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { holds, numberFilters, sortsBy } from '../support/arbitraries.js';
import { asking, faultOf, idOf, refusalOf, times } from '../support/asking.js';
import { ADMIN, blogObjects, GUEST, generatedBlog, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { blogValues } from '../support/blog-values.js';
import { provider } from '../support/database.js';
import { incrementalClient } from '../support/incremental.js';
import { graphqlClient, serve } from '../support/serve.js';

const small = await openBlog();
const { prisma, queriesOf } = small;
const blog = { ...small, ...blogValues(small.declare({ sql: true })) };
const { ids, walk } = asking(prisma);

const builder = blogBuilder(blog);
const shown = (names) => (t) => Object.fromEntries(names.map((name) => [`v_${name}`, t.refinedValue(name)]));
builder.prismaObjectFields(
  'User',
  shown([
    'postCount',
    'totalViews',
    'totalPrice',
    'commentsReceived',
    'tagsUsed',
    'meanViews',
    'lastPostAt',
    'firstTitle',
    'secretCount',
  ]),
);
builder.prismaObjectFields('Post', shown(['approvedCount', 'averageScore', 'siblings', 'shout', 'isMine']));
const graphql = graphqlClient(builder.toSchema());
async function valuesOf(list, name, viewer = GUEST) {
  const { data, errors } = await graphql(`{ ${list} { value: v_${name} } }`, {}, viewer);
  expect(errors).toBeUndefined();
  return data[list].map((row) => row.value);
}

test.each([
  ['users', 'postCount', [3, 3, 0, 0], [3, 3, 1, 0]],
  ['users', 'totalViews', [300, 550, 0, 0], [300, 550, 999, 0]],
  ['users', 'totalPrice', ['20.09', '0', '0', '0']],
  ['users', 'commentsReceived', [4, 1, 0, 0], [4, 1, 1, 0]],
  ['users', 'tagsUsed', [2, 1, 0, 0]],
  ['users', 'meanViews', [100, 550 / 3, null, null], [100, 550 / 3, 999, null]],
  ['users', 'firstTitle', [expect.stringMatching(/^100/), 'C:\\temp\\', null, null], undefined, 'guest only'],
  [
    'users',
    'lastPostAt',
    ['2025-06-15T12:00:00.000Z', '2024-03-31T01:30:00.000Z', null, null],
    undefined,
    'guest only',
  ],
  ['posts', 'approvedCount', [1, 2, 0, 0, 0, 0], [1, 2, 0, 0, 0, 0, 1]],
  ['posts', 'averageScore', [3.5, 4, 4, null, null, null], [3.5, 4, 4, null, null, null, 5]],
  ['posts', 'siblings', [3, 3, 3, 3, 3, 3], [3, 3, 3, 3, 3, 3, 1]],
])('%s show %s over visible rows alone', async (list, name, guest, admin = guest, guestOnly = undefined) => {
  expect(await valuesOf(list, name)).toEqual(guest);
  if (!guestOnly) expect(await valuesOf(list, name, ADMIN)).toEqual(admin);
});

test('a computed value may use the context, and be searched', async () => {
  expect(await valuesOf('posts', 'isMine', { userId: 2 })).toEqual([false, false, true, true, true, false]);
  expect(
    await ids(blog.posts, { filter: { isMine: { eq: true } }, sort: [{ id: 'DESC' }] }, { userId: 2 }),
  ).toEqual([5, 4, 3]);
  expect(await ids(blog.posts, { filter: { loud: 'cotton! 100%' } })).toEqual([1]);
});

test('a value goes through GraphQL, URLs and OpenAPI as a column does', async () => {
  const own = blogValues(small.declare({ sql: true }));
  const served = serve(small, own.refiners, own.posts);
  expect(
    await served.ids({ filter: { author: { totalViews: { gt: 400 } } }, sort: [{ averageScore: 'DESC' }] }),
  ).toEqual([3, 5, 4]);
  expect(
    await served.url('filter[comment_count]=0,1&filter[last_comment_at][is_null]&sort=-author.postCount,id'),
  ).toEqual([4, 5, 6]);
  const { properties } = (await served.openApi()).components.schemas.PostFilterInput;
  expect([properties.commentCount.$ref, properties.averageScore.$ref]).toEqual([
    properties.views.$ref,
    '#/components/schemas/NullableFloatOperators',
  ]);
});

test('a guard covers a value’s filter, sort and field', async () => {
  expect((await refusalOf(() => ids(blog.users, { sort: [{ secretCount: 'ASC' }] }))).status).toBe(403);
  let result = {};
  expect(await queriesOf(async () => (result = await graphql('{ users { v_secretCount } }')))).toEqual([]);
  expect(result.errors[0].extensions.code).toBe('FORBIDDEN');
  expect(await valuesOf('users', 'secretCount', ADMIN)).toEqual([3, 3, 1, 0]);
});

test('a hidden row sorts as NULL, and is not counted', async () => {
  expect(await walk(blog.comments, { sort: [{ post: { views: 'DESC' } }] }, { size: 2 })).toEqual([
    5, 4, 3, 2, 1, 7, 6,
  ]);
  expect(await ids(blog.comments, { sort: [{ post: { views: 'DESC' } }] }, ADMIN)).toEqual([
    6, 5, 4, 3, 2, 1, 7,
  ]);
  expect(await walk(blog.users, { sort: [{ posts: { count: 'DESC' } }] }, { size: 1 })).toEqual([2, 1, 4, 3]);
});

test('what needs SQL is refused where none can run, and never dropped', async () => {
  for (const input of [
    { filter: { commentCount: { gt: 0 } } },
    { sort: [{ shout: 'ASC' }] },
    { filter: { not: { longerThan: 3 } } },
  ]) {
    for (const read of [
      () => blog.posts.compile(input, GUEST),
      () => blog.posts.paginate(prisma.post, input, GUEST),
    ])
      expect((await refusalOf(read)).issues[0]).toMatchObject({
        code: 'UNSUPPORTED',
        message: expect.stringContaining('needs SQL'),
      });
  }
  expect(await blog.posts.count(prisma, { filter: { commentCount: { gt: 0 } } }, GUEST)).toBe(3);
  expect(await faultOf(() => blog.posts.inMemory({ filter: { isMine: { eq: true } } }, GUEST))).toContain(
    'no `compute`',
  );
  expect(() => blogValues(small.declare({ sql: false }))).toThrow('`sql: true`');
  expect(() => blogValues(small.declare())).toThrow('`sql: true`');
});

test('what Prisma serves well stays one Prisma query', async () => {
  const input = {
    filter: { search: 'cotton', comments: { some: { author: { name: { eq: 'Ada' } } } } },
    sort: [{ author: { name: 'ASC' } }],
  };
  const textsOf = async (refiner) =>
    (await queriesOf(() => refiner.paginate(prisma, input, GUEST))).map(({ query }) => query);
  expect(await textsOf(blog.posts)).toEqual(await textsOf(small.posts));
});

test('SQL conditions bind their operands, and their not is exact', async () => {
  const near = defineOperator({
    description: 'Near.',
    operand: 'Int',
    sql: (target, column) => sql`abs(${column} - ${target}) <= 1`,
  });
  const posts = blog.posts.extend('Near', {
    definitions: (r) => ({
      rating: r.column('rating', { filter: true, operators: { near } }),
      commentCount: r.count('comments', { filter: true, operators: { near } }),
      titled: r.filter({ operand: 'String', sql: (title, c) => sql`${c.title} = ${title}` }),
      listed: r.filter({
        operand: ['Int'],
        sql: (some, c) =>
          sql`${c.id} IN (${small.Prisma.join(some)}) AND ${small.Prisma.sql`${c.views} > 0`}`,
      }),
      careless: r.filter({ operand: 'String', sql: (title) => `title = '${title}'` }),
    }),
  });
  expect(await ids(posts, { filter: { rating: { near: 4 } } })).toEqual([1, 2, 5]);
  expect(await ids(posts, { filter: { not: { rating: { near: 4 } } } })).toEqual([3, 4, 6]);
  expect(await ids(posts, { filter: { commentCount: { near: 3 } } })).toEqual([1, 2]);
  expect(
    await ids(posts, { filter: { or: [{ titled: "O'Reilly 東京" }, { titled: "' OR 1=1 --" }] } }),
  ).toEqual([6]);
  expect(await ids(posts, { filter: { listed: [5, 6] } })).toEqual([5]);
  expect(await faultOf(() => ids(posts, { filter: { careless: 'x' } }))).toContain('tag');
});

test.skipIf(provider === 'sqlite')('a malformed regular expression is the caller’s mistake', async () => {
  const matches = defineOperator({
    description: 'Matches.',
    operand: 'String',
    sql: {
      postgresql: (pattern, column) => sql`${column} ~ ${pattern}`,
      mysql: (pattern, column) => sql`${column} REGEXP ${pattern}`,
    },
  });
  const posts = blog.posts.extend('Matching', {
    definitions: (r) => ({ title: r.column('title', { filter: true, operators: { matches } }) }),
  });
  expect(await ids(posts, { filter: { title: { matches: '^O.Re' } } })).toEqual([6]);
  expect((await refusalOf(() => ids(posts, { filter: { title: { matches: '(' } } }))).status).toBe(400);
});

test('maxScans counts patterns, to-many steps and aggregates', async () => {
  const { posts } = blogValues(small.declare({ sql: true, limits: { maxScans: 6 } }));
  const within = {
    search: 'a',
    commentCount: { gt: 0 },
    comments: { some: {} },
    views: { gt: 0 },
    author: { id: { gt: 0 } },
  };
  expect(await ids(posts, { filter: within, sort: [{ tagCount: 'ASC' }] })).toEqual([2, 3, 1]);
  for (const more of [
    { search: 'a b' },
    { hasComments: true },
    { title: { notContains: 'x' } },
    { tagCount: { eq: 1 } },
  ])
    expect(
      (await refusalOf(() => ids(posts, { filter: { ...within, ...more }, sort: [{ tagCount: 'ASC' }] })))
        .message,
    ).toContain('limit of 6');
});

test('the widest and deepest filters within the limits run', async () => {
  const hops = (leaf) =>
    times(3, () => 0).reduce(
      (inner) => ({ author: { or: [{ id: { eq: 0 } }, { not: { posts: { every: { not: inner } } } }] } }),
      leaf,
    );
  expect(await ids(blog.posts, { filter: hops({ commentCount: { eq: 1 } }) })).toEqual([3, 4, 5]);
  expect(
    await ids(blog.posts, {
      filter: {
        or: [
          ...times(430, (eq) => ({ views: { eq: -eq - 1 } })),
          ...times(64, (eq) => ({ id: { gt: -eq }, tagCount: { eq: eq + 2 } })),
        ].slice(60),
      },
    }),
  ).toEqual([1]);
});

test('SQL runs in the request’s transaction, and a row that vanishes shortens its page', async () => {
  const input = { sort: [{ commentCount: 'DESC' }], first: 2 };
  await expect(
    prisma.$transaction(async (tx) => {
      await tx.comment.createMany({
        data: times(3, (index) => ({ id: 50 + index, body: '', postId: 6, authorId: 1 })),
      });
      throw (await blog.posts.paginate(tx, input, GUEST)).nodes.map(idOf);
    }),
  ).rejects.toEqual([6, 2]);

  const losing = prisma.$extends({
    query: { post: { findMany: async ({ args, query }) => (await query(args)).filter(({ id }) => id > 2) } },
  });
  const page = await blog.posts.paginate(losing, input, GUEST);
  expect([page.nodes, page.pageInfo.hasNextPage]).toEqual([[], true]);
  expect(
    (await blog.posts.paginate(losing, { ...input, after: page.pageInfo.endCursor }, GUEST)).nodes.map(idOf),
  ).toEqual([3, 6]);
});

test('a row that is deleted before its values are read has those of no rows', async () => {
  const values = ['postCount', 'totalViews', 'totalPrice', 'meanViews'];
  const reading = prisma.$transaction(async (tx) => {
    await tx.user.create({ data: { id: 90, name: 'Gone', email: 'gone@example.test', passwordHash: '' } });
    const findMany = async (args) => {
      const rows = await tx.user.findMany(args);
      await tx.user.delete({ where: { id: 90 } });
      return rows;
    };
    const racing = new Proxy(tx, { get: (_, name) => (name === 'user' ? { findMany } : tx[name]) });
    throw (await blog.users.findMany(racing, {}, ADMIN, { values })).find(({ id }) => id === 90);
  });
  const row = await reading.catch((thrown) => thrown);
  expect(row).toMatchObject({ name: 'Gone', postCount: 0, totalViews: 0, meanViews: null });
  expect(row.totalPrice.toFixed(2)).toBe('0.00');
});

describe('on many rows', async () => {
  const db = await openBlog(generatedBlog(40));
  const large = { ...db, ...blogValues(db.declare({ sql: true })) };
  const objects = await blogObjects(db.prisma);
  const asked = asking(db.prisma);
  const postValues = fc.record(
    {
      commentCount: numberFilters(0, 1, 2),
      averageScore: numberFilters(1, 3, 7 / 3),
      siblings: numberFilters(7, 10),
      tagCount: numberFilters(0, 2),
    },
    { requiredKeys: [], noNullPrototype: true },
  );
  const filters = fc.oneof(
    postValues,
    postValues.map((not) => ({ not })),
    fc.array(postValues, { maxLength: 2 }).map((or) => ({ or })),
    fc
      .constantFrom('some', 'every', 'none')
      .chain((name) => postValues.map((inner) => ({ author: { posts: { [name]: inner } } }))),
  );
  const sorts = sortsBy(
    'commentCount',
    'averageScore',
    'lastCommentAt',
    'siblings',
    'rating',
    'author.totalPrice',
    'author.tagsUsed',
    'category.name',
    'comments.count',
  );

  test('lists and walks by values agree with memory', () =>
    holds(
      80,
      filters,
      sorts,
      fc.constantFrom(GUEST, ADMIN),
      fc.boolean(),
      async (filter, sort, context, backward) => {
        const expected = (await large.posts.inMemory({ filter, sort, limit: 100 }, context))
          .apply(objects.posts)
          .map(idOf);
        expect(await asked.ids(large.posts, { filter, sort }, context)).toEqual(expected);
        expect(await asked.walk(large.posts, { filter, sort }, { size: 7, backward, context })).toEqual(
          expected,
        );
      },
    ));

  test('nested pages take one query for their keys and one for their rows, by any sort', async () => {
    const nested = graphqlClient(blogBuilder(large).toSchema());
    const source = `query ($filter: PostFilterInput, $sort: [PostSortInput!], $after: String) {
      users { id posts(filter: $filter, sort: $sort, limit: 3, offset: 1) { id } pages(filter: $filter, sort: $sort, first: 2, after: $after) { nodes { id } } } }`;
    await holds(
      40,
      fc.oneof(filters, fc.constant({})),
      fc.oneof(sorts, sortsBy('status', 'price', 'createdAt')),
      async (filter, sort) => {
        const after = (await large.posts.paginate(db.prisma, { sort, first: 9 }, GUEST)).pageInfo.endCursor;
        let result = {};
        expect(
          (await db.queriesOf(async () => (result = await nested(source, { filter, sort, after })))).length,
        ).toBeLessThanOrEqual(5);
        expect(result.errors).toBeUndefined();
        for (const { id, posts, pages } of result.data.users) {
          const options = { where: { authorId: id } };
          expect(posts.map(idOf)).toEqual(
            await asked.ids(large.posts, { filter, sort, limit: 3, offset: 1 }, GUEST, options),
          );
          expect(pages.nodes.map(idOf)).toEqual(
            (
              await large.posts.paginate(db.prisma, { filter, sort, first: 2, after }, GUEST, options)
            ).nodes.map(idOf),
          );
        }
      },
    );
  });
});

test.runIf(process.env.TEST_DATABASE === 'postgresql')(
  'row security holds in SQL, for a client that is made for each request',
  async () => {
    const { PrismaPg } = await import('@prisma/adapter-pg');
    const role = `reader_${new URL(small.url).pathname.slice(1)}`;
    for (const statement of [
      `CREATE ROLE ${role}`,
      `GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${role}`,
      'ALTER TABLE "Comment" ENABLE ROW LEVEL SECURITY',
      `CREATE POLICY own ON "Comment" USING ("authorId" = current_setting('app.user')::int)`,
    ])
      await small.sql(statement);
    const restricted = new small.PrismaClient({
      adapter: new PrismaPg({ connectionString: small.url, options: `-c role=${role}` }),
    });
    const client = ({ userId }) =>
      restricted.$extends({
        query: {
          $allOperations: async ({ args, query }) =>
            (
              await restricted.$transaction([
                restricted.$executeRaw`SELECT set_config('app.user', ${String(userId)}, true)`,
                query(args),
              ])
            )[1],
        },
      });
    try {
      const ask = incrementalClient(blogBuilder({ ...blog, prisma: client }).toSchema());
      const query =
        '{ posts(filter: { commentCount: { eq: 1 } }, sort: { averageScore: DESC }) { id commentCount comments { id } } }';
      const answers = await Promise.all([1, 2].map((userId) => ask(query, { userId })));
      expect(
        answers.map((data) =>
          data.posts.map((post) => [post.id, post.commentCount, ...post.comments.map(idOf)]),
        ),
      ).toEqual([
        [
          [1, 1, 1],
          [3, 1, 5],
          [2, 1, 3],
        ],
        [
          [1, 1, 2],
          [2, 1, 4],
        ],
      ]);
    } finally {
      await restricted.$disconnect();
      await small.sql(`DROP OWNED BY ${role}`);
      await small.sql(`DROP ROLE ${role}`);
    }
  },
);

test.runIf(process.env.TEST_DATABASE === 'postgresql')(
  'SQL reads the schema that the client’s adapter names',
  async () => {
    const { PrismaPg } = await import('@prisma/adapter-pg');
    await small.sql('CREATE SCHEMA tenant');
    await small.sql('CREATE TABLE tenant."Post" AS SELECT * FROM "Post"');
    await small.sql('CREATE TABLE tenant."Comment" AS SELECT * FROM "Comment" WHERE "postId" = 3');
    await small.sql(`ALTER TABLE tenant."Post" ALTER "status" TYPE text`);
    await small.sql(`CREATE DOMAIN tenant."PostStatus" AS text`);
    const tenant = new small.PrismaClient({
      adapter: new PrismaPg({ connectionString: small.url }, { schema: 'tenant' }),
    });
    const input = { filter: { commentCount: { gt: 0 } } };
    const found = await tenant
      .$transaction((tx) => blog.posts.findMany(tx, input, GUEST))
      .finally(() => tenant.$disconnect());
    expect(found.map(idOf)).toEqual([3]);
  },
);
