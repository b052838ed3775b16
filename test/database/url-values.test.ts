import { encodeGlobalID } from '@pothos/plugin-relay';
import { describe, expect, test } from 'vitest';
import { openCatalog, uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { serve } from '../support/serve.js';

const db = await openCatalog();
const ODD_NAME = ' a:b ~~~ é東';
await db.prisma.product.createMany({
  data: [
    { id: 5, name: 'Saw,Box of 2' },
    { id: 6, name: ODD_NAME },
  ],
});
const filter = true;

function served(definitions) {
  const refiners = db.refiners({ sql: false });
  return serve(db, refiners, refiners.refiner('Product', { definitions }));
}

describe('a text with `split`', () => {
  const { url, ids } = served((r) => ({
    name: r.column('name', { filter, split: true }),
    part: r.column('name', { filter: ['contains'], split: true }),
    whole: r.column('name', { filter }),
  }));

  test.each([
    ['[name]=Saw, Box of 2,', [3, 4]],
    ['[name][eq]=Saw,Box of 2', [5]],
    ['[name][]=Saw,Box of 2', [5]],
    ['[whole]=Saw,Box of 2', [5]],
    ['[part]=Hammer,nails', [1, 2]],
  ])('%s', async (query, expected) => expect(await url(`filter${query}`)).toEqual(expected));

  test.each([
    { name: { eq: 'Saw,Box of 2' } },
    { name: { in: ['Saw,Box of 2'] } },
    { part: { contains: 'w,B' } },
  ])('%j survives a URL', async (filter) => expect(await ids({ filter })).toEqual([5]));
});

describe('a filter by global ID', () => {
  const { ids, url, refusal, schema } = served((r) => ({
    id: r.column('id', { filter, globalId: 'Product' }),
    shelf: r.column('shelf', { filter, globalId: 'Shelf' }),
    name: r.column('name', { filter: ['eq'], globalId: 'Name' }),
    makerId: r.column('makerId', { filter, globalId: 'Maker' }),
  }));

  test.each([
    [{ id: { in: [encodeGlobalID('Product', 2), encodeGlobalID('Product', 2n ** 63n - 1n)] } }, [2]],
    [{ shelf: { eq: encodeGlobalID('Shelf', 1) } }, [1]],
    [{ shelf: { neq: encodeGlobalID('Shelf', 1), isNull: false } }, [2]],
    [{ name: { eq: encodeGlobalID('Name', ODD_NAME) } }, [6]],
    [{ makerId: { eq: encodeGlobalID('Maker', uuid(3)) } }, [3]],
  ])('%j', async (filter, expected) => expect(await ids({ filter })).toEqual(expected));

  test('a + needs no escape', async () => {
    const id = encodeGlobalID('Name', ODD_NAME);
    expect([id.includes('+'), await url(`filter[name]=${id}`)]).toEqual([true, [6]]);
  });

  test.each([
    ['id', encodeGlobalID('Maker', 1), 'It is of the type "Maker".'],
    ['id', encodeGlobalID('Product', 'one'), 'must be a whole number'],
    ['shelf', encodeGlobalID('Shelf', 2 ** 31), 'must be a whole number'],
    ['name', encodeGlobalID('Name', 'a\0'), 'must be text'],
    ['name', encodeGlobalID('Name', ''), 'a global ID of the type Name'],
    ['name', btoa('Name:\xff'), 'a global ID of the type Name'],
    ['id', '1', 'a global ID of the type Product'],
    ['id', encodeGlobalID('Product', 1234).slice(0, -1), 'a global ID of the type Product'],
    ...(provider === 'postgresql' ? [['makerId', encodeGlobalID('Maker', 1), 'must be a UUID']] : []),
  ])('%s refuses %s', async (name, eq, message) => {
    expect(await refusal({ filter: { [name]: { eq } } })).toMatchObject({
      code: 'INVALID_VALUE',
      parameter: `filter[${name}][eq]`,
      message: expect.stringContaining(message),
    });
  });

  test('offers only equality, on IDs', () => {
    const { type } = schema.getType('ProductFilterInput').getFields().id;
    expect(
      Object.values(type.getFields())
        .map(({ name, type }) => `${name}: ${type}`)
        .sort(),
    ).toEqual(['eq: ID', 'in: [ID!]', 'neq: ID', 'notIn: [ID!]']);
  });
});

test.each([
  ['id', { split: true }, 'Only a text can have `split`'],
  ['name', { split: true, defaultOperator: 'neq' }, 'cannot be "neq"'],
  ['id', { globalId: true }, 'must be the name of a GraphQL type'],
  ['weight', { globalId: 'A' }, 'no text or whole number'],
  ['id', { globalId: 'A', filter: ['gt'] }, 'Allowed: eq, neq, in, notIn.'],
  ['id', { globalId: 'A', facet: true }, 'both `globalId` and `facet`'],
])('%s with %j is refused at start-up', (name, options, message) => {
  expect(() => served((r) => ({ it: r.column(name, { filter, ...options }) }))).toThrow(message);
});

test('OpenAPI gives the bounds of an unsigned column, and a network address as text with no pattern operators', async () => {
  const { openApi, rest } = served((r) => ({
    flags: r.column('flags', { filter, native: 'unsigned' }),
    id: r.column('id', { filter, native: 'unsigned' }),
    blurb: r.column('blurb', { filter, native: 'inet' }),
  }));
  const { schemas } = (await openApi()).components;
  const { eq } = schemas.NullableUnsignedIntOperators.properties;
  expect(eq).toMatchObject({ type: ['string', 'integer'], minimum: 0, maximum: 2 ** 32 - 1 });
  expect(schemas.UnsignedBigIntOperators.properties.eq).toEqual({
    type: ['string', 'integer'],
    minimum: 0,
    description: expect.any(String),
  });
  const inet = schemas.NullableInetOperators.properties;
  expect([Object.keys(inet), inet.eq.type]).toEqual([['eq', 'neq', 'in', 'notIn', 'isNull'], 'string']);

  const statusOf = async (value) =>
    (await rest(`/api/rows?filter={"flags":{"eq":${JSON.stringify(value)}}}`)).status;
  const inRange = provider === 'mysql' ? eq.maximum : 3;
  expect(await Promise.all([-1, eq.minimum, '3', inRange, eq.maximum + 1].map(statusOf))).toEqual([
    400, 200, 200, 200, 400,
  ]);
});
