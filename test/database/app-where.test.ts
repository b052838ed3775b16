import { inspect } from 'node:util';
import { graphql } from 'graphql';
import { describe, expect, test } from 'vitest';
import { faultOf, forcedToSql, idOf } from '../support/asking.js';
import { manyProducts, openCatalog, uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { builderFor } from '../support/serve.js';

const db = await openCatalog();
const { prisma } = db;
const { AnyNull, DbNull, Decimal, JsonNull } = db.Prisma;
const { fields } = prisma.product;

const JSON_VALUES = ['acme', 'acme ', 'ACME', 'b"', '', '1', 'true', 1, 10, 1.5, 1e-7, 1e18, true, false];
const DOCUMENTS = [...JSON_VALUES, [], ['acme'], ['acme ', 1], [['acme']], [null], {}];
await prisma.product.createMany({
  data: [
    ...manyProducts(8).map((row, index) => ({ ...row, flags: index - 2, shelf: 1 })),
    ...[...DOCUMENTS, JsonNull, ...[...DOCUMENTS, null].map((a) => ({ a }))].map((meta, index) => ({
      id: 200 + index,
      name: 'json',
      meta,
    })),
  ],
});
// Prisma reads a list that is NULL as an empty one.
const objects = await prisma.product.findMany();
const nullLists =
  provider === 'postgresql'
    ? await idsOf(prisma.product.findMany({ where: { labels: { equals: null } } }))
    : [];
for (const row of objects) if (nullLists.includes(idOf(row))) row.labels = null;

async function idsOf(rows) {
  return (await rows).map(idOf);
}

describe('an app’s where, with Prisma as the judge', () => {
  const products = db.refiners({ sql: true }).refiner('Product', { definitions: () => ({}) });
  const inSql = forcedToSql(products);
  const page = { limit: 100 };
  const select = { id: true };
  const BACK_ENDS = {
    Prisma: (where) => products.findMany(prisma.product, page, {}, { where, select }),
    SQL: (where) => inSql.findMany(prisma, page, {}, { where, select }),
    memory: async (where) => (await products.inMemory(page, {}, { where })).apply(objects),
  };
  const attempt = (rows) => idsOf(rows).then(String, (error) => error);
  const judge = (where) => attempt(prisma.product.findMany({ where, select, orderBy: { id: 'asc' } }));

  /** The ways in which the back ends differ from Prisma, on a column's filter and on its negation. */
  async function differences(column, filter, { cannot = [], meaning = filter } = {}) {
    const found = [];
    for (const wrap of [(where) => where, (where) => ({ NOT: where })]) {
      const where = wrap({ [column]: filter });
      const expected = meaning === REFUSED ? new Error() : await judge(wrap({ [column]: meaning }));
      for (const [name, run] of Object.entries(BACK_ENDS)) {
        const got = await attempt(run(where));
        const isRight =
          expected instanceof Error
            ? got instanceof Error && got.message.includes(`Product.${column}: `)
            : got === expected ||
              (cannot.includes(name) && /cannot be written|Only a database/.test(got.message));
        const [shown, right] = [got, expected].map((one) => one.message?.trim().split('\n').at(-1) ?? one);
        if (!isRight)
          found.push(
            `${name}, ${inspect(where, { depth: 3, compact: 9, breakLength: Infinity })}: ${shown}, not ${right}`,
          );
      }
      if (expected instanceof Error) break;
    }
    return found;
  }
  const REFUSED = Symbol();

  const STRANGERS = [false, 0, 1.5, 2n, '', 'abc', '1', new Date(0), new Uint8Array([1]), [1], DbNull];
  const decimalLike = { d: [1, 5000000], e: 0, s: 1, toFixed: () => '1.5' };
  const NUMBERS = [1, -1.5, -0.5, new Decimal('2.5'), decimalLike, { toJSON: () => 1 }];
  const TIMES = [
    ...[
      '2024-03-05T10:00:00Z',
      '2024-03-05 23:30:00-02:00',
      '2024-01-01t08:30:00.0009z',
      '2024-03-05T09:00:00Z',
    ],
    ...[
      '2024-03-05',
      '2024-03-05T10:00:00',
      '2024-02-30T00:00:00Z',
      '2024-03-05T24:00:00Z',
      new Date(Number.NaN),
    ],
    { toJSON: () => '2024-02-01T22:00:00Z' },
  ];
  const VALUES = {
    blurb: ['galvanised', 'nails', { toJSON: () => 'galvanised' }],
    flags: NUMBERS,
    weight: [...NUMBERS, 0.1],
    id: [...NUMBERS, '+2', ' 1', '1.0', '0x1', '9223372036854775807', '9223372036854775808', 2 ** 53],
    price: [...NUMBERS, 0.1, '.1', '1e2', '+100.', '1_00', '0x64', ' 1', 'NaN'],
    inStock: [true, 'true'],
    grade: ['LOW', 'low'],
    token: ['AQ==', 'AQ', '+/8=', '-_8=', Buffer.from([251, 255]), new Int8Array([1])],
    seenAt: TIMES,
    madeOn: TIMES,
    opensAt: TIMES,
  };

  test.each(Object.keys(VALUES))('values of every type for %s', async (column) => {
    const found = [];
    for (const value of [...STRANGERS, ...VALUES[column]]) {
      const filters = [{ equals: value }, { lt: value }, { startsWith: value }, { has: value }];
      if (column !== 'inStock') filters.push({ in: [value, value] });
      if (value !== DbNull) filters.push(value);
      for (const filter of filters) found.push(...(await differences(column, filter)));
    }
    expect(found).toEqual([]);
  });

  const ORDER = ['lt', 'lte', 'gt', 'gte'];
  test.each(Object.keys(VALUES))('every operator on %s', async (column) => {
    const [value] = VALUES[column];
    const filters = [
      ...['not', ...ORDER, 'contains', 'endsWith', 'in', 'isEmpty', 'eq'].map((name) => ({ [name]: value })),
      ...['lt', 'contains'].map((name) => ({ [name]: null })),
      { not: { equals: value } },
      { in: [value, null] },
      { hasSome: [value] },
      { equals: value, mode: 'loose' },
      ...(column === 'inStock'
        ? []
        : [{ notIn: [value] }, { in: [] }, { notIn: [] }, { in: null }, { notIn: null }]),
      ...(column === 'id' ? [] : [null, { not: null }]),
    ];
    const found = [];
    for (const filter of filters) found.push(...(await differences(column, filter)));
    expect(found).toEqual([]);
  });

  test('field references', async () => {
    const found = [];
    for (const column of ['flags', 'blurb'])
      for (const other of [fields.shelf, fields.weight, fields.name, prisma.stock.fields.units])
        for (const filter of [{ equals: other }, { gt: other }, { in: other }, { in: [other] }])
          found.push(...(await differences(column, filter, { cannot: ['memory'] })));
    expect(found).toEqual([]);
  });

  test.runIf(provider === 'postgresql')('lists, modes, UUIDs and infinity', async () => {
    const found = [];
    for (const name of ['equals', 'has', 'hasSome', 'hasEvery', 'isEmpty', 'in', 'contains'])
      for (const value of [
        'sale',
        ['sale'],
        ['new', 'sale'],
        ['sale', 'new'],
        [],
        [1],
        [null],
        true,
        false,
        null,
      ])
        found.push(...(await differences('labels', { [name]: value })));
    for (const [column, value] of [
      ['name', 'SAW'],
      ['makerId', uuid(1).toUpperCase()],
      ['flags', 1],
    ])
      for (const test of [
        { equals: value },
        { gt: value },
        { in: [value] },
        { not: value },
        { contains: value },
      ])
        found.push(...(await differences(column, { ...test, mode: 'insensitive' }, { cannot: ['memory'] })));
    found.push(...(await differences('weight', { lt: Infinity })));
    expect(found).toEqual([]);
  });

  const path = provider === 'postgresql' ? ['a'] : '$.a';
  test.each([
    ['a path', { path }],
    ['no path', {}],
  ])('Json with %s', async (_, place) => {
    const found = [];
    const add = async (filter, cannot = [], meaning = undefined) =>
      found.push(
        ...(await differences('meta', { ...place, ...filter }, { cannot: ['memory', ...cannot], meaning })),
      );
    for (const name of ['equals', 'not']) {
      for (const value of [...JSON_VALUES, null, DbNull, JsonNull, AnyNull]) await add({ [name]: value });
      for (const value of [['acme'], {}, 1e21, 1n, fields.meta, fields.name])
        await add({ [name]: value }, ['SQL']);
    }
    for (const name of ['string_contains', 'string_starts_with', 'string_ends_with']) {
      for (const value of ['acme', 'me ', 'AC', '"', '', '1', 1, null]) await add({ [name]: value });
      for (const value of ['a_me', fields.name]) await add({ [name]: value }, ['SQL']);
      if (place.path || provider !== 'postgresql') await add({ [name]: 'Acme', mode: 'insensitive' });
    }
    for (const name of ORDER) {
      const asText = provider === 'mysql' ? ['SQL'] : [];
      for (const value of [1, 1.5, 5]) await add({ [name]: value }, place.path ? [] : asText);
      for (const value of ['acme', '1']) await add({ [name]: value }, asText);
      // Prisma panics.
      for (const value of [true, null, [1]]) await add({ [name]: value }, [], REFUSED);
    }
    for (const value of [['acme'], ['acme', 1], [1], [], [null], DbNull])
      await add({ array_contains: value });
    for (const name of ['array_contains', 'array_starts_with']) await add({ [name]: 'acme' }, ['SQL']);
    await add({ string_contains: 'c', not: 'acme' });
    await add({ equals: 1, path: provider === 'postgresql' ? '$.a' : ['a'] });
    await add({ contains: 'a' });
    if (place.path) await add({});
    expect(found).toEqual([]);
  });

  test('where it differs on purpose', async () => {
    const found = [];
    for (const [column, filter, meaning] of [
      ['name', null, { in: [] }],
      // Prisma drops the second `not`.
      ['flags', { not: { not: 1 } }, 1],
      ['flags', Number.NaN, REFUSED],
      ['price', { not: Infinity }, REFUSED],
      ['meta', { equals: Number.NaN }, REFUSED],
    ])
      found.push(...(await differences(column, filter, { meaning })));
    expect(found).toEqual([]);
    for (const run of Object.values(BACK_ENDS)) {
      expect(await attempt(run({ inStock: { in: [true, false] } }))).toBe(
        await judge({ inStock: { not: null } }),
      );
      const test = provider === 'postgresql' ? { equals: 'SAW' } : { in: ['SAW', 'none'] };
      expect(await attempt(run({ name: { ...test, mode: 'insensitive' } }))).toBe('3');
    }
  });
});

test.each([false, 0])('a scope that gives %s for a text is a server error at every door', async (key) => {
  const refiners = db.refiners({ sql: true });
  const products = refiners.refiner('Product', {
    scope: () => ({ name: key }),
    definitions: (r) => ({
      grade: r.column('grade', { filter: true, facet: true }),
      flags: r.column('flags', { totals: true }),
    }),
  });
  const makers = refiners.refiner('Maker', {
    definitions: (r) => ({
      productCount: r.count('products', { sort: true }),
      namesakes: r.count('children', { where: () => ({ name: key }), sort: true }),
    }),
  });
  const builder = builderFor(db, refiners);
  builder.prismaObject('Product', { fields: (t) => ({ name: t.exposeString('name') }) });
  builder.prismaObject('Maker', {
    fields: (t) => ({
      products: t.refinedRelation('products'),
      count: t.refinedCount('products'),
      sum: t.refinedSum('products', 'flags'),
      value: t.refinedValue('productCount'),
    }),
  });
  builder.queryType({ fields: (t) => ({ makers: t.refinedField({ refiner: makers }) }) });
  const schema = builder.toSchema();

  const cause = `.name: Expected a string, but got ${key}.`;
  for (const door of [
    () => products.findMany(prisma, {}, {}),
    () => products.count(prisma, {}, {}),
    () => products.facets(prisma, {}, {}, { facets: { grade: true } }),
    () => products.facets(prisma, {}, {}, { totals: ['flags'] }),
    () => makers.findMany(prisma, { sort: [{ productCount: 'ASC' }] }, {}),
    () => makers.findMany(prisma, { sort: [{ namesakes: 'ASC' }] }, {}),
  ])
    expect(await faultOf(door)).toContain(cause);
  for (const field of ['products { name }', 'count', 'sum', 'value']) {
    const { errors } = await graphql({ schema, source: `{ makers { ${field} } }`, contextValue: {} });
    expect(errors[0].message).toContain(cause);
  }
});

test('a trailing space tells two Json texts apart, in a scope and in a definition', async () => {
  const products = db.refiners({ sql: true }).refiner('Product', {
    scope: ({ a }) => (a ? { meta: { path: provider === 'postgresql' ? ['a'] : '$.a', equals: a } } : {}),
    definitions: (r) => ({
      id: r.column('id', { facet: true }),
      a: r.json('meta', { path: ['a'], type: 'String' }),
    }),
  });
  const idWith = (a) => idOf(objects.find(({ meta }) => meta?.a === a));
  const inSql = forcedToSql(products);
  for (const a of ['acme', 'acme ']) {
    const { facets } = await products.facets(prisma, {}, { a }, { facets: { id: true } });
    expect(facets.id.buckets.map(({ value }) => Number(value))).toEqual([idWith(a)]);
  }
  for (const filter of [{ a: { eq: 'acme' } }, { a: { in: ['acme', 'none'] } }])
    expect(await idsOf(inSql.findMany(prisma, { filter }, {}))).toEqual([idWith('acme')]);
});
