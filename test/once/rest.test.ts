import { Validator } from '@seriousme/openapi-schema-validator';
import { execute, GraphQLError, print, validate } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { Hono } from 'hono';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { describe, expect, test } from 'vitest';
import { ADMIN, blogRefiners, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { listen } from '../support/listen.js';
import { restClient } from '../support/serve.js';

const blog = await openBlog();
const schema = blogBuilder(blog).toSchema();
const id = { fields: ['id'] };
const resources = {
  posts: {
    connection: 'postPages',
    fields: ['id'],
    optionalFields: ['title', 'views', 'commentCount'],
    include: {
      author: { fields: ['id', 'name'] },
      category: { fields: ['slug'] },
      comments: { ...id, include: { author: { fields: ['name'] } } },
    },
  },
  users: {
    connection: 'userPages',
    fields: ['id'],
    optionalFields: ['totalViews'],
    include: { pages: { ...id, include: { comments: id } }, posts: { ...id, include: { comments: id } } },
  },
};
const documents = [];
const get = restClient({
  schema,
  resources,
  execute: (args) => documents.push(args.document) && execute(args),
});
const idsOf = ({ body }) => body.data.map((row) => row.id);

describe('shaping rows', () => {
  test.each([
    ['/api/posts?filter[id]=3&fields=title,comment_count', { title: 'snake_case', commentCount: 1 }],
    ['/api/posts?filter={}&related[comments][filter]={}', { id: 1 }],
    ['/api/posts/?filter[id]=3&fields[posts]=views', { views: 200 }],
    [
      '/api/posts?filter[id]=3&include=author,category&fields[author]=name',
      { id: 3, author: { name: 'Bo' }, category: null },
    ],
    [
      '/api/posts?include[]=comments.author',
      {
        id: 1,
        comments: [
          { id: 1, author: { name: 'Ada' } },
          { id: 2, author: { name: 'Bo' } },
        ],
      },
    ],
    ['/api/posts?include=comments&related[comments][filter][approved]=0', { id: 1, comments: [{ id: 2 }] }],
    [
      '/api/posts?include=comments&related[comments][sort]=score&related[comments][limit]=1',
      { id: 1, comments: [{ id: 2 }] },
    ],
    [
      '/api/users?fields=totalViews&include=pages.comments&related[pages][limit]=1&related[pages.comments][offset]=1',
      { totalViews: 300, pages: [{ id: 1, comments: [{ id: 2 }] }] },
    ],
  ])('%s', async (path, row) => {
    expect((await get(path)).body.data[0]).toEqual(row);
    expect(validate(schema, documents.at(-1))).toEqual([]);
  });

  test('scopes apply to the rows and to what they include', async () => {
    expect((await get('/api/users?filter[id]=3&include=posts')).body.data).toEqual([{ id: 3, posts: [] }]);
    expect((await get('/api/users?filter[id]=3&include=posts', ADMIN)).body.data).toEqual([
      { id: 3, posts: [{ id: 7 }] },
    ]);
  });

  test('values travel as variables, and one shape has one document', async () => {
    await get('/api/posts?filter[title]=")%7Bsecret%7D&fields=id,title');
    await get('/api/posts?fields=title,id&filter[views][gt]=1');
    expect(documents.at(-1)).toBe(documents.at(-2));
    expect(print(documents.at(-1))).not.toContain('secret');
  });
});

describe('pages', () => {
  test('cursor links walk both ways, and keep the other parameters', async () => {
    const first = await get('/api/posts?filter[views][gte]=50&sort=-views&fields=id&page[size]=2&ref=a%26b');
    expect([idsOf(first), first.body.meta, first.body.links.prev]).toEqual([[4, 3], { perPage: 2 }, null]);
    expect(first.body.links.next).toMatch(
      /^\/api\/posts\?filter\[views]\[gte]=50&sort=-views&fields=id&ref=a%26b&page\[size]=2&page\[after]=[\w-]+$/,
    );
    const second = await get(first.body.links.next);
    const third = await get(second.body.links.next);
    expect([idsOf(second), idsOf(third), third.body.links.next]).toEqual([[2, 1], [5], null]);
    const back = await get(third.body.links.prev);
    expect([
      idsOf(back),
      idsOf(await get(back.body.links.next)),
      idsOf(await get(third.body.links.first)),
    ]).toEqual([[2, 1], [5], [4, 3]]);
  });

  test('next stays inside a window between two cursors, and does not outgrow the request', async () => {
    const cursorAfter = async (size) =>
      new URLSearchParams((await get(`/api/posts?page[size]=${size}`)).body.links.next).get('page[after]');
    const start = await get(
      `/api/posts?ref=${'/'.repeat(30_000)}&page[size]=2&page[after]=${await cursorAfter(1)}&page[before]=${await cursorAfter(5)}`,
    );
    expect([idsOf(start), idsOf(await get(start.body.links.next))]).toEqual([[2, 3], [4]]);
  });

  test('a cursor page is counted only when asked, and its links ask again', async () => {
    const first = await get('/api/posts?filter[views][gte]=100&page[size]=3&page[total]');
    const second = await get(first.body.links.next);
    expect([first.body.meta, idsOf(second), second.body.meta.total]).toEqual([
      { total: 4, perPage: 3 },
      [4],
      4,
    ]);
    expect((await get(second.body.links.prev)).body.meta.total).toBe(4);
    expect(await blog.queriesOf(() => get('/api/posts?page[total]=false'))).toHaveLength(1);
    expect((await get('/api/posts?page[totl]=1')).body.detail).toContain('Did you mean "total"?');
  });

  test('numbered pages come with a total', async () => {
    const page = (number) => `/api/posts?sort=id&page[number]=${number}&page[size]=2`;
    expect((await get('/api/posts?sort=id&page=2&per_page=2')).body).toEqual({
      data: [{ id: 3 }, { id: 4 }],
      meta: { total: 6, page: 2, perPage: 2, lastPage: 3 },
      links: {
        self: '/api/posts?sort=id&page=2&per_page=2',
        first: page(1),
        prev: page(1),
        next: page(3),
        last: page(3),
      },
    });
    expect((await get(page(3))).body.links.next).toBeNull();
    expect((await get(page(9))).body).toMatchObject({ data: [], links: { prev: page(3), next: null } });
    expect((await get('/api/posts?limit=2&offset=1')).body.links.next).toBe('/api/posts?limit=2&offset=3');
    expect(idsOf(await get('/api/posts?offset=4'))).toEqual([5, 6]);
  });
});

describe('problems', () => {
  test.each([
    ['filter[titel]=x', 400, 'UNKNOWN_NAME'],
    ['filter[author.EMAIL]=x', 403, 'FORBIDDEN'],
    ['filter={"author":{"email":{}}}', 403, 'FORBIDDEN'],
    ['filter={"id":{"eq":1.5}}', 400, 'INVALID_VALUE'],
    [`filter${'[not]'.repeat(17)}[id]=1`, 400, 'LIMIT_EXCEEDED'],
    ['sort=id,id,id,id,id,id,id,id,id', 400, 'LIMIT_EXCEEDED'],
    ['page[before]=x', 400, 'INVALID_CURSOR'],
    ['page[size]=0', 400, 'INVALID_VALUE'],
    ['page[total]=maybe', 400, 'INVALID_VALUE'],
    ['page[total][x]=1', 400, 'UNKNOWN_NAME'],
    ['includes=author', 400, 'UNKNOWN_NAME'],
    ['field=id', 400, 'UNKNOWN_NAME'],
    ['Related[comments][limit]=1', 400, 'UNKNOWN_NAME'],
    ['fields=body', 400, 'UNKNOWN_NAME'],
    ['fields[author]=passwordHash&include=author', 400, 'UNKNOWN_NAME'],
    ['fields[author]=name', 400, 'CONFLICT'],
    ['include=author.posts', 400, 'UNKNOWN_NAME'],
    ['include=__proto__', 400, 'UNKNOWN_NAME'],
    ['related[comments][limit]=1', 400, 'CONFLICT'],
    ['related[comments][filter][approved]', 400, 'CONFLICT'],
    ['related[comments][limit]=101&include=comments', 400, 'LIMIT_EXCEEDED'],
    ['related[comments][page]=1&include=comments', 400, 'UNKNOWN_NAME'],
    ['related[author][sort]=id&include=author', 400, 'UNSUPPORTED'],
    ['related[comments][filter][author.email]=a&include=comments&filter[author.name]=a', 403, 'FORBIDDEN'],
  ])('%s is answered %i before any query', async (query, status, code) => {
    let answer = {};
    expect(await blog.queriesOf(async () => (answer = await get(`/api/posts?${query}`)))).toEqual([]);
    expect(answer.headers.get('content-type')).toBe('application/problem+json');
    expect(answer.body).toMatchObject({
      status,
      errors: [{ code, parameter: query.split('=')[0], detail: expect.any(String) }],
    });
    expect(answer.status).toBe(status);
  });

  test('an unknown path is 404, and another method 405', async () => {
    for (const path of ['/api/post', '/api/constructor', '/api/posts/1', '/posts'])
      expect((await get(path)).status).toBe(404);
    const posted = await get('/api/posts', {}, { method: 'POST' });
    expect([posted.status, posted.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
    expect(await get('/api/posts', {}, { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  });

  test('a server fault is a 500 with no detail, and is reported to the app', async () => {
    const faults = [];
    const broken = blogRefiners(blog.declare(), { scope: () => Promise.reject(new Error('SELECT secret')) });
    const { status, text } = await restClient({
      schema: blogBuilder({ ...blog, ...broken }).toSchema(),
      resources,
      onError: (error) => faults.push(error.message),
    })('/api/posts');
    expect([status, text.includes('secret'), faults]).toEqual([500, false, ['SELECT secret']]);
  });

  const coded = (code, http) => new GraphQLError('Who?', { extensions: { code, http } });
  test.each([
    [
      coded('UNAUTHENTICATED', { headers: { 'WWW-Authenticate': 'Bearer' } }),
      401,
      'UNAUTHENTICATED',
      'Bearer',
    ],
    [Object.assign(new Error('Who?'), { code: 'UNAUTHENTICATED' }), 401, 'UNAUTHENTICATED'],
    [coded('FORBIDDEN'), 403, 'FORBIDDEN'],
    [coded('BAD_USER_INPUT'), 400, 'INVALID_VALUE'],
    [coded('ECONNREFUSED'), 500, 'INTERNAL_SERVER_ERROR'],
  ])('an error from `context` is answered by its code: %#', async (error, status, code, challenge = null) => {
    const faults = [];
    const onError = (fault) => faults.push(fault);
    const answer = await restClient({ schema, resources, onError, context: () => Promise.reject(error) })(
      '/api/posts',
    );
    expect([answer.status, answer.body.errors[0].code, answer.headers.get('www-authenticate')]).toEqual([
      status,
      code,
      challenge,
    ]);
    expect([faults, answer.text.includes('Who?')]).toEqual(status === 500 ? [[error], false] : [[], true]);
  });

  test.each([
    [{ connection: 'posts', fields: ['id'] }, 'not made with t.refinedConnection()'],
    [{ connection: 'postPages', fields: ['body'] }, 'Unknown Post field "body"'],
    [{ connection: 'postPages', fields: ['author'] }, 'List it under `include`'],
  ])('a wrong resource is a start-up error: %j', (resource, mention) => {
    expect(() => createRestHandler({ schema, resources: { posts: resource } })).toThrow(mention);
  });
});

test('a hook reshapes the body, under another base and spelling', async () => {
  const other = restClient({
    schema,
    resources,
    base: '/v2/',
    url: { keys: { page: 'p' }, aliases: { q: 'search' } },
    body: ({ data, links }) => ({ items: data, more: links.next }),
  });
  expect((await other('/v2/posts?q=cotton&p=1&per_page=1')).body).toEqual({
    items: [{ id: 1 }],
    more: '/v2/posts?q=cotton&p[number]=2&p[size]=1',
  });
});

test.each([
  ['the platform', Response],
  ['Yoga', createYoga({ schema }).fetchAPI.Response],
])('a hook may return a Response of %s', async (_, Answer) => {
  const body = ({ data }) =>
    new Answer(String(data.length), { status: 206, headers: { 'content-type': 'text/csv' } });
  const other = restClient({ schema, resources, body });
  for (const [method, expected] of [
    ['GET', '6'],
    ['HEAD', ''],
  ]) {
    const { status, headers, text } = await other('/api/posts', {}, { method });
    expect([status, headers.get('content-type'), text]).toEqual([206, 'text/csv', expected]);
  }
});

test('a hook sets headers, from the body as it was before it is reshaped', async () => {
  const other = restClient({
    schema,
    resources,
    body: ({ data }) => data,
    headers: async ({ meta }) => ({
      'X-Total-Count': meta.total,
      'Content-Type': 'application/vnd.api+json',
    }),
  });
  const { headers, body } = await other('/api/posts?limit=1');
  expect([headers.get('x-total-count'), headers.get('content-type'), body]).toEqual([
    '6',
    'application/vnd.api+json',
    [{ id: 1 }],
  ]);
  expect((await other('/api/posts')).headers.has('x-total-count')).toBe(false);
});

describe('mounting', async () => {
  const handler = createRestHandler({ schema, resources });
  const routes = {
    onRequest: async ({ request, url, endResponse }) =>
      url.pathname.startsWith('/api/') && endResponse(await handler(request)),
  };
  const origin = await listen(createYoga({ schema, plugins: [routes] }));
  const hono = new Hono().all('/api/*', (context) => handler(context.req.raw));

  test.each([
    ['Yoga on node:http', (path) => fetch(origin + path)],
    ['Hono', (path) => hono.request(path)],
  ])('on %s', async (_, request) => {
    expect((await (await request('/api/posts?filter[title]=100%')).json()).data).toEqual([{ id: 1 }]);
    expect((await request('/api/posts?sort=x')).status).toBe(400);
  });
});

test('the OpenAPI document is valid, and offers what the refiners allow', async () => {
  const { body } = await get('/api/openapi.json');
  const validator = new Validator();
  expect([await validator.validate(body), validator.version]).toEqual([{ valid: true }, '3.1']);
  expect(body.paths['/api/posts'].get.parameters.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      'filter',
      'sort',
      'page[after]',
      'include',
      'fields[comments.author]',
      'related[comments][filter]',
    ]),
  );
  expect(Object.keys(body.components.schemas.UserFilterInput.properties).sort()).toEqual(
    Object.keys(schema.getType('UserFilterInput').getFields()),
  );
  expect(JSON.stringify(body)).not.toContain('passwordHash');
});
