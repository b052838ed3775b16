import { Validator } from '@seriousme/openapi-schema-validator';
import { execute, GraphQLError, validate } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { sql } from 'pothos-plugin-refiner';
import { breakOnFailure, createRestHandler } from 'pothos-plugin-refiner/rest';
import { parseQuery, queryState, stringifyQuery } from 'pothos-plugin-refiner/url';
import { describe, expect, test } from 'vitest';
import { ADMIN, blogRefiners, openBlog, SMALL_BLOG } from '../support/blog.js';
import { listen } from '../support/listen.js';
import { builderFor, graphqlClient, restClient } from '../support/serve.js';

const TEXTS = ['=1+1', '+1', '-5', '@a', '\ta', '\ra', 'a,"b"\nc', '', 'é東'];
const blog = await openBlog({
  ...SMALL_BLOG,
  comments: TEXTS.map((body, index) => ({ id: index + 1, body, postId: index ? 1 : 7, authorId: 1 })),
});
await blog.prisma.post.update({ where: { id: 2 }, data: { price: '-10.5', rating: -3 } });

const both = { filter: true, sort: true };
const { refiners, posts, users, comments } = blogRefiners(
  blog.declare({ sql: true }),
  {},
  {
    Post: (r) => ({
      gap: r.computed({
        type: 'Int',
        argument: 'Int',
        sql: (c, _, to = 0) => sql`abs(${c.views} - ${to})`,
        ...both,
      }),
      needy: r.computed({
        type: 'Int',
        argument: 'String',
        requiresArgument: true,
        sql: (c) => sql`${c.id}`,
        ...both,
      }),
    }),
    User: (r) => ({ seen: r.sum('posts.views', { argument: 'posts', ...both }) }),
  },
);

function schemaWith(refiner = {}) {
  const builder = builderFor(blog, refiners, { refiner });
  builder.prismaObject('Post', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      rating: t.exposeInt('rating'),
      cost: t.string({ resolve: (post) => post.price?.toFixed(2) }),
      distance: t.refinedValue('gap'),
      needy: t.refinedValue('needy'),
      author: t.refinedRelation('author'),
      guarded: t.int({
        resolve({ id }, _, { allowed }) {
          if (id > allowed) throw new GraphQLError('Not yours.', { extensions: { code: 'FORBIDDEN' } });
          return id;
        },
      }),
    }),
  });
  builder.prismaObject('User', {
    fields: (t) => ({
      name: t.exposeString('name'),
      seen: t.refinedValue('seen'),
      posts: t.refinedRelation('posts'),
    }),
  });
  builder.prismaObject('Comment', {
    fields: (t) => ({ text: t.exposeString('body'), post: t.refinedRelation('post') }),
  });
  builder.queryType({
    fields: (t) => ({
      posts: t.refinedConnection({ refiner: posts }),
      users: t.refinedConnection({ refiner: users }),
      comments: t.refinedConnection({ refiner: comments }),
      user: t.refinedRow({ refiner: users }),
    }),
  });
  return builder.toSchema();
}
const schema = schemaWith();
const csv = { maxRows: 9 };
const post = { fields: ['id'], optionalFields: ['rating', 'cost', 'distance', 'needy', 'guarded'] };
const user = { fields: ['name'], optionalFields: ['seen'], include: { posts: post } };
const resources = {
  posts: { connection: 'posts', ...post, include: { author: user }, csv: { maxRows: 6 } },
  users: { connection: 'users', row: 'user', ...user },
  comments: {
    connection: 'comments',
    fields: ['text'],
    include: { post: { ...post, include: { author: user } } },
    csv,
  },
};
function checked(args) {
  expect(validate(args.schema, args.document)).toEqual([]);
  return execute(args);
}
const get = restClient({ schema, resources, execute: checked });

