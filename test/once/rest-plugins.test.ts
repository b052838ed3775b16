import ComplexityPlugin, { createComplexityRule } from '@pothos/plugin-complexity';
import ErrorsPlugin from '@pothos/plugin-errors';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { execute, validate } from 'graphql';
import { RefinerError } from 'pothos-plugin-refiner';
import { describe, expect, test } from 'vitest';
import { ADMIN, blogRefiners, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { builderFor, graphqlClient, restClient } from '../support/serve.js';

const blog = await openBlog();
const id = { fields: ['id'] };
const idsOf = ({ body }) => body.data.map((row) => row.id);

describe('beside the complexity plugin', () => {
  const resources = {
    posts: { connection: 'postPages', ...id, include: { comments: { ...id, include: { author: id } } } },
  };
  async function expectLimited(get) {
    expect((await get('/api/posts')).status).toBe(200);
    expect((await get('/api/posts?include=comments.author')).body).toMatchObject({
      status: 400,
      errors: [{ code: 'LIMIT_EXCEEDED', detail: expect.stringContaining('exceeds max') }],
    });
  }

  test.each([{ complexity: 100 }, { depth: 3 }, { breadth: 9 }])('a request over %j is a 400', (limit) => {
    const schema = blogBuilder(blog, { plugins: [ComplexityPlugin], complexity: { limit } }).toSchema();
    return expectLimited(restClient({ schema, resources }));
  });

  test('and so is one that its validation rule refuses', () => {
    const schema = blogBuilder(blog, { plugins: [ComplexityPlugin] }).toSchema();
    const guarded = (args) => {
      const rule = createComplexityRule({ maxDepth: 3, context: {}, variableValues: args.variableValues });
      const errors = validate(schema, args.document, [rule]);
      return errors.length > 0 ? { errors } : execute(args);
    };
    return expectLimited(restClient({ schema, resources, execute: guarded }));
  });
});

describe.each([
  ['of the same name', 'PostStatus'],
  ['named in `types`', 'Stage'],
])("an enum %s that renames Prisma's values", (_, name) => {
  const builder = builderFor(blog, blog.refiners, {
    refiner: { types: name === 'Stage' ? { PostStatus: name } : {} },
  });
  const values = { live: { value: 'PUBLISHED' }, old: { value: 'ARCHIVED' } };
  const status = builder.enumType(name, { values });
  builder.prismaObject('Post', {
    fields: (t) => ({ id: t.exposeInt('id'), status: t.expose('status', { type: status }) }),
  });
  builder.prismaObject('User', {
    fields: (t) => ({ id: t.exposeInt('id'), posts: t.refinedRelation('posts') }),
  });
  builder.queryType({
    fields: (t) => ({
      posts: t.refinedConnection({ refiner: blog.posts }),
      users: t.refinedConnection({ refiner: blog.users }),
    }),
  });
  const get = restClient({
    schema: builder.toSchema(),
    resources: {
      posts: { connection: 'posts', fields: ['id', 'status'] },
      users: { connection: 'users', ...id, include: { posts: id } },
    },
  });

  test.each(['old', 'ARCHIVED'])('takes %s wherever a filter stands', async (old) => {
    for (const query of [
      `filter[status]=${old}`,
      `filter[status][in]=${old.toUpperCase()},${old.toLowerCase()}`,
      `filter={"or":[{"status":{"in":["${old}"]}}]}`,
    ])
      expect((await get(`/api/posts?${query}`)).body.data).toEqual([{ id: 4, status: 'old' }]);
    const users = `/api/users?filter[posts.status]=${old}&include=posts&related[posts][filter]={"status":{"eq":"${old}"}}`;
    expect((await get(users)).body.data).toEqual([{ id: 2, posts: [{ id: 4 }] }]);
  });

  test('offers only the values that it has, in errors and in OpenAPI', async () => {
    expect((await get('/api/posts?filter[status]=DRAFT')).body).toMatchObject({
      status: 400,
      detail: 'Expected one of live, old, PUBLISHED, ARCHIVED, not "DRAFT".',
    });
    const { eq, notIn } = (await get('/api/openapi.json')).body.components.schemas.PostStatusOperators
      .properties;
    expect([eq.enum, notIn.items.enum]).toEqual(Array(2).fill(['live', 'old', 'PUBLISHED', 'ARCHIVED']));
  });
});

describe.each([
  ['a data field', {}],
  ['a renamed data field', { dataField: { name: 'page' } }],
  ['a direct result', { directResult: true }],
])('beside the errors plugin, with %s', (_, options) => {
  const fault = new Error('SELECT secret');
  const failIf = (wanted) => {
    if (wanted) throw fault;
  };
  const { refiners, posts, users } = blogRefiners(
    blog.declare(),
    { scope: ({ broken }) => failIf(broken) ?? {} },
    {
      Post: (r) => ({
        featured: r.column('featured', { facet: true }),
        guarded: r.column('rating', { facet: true, totals: true, authorize: () => false }),
        views: r.column('views', { filter: true, totals: true }),
      }),
    },
  );
  const builder = builderFor(blog, refiners, {
    plugins: [ErrorsPlugin, ScopeAuthPlugin],
    scopeAuth: { authScopes: ({ banned }) => ({ welcome: !banned }) },
  });
  for (const type of [Error, RefinerError])
    builder.objectType(type, {
      name: `${type.name}Member`,
      fields: (t) => ({ name: t.exposeString('name') }),
    });
  const errors = { types: [RefinerError, Error], ...options };
  const wrapped = { ...errors, directResult: false };
  builder.prismaObject('Post', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      shout: t.string({
        errors: wrapped,
        resolve({ title }, _, { hoarse, picky }) {
          if (picky) throw new RefinerError('Not this one.');
          return failIf(hoarse) ?? title.toUpperCase();
        },
      }),
      words: t.stringList({ errors, itemErrors: wrapped, resolve: ({ title }) => title.split(' ') }),
      category: t.relation('category', { nullable: true, errors }),
    }),
  });
  builder.prismaObject('Category', { fields: (t) => ({ id: t.exposeInt('id') }) });
  builder.prismaObject('User', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      posts: t.refinedRelation('posts', { errors: wrapped }),
      pages: t.refinedRelatedConnection('posts', { errors }),
    }),
  });
  builder.queryType({
    fields: (t) => ({
      posts: t.refinedConnection({ refiner: posts, errors, authScopes: { welcome: true } }),
      users: t.refinedConnection({ refiner: users, errors }),
      user: t.refinedRow({ refiner: users, errors }),
    }),
  });
  const schema = builder.toSchema();
  const faults = [];
  const get = restClient({
    schema,
    onError: (error) => faults.push(error),
    execute: (args) => {
      expect(validate(schema, args.document)).toEqual([]);
      return execute(args);
    },
    resources: {
      posts: { connection: 'posts', ...id, optionalFields: ['shout', 'words'], include: { category: id } },
      users: { connection: 'users', row: 'user', ...id, include: { posts: id, pages: id } },
    },
  });

  test('rows and pages are served with no union around them', async () => {
    const first = await get(
      '/api/posts?filter[id]=2,3,4&fields=shout,words&include=category&page[size]=2&page[total]',
    );
    expect([first.body.data, first.body.meta?.total, faults]).toEqual([
      [
        { shout: '100 COTTON', words: ['100', 'cotton'], category: { id: 2 } },
        { shout: 'SNAKE_CASE', words: ['snake_case'], category: null },
      ],
      3,
      [],
    ]);
    expect(idsOf(await get('/api/posts?page=2&per_page=2'))).toEqual([3, 4]);
    for (const name of ['posts', 'pages']) {
      const { body } = await get(
        `/api/users?filter[id]=2&include=${name}&related[${name}][filter][views][gt]=50`,
      );
      expect(body.data).toEqual([{ id: 2, [name]: [{ id: 3 }, { id: 4 }] }]);
    }
    const { responses } = (await get('/api/openapi.json')).body.paths['/api/users'].get;
    const row = responses[200].content['application/json'].schema.properties.data.items;
    expect([row.required, row.properties.pages.type, row.properties.posts.type]).toEqual([
      ['id'],
      'array',
      'array',
    ]);
  });

  test('and so are facets, totals and one row', async () => {
    expect((await get('/api/posts?filter[id]=1,2&facets=featured&totals=views')).body.meta).toEqual({
      perPage: 20,
      facets: { featured: { hasMore: false, buckets: [false, true].map((value) => ({ value, count: 1 })) } },
      totals: { views: { sum: 300, avg: 150, min: 100, max: 200 } },
    });
    expect((await get('/api/users/2?include=pages&related[pages][limit]=1')).body).toEqual({
      data: { id: 2, pages: [{ id: 3 }] },
      meta: { truncated: ['/data/pages'] },
    });
  });

  test.each([
    ['posts?facets=guarded', {}, 403, 'facets'],
    ['posts?facets[featured][totals]=guarded', {}, 403, 'facets[featured][totals]'],
    ['users/99', {}, 404, null],
    [
      'users/1?include=pages&related[pages][filter][trashed]=only',
      {},
      403,
      'related[pages][filter][trashed]',
    ],
    ['users/1?include=posts', { broken: true }, 500, null],
    ['posts?page[after]=x', ADMIN, 400, 'page[after]'],
    ['posts?filter[trashed]=only', {}, 403, 'filter[trashed]'],
    ['users?include=pages&related[pages][filter][trashed]=only', {}, 403, 'related[pages][filter][trashed]'],
    ['posts?fields=shout', { picky: true }, 400, null],
    ['posts', { banned: true }, 403, null],
    ['posts', { broken: true }, 500, null],
    ['posts?fields=shout', { hoarse: true }, 500, null],
    ['users?include=posts', { broken: true }, 500, null],
  ])('%s for %j is a %i', async (path, viewer, status, parameter) => {
    faults.length = 0;
    const { body, text } = await get(`/api/${path}`, viewer);
    expect([body.status, body.errors[0].parameter, text.includes('secret')]).toEqual([
      status,
      parameter,
      false,
    ]);
    expect(faults.map((error) => error instanceof Error && error.message)).toEqual(
      status === 500 ? [fault.message] : [],
    );
  });

  test('GraphQL still gets the error as a member of the union', async () => {
    expect(await graphqlClient(schema)('{ posts { __typename } }', {}, { broken: true })).toEqual({
      data: { posts: { __typename: 'ErrorMember' } },
    });
  });
});
