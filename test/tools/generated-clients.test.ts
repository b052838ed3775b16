import { execSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { codegen } from '@graphql-codegen/core';
import * as operations from '@graphql-codegen/typescript-operations';
import { buildClientSchema, getIntrospectionQuery, parse, printSchema } from 'graphql';
import SwaggerClient from 'swagger-client';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { createSample } from '../../prisma/sample.js';
import { command } from '../support/command.js';
import { openDatabase } from '../support/database.js';
import { blocksIn } from '../support/docs.js';
import { startExample } from '../support/example.js';
import { scratchDatabase } from '../support/scratch-database.js';
import { serve } from '../support/serve.js';
import { typeErrors } from '../support/typecheck.js';

const database = await scratchDatabase('sqlite');
const example = await startExample({ DATABASE_URL: database.url });
afterAll(() => example.stop().then(database.drop));
const catalog = await openDatabase('catalog');
const openApi = async () => (await example.get('/api/openapi.json')).json();

let resolved: Promise<SwaggerClient>;
const swaggerClient = () => (resolved ??= SwaggerClient({ url: `${example.origin}/api/openapi.json` }));

const FOLDER = resolve('.cache/clients');
rmSync(FOLDER, { recursive: true, force: true });
cpSync('test/client-generators', FOLDER, { recursive: true });
const PATH = [
  `${FOLDER}/node_modules/.bin`,
  resolve('test/openapi-typescript/node_modules/.bin'),
  process.env.PATH,
].join(delimiter);
// Without npx, which would download a command that it does not find.
const shell = (line) =>
  execSync(line.replace(/^npx /, ''), { cwd: FOLDER, env: { ...process.env, PATH }, stdio: 'pipe' });
shell('npm ci --ignore-scripts --prefer-offline --no-audit --no-fund');
write('tsconfig.json', '{ "compilerOptions": { "module": "nodenext", "target": "es2023" } }');

function write(name, code) {
  writeFileSync(`${FOLDER}/${name}`, code);
  return `${FOLDER}/${name}`;
}

const unused = new Set(blocksIn('docs/serving/clients.md'));
const blocks = [...unused];
function sampleWith(text) {
  const block = blocks.find(({ code }) => code.includes(text));
  unused.delete(block);
  return block.code.replaceAll('http://127.0.0.1:4000', example.origin);
}
shell(sampleWith('npx openapi-typescript'));

const sample = createSample();
const hana = sample.users.find(({ name }) => name === 'Hana');
const hanasPosts = (leastViews) =>
  sample.posts
    .filter((post) => post.status !== 'DRAFT' && !post.deletedAt)
    .filter((post) => post.authorId === hana.id && post.views >= leastViews)
    .sort((a, b) => b.views - a.views || b.id - a.id);
const withUnapproved = (posts) =>
  posts.map(({ id }) => [
    id,
    sample.comments.filter(({ postId, approved }) => postId === id && !approved).length,
  ]);

test('swagger-client filters, sorts and refines an included list', async () => {
  const client = await swaggerClient();
  const { body } = await client.execute({
    operationId: 'listPosts',
    parameters: {
      filter: { views: { gte: 1 }, author: { name: { eq: 'Hana' } }, title: { notIn: ['a,b & 100%+'] } },
      sort: ['-views', '-id'],
      include: ['author', 'comments'],
      'related[comments][filter]': { approved: { eq: false } },
      'page[size]': 100,
      'page[total]': true,
    },
  });
  const expected = withUnapproved(hanasPosts(1));
  expect(body.data.map(({ id, comments }) => [id, comments.length])).toEqual(expected);
  expect([body.meta.total, expected.some(([, count]) => count > 0)]).toEqual([expected.length, true]);
});

test('the openapi-fetch sample in the docs type-checks and runs, and mistakes do not compile', async () => {
  const file = write(
    'fetch.ts',
    `${sampleWith('openapi-fetch')}
    export const created: string = data.data[0].createdAt;
    export const mistakes = () => [
      // @ts-expect-error
      { views: { gte: 'many' } } satisfies PostFilter,
      // @ts-expect-error
      { author: { nmae: { eq: 'a' } } } satisfies PostFilter,
      // @ts-expect-error
      client.GET('/api/posts', { params: { query: { sort: ['-body'] } } }),
      // @ts-expect-error
      data.data[0].body.length,
    ];`,
  );
  expect(typeErrors(file)).toBe('');
  const { titles } = await import(file);
  expect([titles, titles.length > 0]).toEqual([hanasPosts(2000).map(({ title }) => title), true]);
});

test('swagger-client asks for facets, totals and one row', async () => {
  const client = await swaggerClient();
  const { body } = await client.execute({
    operationId: 'listPosts',
    parameters: {
      filter: { views: { gte: 1 }, author: { name: { eq: 'Hana' } } },
      facets: ['createdAt:year'],
      'facets[tags][limit]': 1,
      'facets[author][keepOwnFilter]': true,
      'facets[author][totals]': ['views', 'rating'],
      totals: ['views'],
    },
  });
  const posts = hanasPosts(1);
  const views = { sum: posts.reduce((sum, post) => sum + post.views, 0) };
  expect(body.meta).toMatchObject({
    facets: {
      createdAt: { buckets: [{ value: '2023' }, { value: '2024' }, { value: '2025' }] },
      tags: { buckets: [{}], hasMore: true },
      author: { buckets: [{ label: 'Hana', count: posts.length, totals: { views } }] },
    },
    totals: { views },
  });
  const one = await client.execute({
    operationId: 'getPostsByKey',
    parameters: { id: posts[0].id, fields: ['title'] },
  });
  expect(one.body).toEqual({ data: { title: posts[0].title } });
});

test('openapi-fetch types facets, totals and one row', async () => {
  const file = write(
    'facets.ts',
    `${sampleWith('/api/posts/{id}')}
    const list = await client.GET('/api/posts', { params: { query: { facets: ['views'], totals: ['views'] } } });
    export const most: number | null | undefined = list.data?.meta.facets?.views?.max;
    export const sum: number | undefined = list.data?.meta.totals?.views?.sum;
    export const mistakes = () => [
      // @ts-expect-error
      client.GET('/api/posts', { params: { query: { facets: ['status:month'] } } }),
      // @ts-expect-error
      client.GET('/api/users', { params: { query: { facets: ['status'] } } }),
      // @ts-expect-error
      client.GET('/api/posts/{id}', { params: { path: { id: 'seven' } } }),
      // @ts-expect-error
      list.data?.meta.facets?.status?.buckets[0].value === 'LOST',
    ];`,
  );
  expect(typeErrors(file)).toBe('');
  const { title, tags, most } = await import(file);
  const visible = sample.posts.filter((post) => post.status !== 'DRAFT' && !post.deletedAt);
  expect([title, tags.length, most]).toEqual([
    sample.posts[6].title,
    5,
    Math.max(...visible.map((post) => post.views)),
  ]);
});

describe.each([
  {
    name: 'hey-api',
    generate: () => shell(sampleWith('npx openapi-ts')),
    call: 'const call = (query: NonNullable<Parameters<typeof listPosts>[0]>["query"]) => listPosts({ query });',
  },
  {
    name: 'orval',
    generate() {
      write('orval.config.ts', sampleWith('// orval.config.ts'));
      shell(sampleWith('npx orval'));
    },
    call: 'const call = listPosts;',
  },
])('the recipe for $name', ({ name, generate, call }) => {
  test('sends filters, lists and facets, and mistakes do not compile', async () => {
    write('serialize.ts', sampleWith('// serialize.ts'));
    generate();
    const file = write(
      `use-${name}.ts`,
      `${sampleWith(`./${name}/`)}
      ${call}
      export const { data: body } = await call({
        filter: { views: { gte: 1 }, author: { name: { eq: 'Hana' } }, title: { notIn: ['a,b & 100%+'] }, id: { notIn: [] } },
        sort: ['-views', '-id'],
        include: ['author', 'comments'],
        'related[comments][filter]': { approved: { eq: false } },
        'facets[author][facets]': ['status', 'featured'],
        'page[size]': 100,
        'page[after]': undefined,
      });
      export const refusal = await call({ 'page[size]': 101 });
      export const mistakes = () => [
        // @ts-expect-error
        call({ filter: { views: { gte: 'many' } } }),
        // @ts-expect-error
        call({ sort: ['-body'] }),
        // @ts-expect-error
        data.meta.facets?.author?.buckets[0].facets?.status?.buckets[0].facets,
      ];
      export const inner: number | undefined = data.meta.facets?.author?.buckets[0].facets?.status?.buckets[0].count;`,
    );
    expect(typeErrors(file)).toBe('');
    const { titles, body, refusal } = await import(file);
    expect(titles).toEqual(hanasPosts(2000).map(({ title }) => title));
    expect(body.data.map(({ id, comments }) => [id, comments.length])).toEqual(withUnapproved(hanasPosts(1)));
    expect(Object.keys(body.meta.facets.author.buckets[0].facets).sort()).toEqual(['featured', 'status']);
    expect(refusal.error ?? refusal.data).toMatchObject({
      status: 400,
      errors: [{ parameter: 'page[size]' }],
    });
  });
});

test('each list parameter gives the same answer as a repeated key and with commas', async () => {
  const { parameters } = (await openApi()).paths['/api/posts'].get;
  const lists = parameters.filter(({ schema }) => schema?.type === 'array');
  const answer = async (query) => {
    const { data, meta } = await (
      await example.get(`/api/posts?include=category,tags,author,comments.author&${query}`)
    ).json();
    return [query.split('=')[0], data.length, data, meta];
  };
  expect(lists.length).toBeGreaterThan(30);
  for (const { name, schema } of lists) {
    const values = schema.items.enum ? [schema.items.enum[0], schema.items.enum.at(-1)] : [3, 9];
    const repeated = values.map((value) => `${name}=${value}`).join('&');
    expect(await answer(repeated)).toEqual(await answer(`${name}=${values}`));
  }
});

test("only filters lead back to themselves, since Swagger's resolver is slow on cycles", async () => {
  const { schemas } = (await openApi()).components;
  function isCyclic(name) {
    const referred = (from) => JSON.stringify(schemas[from]).match(/(?<=#\/components\/schemas\/)\w+/g) ?? [];
    const reached = new Set(referred(name));
    for (const one of reached) for (const next of referred(one)) reached.add(next);
    return reached.has(name);
  }
  expect(Object.keys(schemas).filter(isCyclic)).toEqual(
    Object.keys(schemas).filter((name) => name.endsWith('FilterInput')),
  );
});

test('every sort that the document lists is served', async () => {
  const { parameters } = (await openApi()).paths['/api/posts'].get;
  const sorts = parameters.find(({ name }) => name === 'sort').schema.items.enum;
  expect(sorts).toEqual(
    expect.arrayContaining(['-author.name', 'comments.count', 'rating:desc_nulls_first']),
  );
  for (const sort of sorts)
    expect([sort, (await example.get(`/api/posts?sort=${sort}`)).status]).toEqual([sort, 200]);
});

async function generateOperations(name, schema, document) {
  const { default: settings } = await import(write('codegen.ts', sampleWith('strictScalars')));
  const [{ plugins, config }] = Object.values(settings.generates);
  const types = await codegen({
    filename: name,
    schema: parse(printSchema(schema)),
    documents: [{ document: parse(document) }],
    config,
    plugins: plugins.map((plugin) => ({ [plugin]: {} })),
    pluginMap: { 'typescript-operations': operations },
  });
  write(name, types);
}

test('GraphQL Codegen types a query that runs, with the mapping in the docs', async () => {
  const query = `query Posts($filter: PostFilterInput, $sort: [PostSortInput!]) {
    posts(filter: $filter, sort: $sort) { title createdAt }
  }`;
  const schema = buildClientSchema((await example.graphql(getIntrospectionQuery())).data);
  await generateOperations('posts.ts', schema, query);
  const file = write(
    'use-posts.ts',
    `import type { PostsQuery, PostsQueryVariables } from './posts.js';
    export const variables: PostsQueryVariables = {
      filter: { views: { gte: 2000 }, author: { name: { eq: 'Hana' } }, createdAt: { lt: 'now+100y' }, price: { neq: '0.01' } },
      sort: [{ views: 'DESC' }],
    };
    export const created = ({ posts }: PostsQuery): string => posts[0].createdAt;
    // @ts-expect-error
    export const wrong: PostsQueryVariables = { filter: { createdAt: { gte: true } } };`,
  );
  expect(typeErrors(file)).toBe('');
  const { data } = await example.graphql(query, (await import(file)).variables);
  expect(data.posts.map(({ title }) => title)).toEqual(hanasPosts(2000).map(({ title }) => title));
});

test('that mapping covers every operand scalar', async () => {
  const refiners = catalog.refiners();
  const scalars = ['DateTime', 'Date', 'Time', 'BigInt', 'Decimal', 'Bytes', 'UUID', 'ID'];
  const products = refiners.refiner('Product', {
    definitions: (r) =>
      Object.fromEntries(
        scalars.map((operand) => [`by${operand}`, r.filter({ operand, where: () => ({}) })]),
      ),
  });
  const query = 'query Rows($filter: ProductFilterInput) { rows(filter: $filter) { totalCount } }';
  await generateOperations('products.ts', serve(catalog, refiners, products).schema, query);
  const file = write(
    'use-products.ts',
    `import type { RowsQueryVariables } from './products.js';
    export const variables: RowsQueryVariables = { filter: { byBigInt: '1', byDate: 'today', byBytes: 'AA' } };
    // @ts-expect-error
    export const wrong: RowsQueryVariables = { filter: { byTime: 9 } };`,
  );
  expect(typeErrors(file)).toBe('');
});

test('that mapping covers a scaffolded server with every type of column', async () => {
  const from = 'test/natives/generated/postgresql/refiner.ts';
  expect(command('--all', '--server', '--from', from, '--out', `${FOLDER}/scaffold`).stderr).toBe('');
  // Nothing connects before the first query.
  vi.stubEnv('DATABASE_URL', 'postgresql://127.0.0.1/unused');
  const { schema } = await import(`${FOLDER}/scaffold/server/schema.ts`);
  await generateOperations('all.ts', schema, 'query All { dateTimeDateRows { nodes { value } } }');
  const file = write(
    'use-all.ts',
    `import type { AllQuery } from './all.js';
    export const day = ({ dateTimeDateRows }: AllQuery): string | null => dateTimeDateRows.nodes[0].value;`,
  );
  expect(typeErrors(file)).toBe('');
  expect(['Date', 'Time', 'DateTime', 'BigInt', 'Decimal'].filter((name) => !schema.getType(name))).toEqual(
    [],
  );
});

test('every block of the page was run', () => {
  expect([...unused].map(({ place }) => place)).toEqual([]);
});
