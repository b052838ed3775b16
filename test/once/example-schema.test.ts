import {
  getIntrospectionQuery,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  printSchema,
} from 'graphql';
import { afterAll, expect, test, vi } from 'vitest';
import { nested } from '../support/asking.js';
import { scratchDatabase } from '../support/scratch-database.js';

const { url, drop } = await scratchDatabase('sqlite');
afterAll(drop);
vi.stubEnv('DATABASE_URL', url);
const { schema } = await import('../../example/schema.js');
const { yoga } = await import('../../example/server.js');
const types = Object.values(schema.getTypeMap()).filter((type) => !type.name.startsWith('__'));

test('schema.graphql is current (npm test -- -u rewrites it)', async () => {
  await expect(`${printSchema(schema)}\n`).toMatchFileSnapshot('../../schema.graphql');
});

test('every generated type and field has a description', () => {
  const generated = types.filter(
    (type) => isInputObjectType(type) || /Operand$|^SortDirection$/.test(type.name),
  );
  const members = generated.flatMap((type) =>
    isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {}),
  );
  expect(generated.length).toBeGreaterThan(20);
  expect([...generated, ...members].filter((part) => !part.description).map((part) => part.name)).toEqual([]);
});

test('every input type is used', () => {
  const used = new Set();
  const visit = (type) => {
    if (used.has(type)) return;
    used.add(type);
    for (const field of Object.values(
      isInputObjectType(type) || isObjectType(type) ? type.getFields() : {},
    )) {
      for (const part of [field, ...(field.args ?? [])]) visit(getNamedType(part.type));
    }
  };
  visit(schema.getQueryType());
  expect(types.filter((type) => !used.has(type) && !['ID', 'Float'].includes(type.name)).map(String)).toEqual(
    [],
  );
});

const post = (body) =>
  yoga.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
const withFilter = (json) =>
  `{"query":"query ($f: PostFilterInput) { posts(filter: $f) { id } }","variables":{"f":${json}}}`;

test.each([
  [withFilter(`${'{"not":'.repeat(10_000)}{}${'}'.repeat(10_000)}`), 'nested deeper'],
  [
    JSON.stringify({ query: `{ posts(filter: ${'{not:'.repeat(10_000)}{}${'}'.repeat(10_000)}) { id } }` }),
    'Token limit',
  ],
  [JSON.stringify({ query: `{ posts(filter: { and: ${'['.repeat(10_000)} }) { id } }` }), 'Token limit'],
  [
    JSON.stringify({ query: `{ posts { ${nested(4, (inner) => `author { posts { ${inner} } }`, 'id')} } }` }),
    'depth limit',
  ],
  [withFilter(JSON.stringify({ search: 'x'.repeat(2_000_000) })), 'too large'],
  [withFilter('{"views":{"eq":1.5}}'), 'BAD_USER_INPUT'],
])('the server refuses an operation that is out of bounds: %#', async (body, mention) => {
  const response = await post(body);
  expect(response.status).toBeLessThan(500);
  expect(await response.text()).toContain(mention);
});

test.each([`filter[search]=a${'+'.repeat(30_000)}b`, 'page[after]=x', 'limit=0', 'filter={', 'sort=%ff'])(
  'the home page refuses bad input: %#',
  async (query) => {
    expect((await yoga.fetch(`http://localhost/?${query}`)).status).toBe(400);
  },
);

test('introspection passes those guards', async () => {
  expect(
    (await (await post(JSON.stringify({ query: getIntrospectionQuery() }))).json()).errors,
  ).toBeUndefined();
});