describe('`using`', () => {
  test.each([
    [
      'users?using[seen][createdAt]=2024&sort=-seen&filter[seen][gt]=0&fields=seen',
      [{ seen: 550 }, { seen: 200 }],
    ],
    ['users?using={"seen":{"views":{"eq":100}}}&filter[id]=1&fields=seen', [{ seen: 100 }]],
    ['users?using[Seen]={"views":{"eq":100}}&filter[id]=1&fields=seen', [{ seen: 100 }]],
    ['users?using[seen][views]=&using={}&filter[id]=1&fields=seen', [{ seen: 300 }]],
    ['users/1?using[seen][views]=200&fields=seen', { seen: 200 }],
    ['posts?using[gap]=290&sort=gap&limit=1&fields=id,distance', [{ id: 4, distance: 10 }]],
    [
      'users/2?include=posts&related[posts][using][gap]=60&related[posts][sort]=gap&related[posts][limit]=1&fields[posts]=distance',
      { name: 'Bo', posts: [{ distance: 10 }] },
    ],
    ['comments?using[x]=1&usings=2&filter[id]=1', [{ text: '=1+1' }]],
  ])('%s', async (path, data) => {
    expect((await get(`/api/${path}`)).body).toMatchObject({ data });
  });

  test.each([
    ['users?using[nope]=1', 400, 'using[nope]', 'Unknown argument "nope"'],
    ['users?using[seen][nope]=1', 400, 'using[seen][nope]', 'Unknown filter "nope"'],
    ['users?using={"seen":{"views":{"eq":"x"}}}', 400, 'using', '(at seen.views.eq)'],
    ['users?using=[1]', 400, 'using', 'Expected an object'],
    ['users?using=seen', 400, 'using', 'Expected arguments in JSON'],
    ['users?Using[seen][id]=1', 400, 'Using[seen][id]', 'Did you mean "using"?'],
    ['posts?using[gap]=far', 400, 'using[gap]', 'Expected a whole number'],
    ['posts?using[gap]=1&using={"gap":2}', 400, 'using', 'not both'],
    ['posts?fields=needy', 400, null, '"needy" needs its argument'],
    ['users?using[seen][author.email]=a', 403, 'using[seen][author.email]', 'may not filter by "email"'],
    ['users/1?using[seen][author.email]=a&fields=seen', 403, 'using[seen][author.email]', 'may not filter'],
  ])('%s is a %i', async (path, status, parameter, detail) => {
    expect((await get(`/api/${path}`)).body).toMatchObject({
      status,
      errors: [{ parameter, detail: expect.stringContaining(detail) }],
    });
  });

  test('is written as it is read, and kept in links', () => {
    for (const [refiner, using] of [
      [posts, { gap: -1, needy: '' }],
      [posts, { needy: '{"a,b"}' }],
      [users, { seen: { or: [{ views: { in: [1, 2] } }] } }],
      [users, { seen: { views: { in: [] } } }],
    ])
      for (const options of [{}, { flat: true, keys: { using: 'with' } }])
        expect(parseQuery(refiner, stringifyQuery({ using }, options), options)).toEqual({ using });

    const state = queryState(parseQuery(users, 'using[seen][views]=5&page=2&per_page=1'));
    expect([
      state.usingValue('seen.views'),
      state.toggleSort('seen'),
      state.withUsing('seen.views', ''),
    ]).toEqual([
      '5',
      'using[seen][views][eq]=5&sort=seen&page[number]=1&page[size]=1',
      'page[number]=1&page[size]=1',
    ]);
    expect(() => parseQuery(users, '', { aliases: { using: 'id' } })).toThrow('`url.keys.using`');
  });
});

