import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { Validator } from '@seriousme/openapi-schema-validator';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { generateClient } from '../../scripts/generate-client.mjs';
import { command } from '../support/command.js';
import { graphqlClient } from '../support/serve.js';
import { typeErrors } from '../support/typecheck.js';

const OUT = '.cache/scaffolded-names';
rmSync(OUT, { recursive: true, force: true });

/** Scaffolds a server for these models, and loads it untouched. */
async function serve(name, models) {
  const [from, out] = [`.cache/names/${name}`, `${OUT}/${name}`];
  generateClient({ models, provider: 'sqlite', folder: from });
  const { stdout, stderr } = command('--all', '--server', '--from', `${from}/refiner.ts`, '--out', out);
  expect(stderr).toBe('');
  const url = `file:${out}/rows.db`;
  vi.stubEnv('DATABASE_URL', url);
  const { schema } = await import(resolve(`${out}/server/schema.ts`));
  const { rest } = await import(resolve(`${out}/server/rest.ts`));
  const get = async (path) => (await rest(new Request(`http://localhost/api/${path}`))).json();
  const fieldsOf = (type) => Object.keys(schema.getType(type).getFields());
  return { stdout, out, url, schema, get, fieldsOf, graphql: graphqlClient(schema) };
}

const MODELS = readFileSync('test/names/models.prisma', 'utf8');
let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  server = await serve('first', MODELS);
  const database = await new PrismaLibSql({ url: server.url }).connect();
  await database.executeScript(`
    CREATE TABLE "Maß" (id INTEGER PRIMARY KEY, "größe" INTEGER, "名前" TEXT, constructor TEXT, art TEXT, direction TEXT, context TEXT);
    INSERT INTO "Maß" VALUES (1, 10, 'a', 'x', 'true', 'up', NULL), (2, 20, 'b', 'y', 'ÖVRIGT', 'down', NULL),
      (3, 30, 'c', 'z', 'TRUE', 'up', NULL), (4, 40, 'd', 'z', 'ÖVRIGT', 'up', NULL);`);
  await database.dispose();
});

describe('names that GraphQL cannot hold', () => {
  test('the server type-checks, and its OpenAPI document is valid', async () => {
    expect(typeErrors(`${server.out}/server/main.ts`)).toBe('');
    expect(await new Validator().validate(await server.get('openapi.json'))).toEqual({ valid: true });
  });

  test('are spelled in ASCII, and lead to the right rows', async () => {
    const query = `query ($filter: MassFilterInput) {
      masses(filter: $filter, sort: [{ grosse: DESC }]) {
        nodes { grosse mingQian constructorField art direction }
        facets { art { buckets { value count } } }
      }
    }`;
    const { data, errors } = await server.graphql(query, {
      filter: { art: { in: ['TRUE_', 'OVRIGT'] }, direction: { eq: 'up' } },
    });
    expect(errors).toBeUndefined();
    expect(data.masses.nodes).toEqual([
      { grosse: 40, mingQian: 'd', constructorField: 'z', art: 'OVRIGT', direction: 'up' },
      { grosse: 10, mingQian: 'a', constructorField: 'x', art: 'TRUE_', direction: 'up' },
    ]);
    expect(data.masses.facets.art.buckets.map(({ value }) => value).sort()).toEqual([
      'OVRIGT',
      'TRUE',
      'TRUE_',
    ]);
  });

  test.each([
    ['OVRIGT', [2, 4]],
    ['ÖVRIGT', [2, 4]],
    ['true', [1]],
    ['TRUE_', [1]],
    ['TRUE', [3]],
  ])('a URL takes the enum value %s', async (value, ids) => {
    expect((await server.get(`masses?filter[art]=${value}&fields=id`)).data).toEqual(
      ids.map((id) => ({ id })),
    );
  });
});

test('introspected tables get singular types, readable relations and labels', () => {
  expect(server.fieldsOf('Order').join(' ')).toBe(
    'category categoryRow createdBy createdByUser orderId shipVia shipper',
  );
  expect(server.stdout).toContain('orders\n  Named: Order\n');
  const refiner = readFileSync(`${server.out}/orders.refiner.ts`, 'utf8');
  expect(refiner).toContain('export const ordersRefiner');
  expect(refiner.match(/(?<=label: ')\w+/g)).toEqual(['company_name', 'category_name']);
});

test('of two models whose types would clash, one gives way', () => {
  const fields = server.schema.getQueryType().getFields();
  const rows = ['task', 'taskList', 'taskListItem', 'taskBucket', 'productFacet', 'statistic', 'userData'];
  expect(rows.map((row) => String(fields[row].type))).toEqual([
    ...['Task', 'TaskListRow', 'TaskListItem', 'TaskBucketRow', 'ProductFacet', 'Statistics', 'UserData'],
  ]);
  expect(server.fieldsOf('ProductFacets')).toEqual(['inStock']);
});

test('that server starts too with a model named after each of its types', async () => {
  const known = new Set(MODELS.match(/(?<=^(model|enum) )\S+/gm));
  const names = Object.keys(server.schema.getTypeMap()).filter(
    (name) => !known.has(name) && !/^(__|(String|Int|BigInt|Float|Decimal|Boolean|DateTime)$)/.test(name),
  );
  // In snake case, since Prisma's own types would clash with some.
  const models = names.map(
    (name) => `model ${name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase()}_ {\n  id Int @id\n}`,
  );
  const { schema } = await serve('second', [MODELS, ...models].join('\n'));
  const count = (one) => Object.keys(one.getQueryType().getFields()).length;
  expect([names.length > 100, count(schema)]).toEqual([true, count(server.schema) + 2 * names.length]);
});

test('without the generator, its refiners have names that do not clash either', async () => {
  const out = `${OUT}/by-hand`;
  command('--all', '--types', '.cache/names/first/pothos.ts', '--provider', 'sqlite', '--out', out);
  expect(typeErrors(`${out}/index.ts`)).toBe('');
  const { refiners, taskListRefiner, ordersRefiner, maßRefiner } = await import(resolve(`${out}/index.ts`));
  refiners.verify();
  expect([taskListRefiner.name, ordersRefiner.name, maßRefiner.name]).toEqual([
    'TaskListRow',
    'orders',
    'Mass',
  ]);
});
