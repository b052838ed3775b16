// Runs docs/deploying/servers.md as it stands.
import { once } from 'node:events';
import { get } from 'node:http';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { describe, expect, test, vi } from 'vitest';
import { times } from '../support/asking.js';
import { openDatabase } from '../support/database.js';
import { listen } from '../support/listen.js';
import { runSample } from '../support/samples.js';
import { serve } from '../support/serve.js';

const PAGE = 'docs/deploying/servers.md';
const IN_TWO_QUERIES = '/api/rows?sort=sold';
const db = await openDatabase('tenants');
await db.prisma.product.createMany({
  data: times(1500, (index) => ({ id: index + 1, name: `no. ${index}` })),
});

let beforeQuery = async () => {};
const prisma = db.prisma.$extends({
  query: {
    async $allOperations({ args, query }) {
      if (args.take !== 0) await beforeQuery(args);
      return query(args);
    },
  },
});
const refiners = db.refiners({ sql: true });
const products = refiners.refiner('Product', {
  definitions: (r) => ({ id: r.column('id', { filter: true }), sold: r.count('lines', { sort: true }) }),
});
const { schema } = serve({ ...db, prisma }, refiners, products);
const handler = createRestHandler({
  schema,
  resources: { rows: { connection: 'rows', fields: ['id'], csv: { maxRows: 2000 } } },
  onError() {},
});
const statuses = [];
const rest = (request) => handler(request).then((response) => statuses.push(response.status) && response);

const { api } = await runSample(PAGE, 'createServerAdapter', { rest });
const appOf = async (marker) => (await runSample(PAGE, marker, { rest, schema, api })).app;
const fastify = await (await appOf('Fastify()')).ready();
const ORIGINS = {
  Yoga: await listen(await appOf('createYoga')),
  Express: await listen(await appOf('express()')),
  Fastify: await listen(fastify.routing),
};

describe.each(Object.entries(ORIGINS))('%s', (_, origin) => {
  test('serves lists, refusals and whole files', async () => {
    beforeQuery = async () => {};
    const { data, links } = await (await fetch(`${origin}/api/rows?filter[id][in]=2,3&limit=1`)).json();
    expect([data, links.next.split('?')[0]]).toEqual([[{ id: '2' }], '/api/rows']);
    expect((await fetch(`${origin}/api/rows?filter[id]=x`)).status).toBe(400);
    expect((await (await fetch(`${origin}/api/rows.csv`)).text()).trim().split('\n')).toHaveLength(1501);
  });

  test('breaks the connection of an export that fails midway', async () => {
    beforeQuery = async ({ where }) => {
      if (JSON.stringify(where ?? {}).includes('1000')) throw new Error('The database is gone.');
    };
    await expect(fetch(`${origin}/api/rows.csv`).then((response) => response.text())).rejects.toThrow();
    expect(statuses.at(-1)).toBe(200);
  });

  test('tells the handler of a caller who left', async () => {
    const client = get(origin + IN_TWO_QUERIES).on('error', () => {});
    beforeQuery = async () => {
      client.destroy();
      await once(client, 'close').catch(() => {});
      await fetch(`${origin}/api/openapi.json`);
    };
    await vi.waitFor(() => expect(statuses).toContain(499), 10_000);
    statuses.length = 0;
  });
});

test('Hono', async () => {
  beforeQuery = async () => {};
  const response = await (await appOf('new Hono')).request('/api/rows?filter[id]=7');
  expect((await response.json()).data).toEqual([{ id: '7' }]);
});

test('Apollo shows refusals, and not the text of a fault', async () => {
  const logged = [];
  const { apollo } = await runSample(PAGE, 'ApolloServer', {
    schema,
    console: { error: (e) => logged.push(e) },
  });
  const ask = async (query) => (await apollo.executeOperation({ query })).body.singleResult;
  beforeQuery = async () => {};
  expect((await ask('{ rows(first: 1) { nodes { id } } }')).data).toEqual({ rows: { nodes: [{ id: '1' }] } });
  expect((await ask('{ rows(first: 101) { nodes { id } } }')).errors).toMatchObject([
    { extensions: { code: 'BAD_USER_INPUT', issues: [{ code: 'LIMIT_EXCEEDED' }] } },
  ]);
  beforeQuery = () => db.sql('SELECT * FROM secret_table');
  const { errors } = await ask('{ rows { nodes { id } } }');
  expect(JSON.stringify(errors)).not.toContain('secret_table');
  expect(logged.join()).toContain('secret_table');
  await apollo.stop();
});

test('a deadline gives 503', async () => {
  const { withDeadline } = await runSample('docs/deploying/timeouts.md', 'withDeadline', { rest });
  const request = (path = IN_TWO_QUERIES) => new Request(`http://localhost${path}`);
  beforeQuery = () => new Promise((resolve) => setTimeout(resolve, 20));
  expect((await withDeadline(request(), 1)).status).toBe(503);
  expect((await withDeadline(request())).status).toBe(200);
  await expect((await withDeadline(request('/api/rows.csv'), 1)).text()).rejects.toThrow();
});
