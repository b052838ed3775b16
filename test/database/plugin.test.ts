import PrismaUtilsPlugin from '@pothos/plugin-prisma-utils';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { execute, parse, validateSchema } from 'graphql';
import { BigIntResolver, DateTimeResolver } from 'graphql-scalars';
import { describe, expect, test } from 'vitest';
import { times } from '../support/asking.js';
import { ADMIN, blogRefiners, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { graphqlClient, restClient } from '../support/serve.js';

const blog = await openBlog();
const { prisma, queriesOf } = blog;
const schema = blogBuilder(blog).toSchema();
const graphql = graphqlClient(schema);
const idsOf = (rows) => rows.map((row) => row.id);

async function data(query, variables?, viewer?, client = graphql) {
  const result = await client(query, variables, viewer);
  expect(result.errors).toBeUndefined();
  return result.data;
}

test('nested lists, counts and sums are filtered and scoped', async () => {
  const query = `{ users {
    posts(filter: { views: { gte: 100 } }, sort: { views: DESC }, limit: 1) { id }
    postCount  totalViews  few: totalViews(filter: { views: { lt: 200 } })  totalPrice } }`;
  expect((await data(query)).users).toEqual([
    { posts: [{ id: 2 }], postCount: 3, totalViews: 300, few: 100, totalPrice: '20.09' },
    { posts: [{ id: 4 }], postCount: 3, totalViews: 550, few: 50, totalPrice: '0' },
    { posts: [], postCount: 0, totalViews: 0, few: 0, totalPrice: '0' },
    { posts: [], postCount: 0, totalViews: 0, few: 0, totalPrice: '0' },
  ]);
  expect((await data(query, {}, ADMIN)).users[2]).toMatchObject({
    posts: [{ id: 7 }],
    postCount: 1,
    totalViews: 999,
  });
});

test('a many-to-many relation can be summed, and read per parent', async () => {
  const { posts } = await data('{ posts(limit: 4) { tagIdSum tagsEach(limit: 1) { name } } }');
  expect(posts.map((post) => [post.tagIdSum, post.tagsEach[0]?.name])).toEqual([
    [3, 'sql'],
    [1, 'sql'],
    [2, 'api'],
    [0, undefined],
  ]);
});

test('a to-one field is null where its row is hidden', async () => {
  const query = '{ comments(offset: 4) { post { title } } }';
  expect((await data(query)).comments.map(({ post }) => post?.title)).toEqual([
    'snake_case',
    undefined,
    undefined,
  ]);
  expect((await data(query, {}, ADMIN)).comments.map(({ post }) => post?.title)).toEqual([
    'snake_case',
    'draft',
    undefined,
  ]);
  expect([
    String(schema.getType('Comment').getFields().post.type),
    String(schema.getType('Comment').getFields().author.type),
  ]).toEqual(['Post', 'User!']);
});

describe.each(['pages', 'pagesEach'])('the connection User.%s', (field) => {
  const query = `query ($sort: [PostSortInput!], $first: Int, $last: Int, $after: String, $before: String) {
    users(filter: { id: { lte: 2 } }) { page: ${field}(sort: $sort, first: $first, last: $last, after: $after, before: $before) {
      totalCount nodes { id } edges { node { author { id } } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } } }`;
  const page = async (variables) => (await data(query, variables)).users[1].page;

  test.each([
    [[{ rating: 'DESC' }], [5, 4, 3]],
    [
      [{ author: { name: 'ASC' } }, { views: 'ASC' }],
      [5, 3, 4],
    ],
    [[{ comments: { count: 'DESC' } }], [3, 5, 4]],
  ])('pages both ways by %j', async (sort, expected) => {
    const start = await page({ sort, first: 2 });
    const next = await page({ sort, first: 2, after: start.pageInfo.endCursor });
    expect([
      idsOf([...start.nodes, ...next.nodes]),
      start.pageInfo.hasNextPage,
      next.pageInfo.hasNextPage,
      next.totalCount,
    ]).toEqual([expected, true, false, 3]);
    const end = await page({ sort, last: 2 });
    const previous = await page({ sort, last: 2, before: end.pageInfo.startCursor });
    expect([idsOf([...previous.nodes, ...end.nodes]), previous.pageInfo.hasPreviousPage]).toEqual([
      expected,
      false,
    ]);
  });

  test('works under two aliases, with totalCount alone, and with pageInfo alone', async () => {
    const { users } = await data(`{ users(limit: 2) {
      a: ${field}(filter: { views: { gte: 200 } }) { totalCount }
      b: ${field}(first: 1, sort: { views: ASC }) { totalCount nodes { title } }
      c: ${field}(first: 5, sort: { comments: { count: ASC } }) { pageInfo { hasNextPage } }
      posts(limit: 1) { id } } }`);
    expect(users[1]).toEqual({
      a: { totalCount: 2 },
      b: { totalCount: 3, nodes: [{ title: 'C:\\temp\\' }] },
      c: { pageInfo: { hasNextPage: false } },
      posts: [{ id: 3 }],
    });
  });
});

test('a root connection queries only what is selected', async () => {
  const sqlOf = async (selection) =>
    (await queriesOf(() => data(`{ postPages(first: 2) { ${selection} } }`))).map(({ query }) =>
      /COUNT\(/.test(query),
    );
  expect(await sqlOf('... on QueryPostPagesConnection { totalCount }')).toEqual([true]);
  expect(await sqlOf('nodes { id } edges { cursor } pageInfo { hasNextPage }')).toEqual([false]);
});

test('perParent asks the database for no more than each page', async () => {
  let users = [];
  const queries = await queriesOf(
    async () =>
      ({ users } = await data(
        '{ users(limit: 2) { postsEach(limit: 2, sort: { views: DESC }) { id commentCount } } }',
      )),
  );
  expect(users.map((user) => user.postsEach)).toEqual([
    [
      { id: 2, commentCount: 2 },
      { id: 1, commentCount: 2 },
    ],
    [
      { id: 4, commentCount: 0 },
      { id: 3, commentCount: 1 },
    ],
  ]);
  // The users, each one's page, and the counts of those rows by key.
  expect(queries.map(({ query }) => / IN \(/.test(query))).toEqual([false, false, false, true]);
});

describe('refusals', () => {
  test('survive Yoga’s masking, and list every problem', async () => {
    const { errors } = await graphql(
      '{ posts(filter: { rating: { eq: null }, createdAt: { eq: "soon" } }, limit: 101) { id } }',
    );
    expect(errors).toHaveLength(1);
    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    expect(errors[0].extensions.issues.map(({ path }) => path.join('.')).sort()).toEqual([
      'filter.createdAt.eq',
      'filter.rating.eq',
      'limit',
    ]);
  });

  test.each([
    'posts(F) { id }',
    'postsEach(F) { id }',
    'pages(F) { totalCount }',
    'pagesEach(F) { totalCount }',
    'postCount(F)',
    'totalViews(F)',
    'postsEach { author { postCount(F) } }',
  ])('of a nested %s come before any query', async (field) => {
    for (const query of ['{ users { X } }', '{ userPages { totalCount nodes { X } } }']) {
      let result = {};
      const source = query.replace('X', field.replace('F', 'filter: { trashed: WITH }'));
      expect(await queriesOf(async () => (result = await graphql(source)))).toEqual([]);
      expect(result.errors[0].extensions.code).toBe('FORBIDDEN');
    }
  });
});

test.each([
  'postPages(filter: $filter) { totalCount }',
  'users { totalViews(filter: $filter) }',
  'users { pagesEach(filter: $filter) { totalCount } }',
])('a filter that is too large to run is refused before any query, in %s', async (selection) => {
  const filter = { or: times(49, (eq) => ({ id: { eq }, author: { id: { eq } } })) };
  let result = {};
  expect(
    await queriesOf(
      async () => (result = await graphql(`query ($filter: PostFilterInput) { ${selection} }`, { filter })),
    ),
  ).toEqual([]);
  expect(result.errors[0].extensions.issues[0].code).toBe('LIMIT_EXCEEDED');
});

describe('an app’s own fields', () => {
  const builder = blogBuilder(blog);
  builder.queryFields((t) => ({
    own: t.prismaField({
      type: ['Post'],
      args: {
        filter: t.arg({ type: builder.filterInput(blog.posts) }),
        sort: t.arg({ type: [builder.sortInput(blog.posts)] }),
      },
      resolve: async (query, _, args, context) =>
        prisma.post.findMany({ ...query, ...(await blog.posts.compile(args, context)) }),
    }),
    by: t.refinedField({
      refiner: blog.posts,
      args: { author: t.arg.int({ required: true }) },
      refine: ({ author }) => ({ where: { authorId: author } }),
    }),
    reversed: t.refinedField({
      refiner: blog.posts,
      resolve: async (query) => (await prisma.post.findMany(query)).reverse(),
    }),
    bare: t.field({ type: 'User', resolve: () => ({ id: 2 }) }),
  }));
  builder.prismaObjectField('Post', 'siblings', (t) =>
    t.refinedField({
      refiner: blog.posts,
      refine: (_, __, post) => ({
        where: { id: { not: post.id }, author: { posts: { some: { id: post.id } } } },
      }),
    }),
  );
  builder.prismaObjectField('User', 'shelf', (t) =>
    t.refinedRelatedConnection(
      'posts',
      {},
      {
        fields: (c) => ({ isEmpty: c.boolean({ resolve: async (page) => (await page.totalCount()) === 0 }) }),
      },
    ),
  );
  const own = graphqlClient(builder.toSchema());

  test('on a connection can read its total', async () => {
    const { users } = await data(
      '{ users { postCount(filter: { or: [] }) shelf { isEmpty } } }',
      {},
      {},
      own,
    );
    expect(users.map((user) => user.shelf.isEmpty)).toEqual([false, false, true, true]);
  });

  test('use the input types and the compiler, and their refusals are exposed too', async () => {
    expect(
      idsOf(
        (await data('{ own(filter: { views: { eq: 200 } }, sort: { id: DESC }) { id } }', {}, {}, own)).own,
      ),
    ).toEqual([3, 2]);
    expect((await own('{ own(filter: { trashed: WITH }) { id } }')).errors[0].extensions.code).toBe(
      'FORBIDDEN',
    );
  });

  test('add a where from their arguments or parent, or resolve for themselves', async () => {
    expect(
      await data('{ by(author: 2, limit: 1) { siblings { id } } reversed(limit: 2) { id } }', {}, {}, own),
    ).toEqual({
      by: [{ siblings: [{ id: 4 }, { id: 5 }] }],
      reversed: [{ id: 2 }, { id: 1 }],
    });
  });

  test('may return a parent that no plan loaded', async () => {
    const { bare } = await data(
      '{ bare { posts(limit: 1) { id } postCount totalViews pages(last: 1) { totalCount nodes { id } } } }',
      {},
      {},
      own,
    );
    expect(bare).toEqual({
      posts: [{ id: 3 }],
      postCount: 3,
      totalViews: 550,
      pages: { totalCount: 3, nodes: [{ id: 5 }] },
    });
  });
});

test('an asynchronous scope is planned like any other', async () => {
  const slow = blogRefiners(blog.declare(), { scope: async () => ({ views: 200 }) });
  const client = graphqlClient(blogBuilder({ ...blog, ...slow }).toSchema());
  const { users } = await data(
    '{ users(limit: 1) { posts { id } pages { totalCount } postCount totalViews } }',
    {},
    {},
    client,
  );
  expect(users).toEqual([{ posts: [{ id: 2 }], pages: { totalCount: 1 }, postCount: 1, totalViews: 200 }]);
});

test('a reused context carries nothing from one execution to the next', async () => {
  const document = parse(
    'query ($views: Int) { users(limit: 1) { totalViews(filter: { views: { eq: $views } }) } }',
  );
  const contextValue = {};
  for (const views of [100, 200])
    expect(
      (await execute({ schema, document, contextValue, variableValues: { views } })).data.users[0].totalViews,
    ).toBe(views);
});

describe('beside other plugins and the app’s own scalars', () => {
  const builder = blogBuilder(blog, {
    plugins: [ScopeAuthPlugin, PrismaUtilsPlugin],
    scopeAuth: { authScopes: (context) => ({ admin: context.isAdmin === true }) },
    relay: { nodesOnConnection: true },
    refiner: {
      types: { DateTime: 'DateTime', Decimal: 'Money', BigInt: 'BigInt' },
      typeName: (name) => name.replace('SortDirection', 'Way'),
    },
  });
  builder.addScalarType('DateTime', DateTimeResolver);
  builder.addScalarType('BigInt', BigIntResolver);
  builder.scalarType('Money', { serialize: String, parseValue: (value) => new blog.Prisma.Decimal(value) });
  builder.enumType('SortDirection', { values: ['UP'] });
  const where = builder.prismaWhere('Post', {
    fields: { title: builder.prismaFilter('String', { ops: ['equals'] }) },
  });
  const orderBy = builder.prismaOrderBy('Post', { fields: { id: true } });
  builder.queryFields((t) => ({
    raw: t.int({
      args: { where: t.arg({ type: where }), orderBy: t.arg({ type: orderBy }) },
      resolve: (_, args) => prisma.post.count(args),
    }),
    secret: t.refinedConnection({ refiner: blog.posts, authScopes: { admin: true } }),
  }));
  builder.prismaObjectField('User', 'email', (t) => t.exposeString('email', { authScopes: { admin: true } }));
  const shared = builder.toSchema();
  const client = graphqlClient(shared);

  test('the schema is valid, and each plugin does its work', async () => {
    expect(validateSchema(shared)).toEqual([]);
    const query = `{ raw(where: { title: { equals: "draft" } })
      secret(filter: { createdAt: { gte: "2024-01-01T00:00:00Z" }, price: { gt: "10" } }) { nodes { id } } }`;
    expect(await data(query, {}, ADMIN, client)).toEqual({ raw: 1, secret: { nodes: [{ id: 2 }] } });
    expect((await client(query)).errors).toHaveLength(1);
    expect([shared.getType('DateTimeOperand'), shared.getType('DecimalOperand')]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('REST callers meet the same guards and scalars', async () => {
    const rest = restClient({
      schema: shared,
      resources: {
        secret: { connection: 'secret', fields: ['id'] },
        users: { connection: 'userPages', fields: ['id'], optionalFields: ['email'] },
      },
    });
    expect([
      (await rest('/api/secret')).status,
      (await rest('/api/users?fields=email')).status,
      (await rest('/api/users?fields=email', ADMIN)).status,
    ]).toEqual([403, 403, 200]);
    const { status, body } = await rest('/api/secret?filter[id]=1&filter[created_at][gte]=2024', ADMIN);
    expect([status, body.errors[0].parameter]).toEqual([400, 'filter[created_at][gte]']);
  });
});

test('the number of queries does not grow with the rows', async () => {
  const query = `{ users(limit: 100) {
    a: posts(limit: 100) { comments(filter: { score: { neq: 1 } }) { post { id } author { name } } commentCount tagIdSum category { slug } }
    b: posts(filter: { views: { neq: 1 } }) { id }
    pages { totalCount nodes { id } }  postCount  totalViews } }`;
  const few = await queriesOf(() => data(query));
  await prisma.user.createMany({
    data: times(60, (index) => ({ id: 10 + index, name: 'x', email: 'x', passwordHash: 'x' })),
  });
  await prisma.post.createMany({
    data: times(1200, (index) => ({
      id: 10 + index,
      title: 'x',
      body: '',
      status: 'PUBLISHED',
      authorId: 10 + (index % 60),
    })),
  });
  await prisma.comment.createMany({
    data: times(1200, (index) => ({ id: 10 + index, body: '', postId: 10 + index, authorId: 1 })),
  });
  expect(await queriesOf(() => data(query))).toHaveLength(few.length);
});

test('a sum of decimals keeps its fraction where the first parent’s is whole', async () => {
  await prisma.post.updateMany({ where: { authorId: 1 }, data: { price: 1 } });
  await prisma.post.updateMany({ where: { authorId: 2 }, data: { price: '0.1' } });
  expect((await data('{ users(limit: 2) { totalPrice } }')).users).toEqual([
    { totalPrice: '3' },
    { totalPrice: '0.3' },
  ]);
});