describe('the export', () => {
  /** Its operations may return two rows, so that a small list takes several. */
  const small = schemaWith({ maxRows: 2 });
  function exporting(context = {}, options = {}) {
    const seen = { operations: 0, errors: [] };
    const handler = createRestHandler({
      schema: small,
      resources,
      context: () => ({ ...context }),
      execute(args) {
        seen.operations++;
        return checked(args);
      },
      onError: (error) => seen.errors.push(error.message),
      ...options,
    });
    return { seen, handler, ask: (path, init) => handler(new Request(`http://localhost/api/${path}`, init)) };
  }
  const linesOf = async (response) => (await (await response).text()).split('\r\n').slice(0, -1);

  test('holds every visible row, whatever the page and the facets', async () => {
    const response = await exporting().ask(
      'posts.csv?sort=-id&fields=cost,rating,id&page[after]=x&limit=1&facets=y',
    );
    expect([
      response.headers.get('content-disposition'),
      Buffer.from(await response.arrayBuffer()).toString(),
    ]).toEqual([
      'attachment; filename="posts.csv"',
      '\uFEFFcost,rating,id\r\n0.00,,6\r\n,3,5\r\n,1,4\r\n,,3\r\n-10.50,-3,2\r\n9.99,5,1\r\n',
    ]);
  });

  test('keeps a text a text', async () => {
    expect(await linesOf(exporting().ask('comments.csv'))).toEqual([
      'text',
      "'=1+1",
      "'+1",
      "'-5",
      "'@a",
      `"'\ta"`,
      `"'\ra"`,
      '"a,""b""\nc"',
      '""',
      'é東',
    ]);
  });

  test.each([
    [
      'comments.csv?filter[id]=1,2&include=post.author',
      ['text,post.id,post.author.name', "'=1+1,,", "'+1,1,Ada"],
    ],
    ['posts.csv?using[gap]=290&sort=gap&filter[gap][lt]=100&fields=distance', ['distance', '10', '90', '90']],
    ['posts.csv?filter[id]=3&fields=rating', ['rating', '""']],
    ['posts.csv?filter[id]=7', ['id']],
  ])('%s', async (path, lines) => {
    const { ask } = exporting({}, { schema: schemaWith({ maxRows: 5 }) });
    expect(await linesOf(ask(path))).toEqual(lines);
  });

  test.each([
    ['posts.csv', ADMIN, 400, 'limit of 6 for an export'],
    ['posts.csv?include=author.posts', {}, 400, '"posts" is a list'],
    ['posts.csv?filter[nope]=1', {}, 400, 'nope'],
    ['posts.csv?filter[author.email]=a', {}, 403, 'email'],
    ['posts.csv?fields=guarded', { allowed: 0 }, 403, 'Not yours.'],
    ['users.csv', {}, 404, 'not served as CSV'],
  ])('%s is refused before the first byte', async (path, viewer, status, detail) => {
    expect((await get(`/api/${path}`, viewer)).body).toMatchObject({
      status,
      detail: expect.stringContaining(detail),
    });
  });

  test('reads only what the client takes, and stops when it leaves', async () => {
    const { ask, seen } = exporting();
    const leaving = new AbortController();
    const [cancelled, aborted] = [
      await ask('comments.csv'),
      await ask('comments.csv', { signal: leaving.signal }),
    ].map(({ body }) => body.getReader());
    for (const reader of [cancelled, cancelled, aborted]) await reader.read();
    await cancelled.cancel();
    leaving.abort();
    aborted.read();
    // Whole, so that the two others have had their turns.
    await linesOf(exporting().ask('comments.csv'));
    expect(seen).toEqual({ operations: 3, errors: [] });
  });

  test('breaks the connection on a failure midway', async () => {
    const { handler, seen } = exporting({ allowed: 4 });
    const onRequest = async ({ request, serverContext, endResponse }) =>
      endResponse(breakOnFailure(await handler(request), serverContext.res));
    const origin = await listen(createYoga({ schema, plugins: [{ onRequest }] }));
    const response = await fetch(`${origin}/api/posts.csv?fields=guarded`);
    await expect(response.text()).rejects.toThrow('terminated');
    expect([response.status, seen.errors]).toEqual([200, [expect.stringContaining('Not yours.')]]);
  });

  test('fails where the list grows past its limit', async () => {
    const context = {};
    const response = await exporting(context).ask('posts.csv');
    context.isAdmin = true;
    await expect(response.text()).rejects.toThrow('The export failed');
  });

  test('has large pages, which no other operation gets', async () => {
    await blog.prisma.user.createMany({
      data: Array.from({ length: 1200 }, (_, n) => ({
        id: n + 10,
        name: `u${n}`,
        email: `${n}@c.test`,
        passwordHash: '',
      })),
    });
    const { ask, seen } = exporting(
      {},
      { schema, resources: { users: { ...resources.users, csv: { maxRows: 1204 } } } },
    );
    expect([new Set(await linesOf(ask('users.csv?sort=-name'))).size, seen.operations]).toEqual([1205, 2]);
    expect((await (await ask('users')).json()).data).toHaveLength(20);
    expect(
      (await graphqlClient(schema)('query Rest { users { nodes { name } } }')).data.users.nodes,
    ).toHaveLength(20);
  });

  test('needs its largest number of rows', () => {
    expect(() => exporting({}, { resources: { users: { ...resources.users, csv: true } } })).toThrow(
      '`csv.maxRows`',
    );
  });
});

test('OpenAPI has `using` and the export, where they are served', async () => {
  const { body } = await get('/api/openapi.json');
  expect(await new Validator().validate(structuredClone(body))).toEqual({ valid: true });
  const namesAt = (path) => body.paths[`/api/${path}`]?.get.parameters.map(({ name }) => name);
  expect([namesAt('comments.csv'), namesAt('users.csv')]).toEqual([
    ['filter', 'sort', 'fields', 'include', 'fields[post]', 'fields[post.author]'],
    undefined,
  ]);
  expect(namesAt('users/{id}')).toEqual(expect.arrayContaining(['using', 'related[posts][using]']));
  expect(body.components.schemas.UserUsingInput.properties.seen.$ref).toMatch(/PostFilterInput$/);
});
