import { sql } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { asking, faultOf, refusalOf, times } from '../support/asking.js';
import { database, openDatabase, provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const db = await openDatabase('typed');
const { prisma } = db;
const { ids, walk } = asking(prisma);
const all = { filter: true, sort: true, facet: true };
const TOKEN = '00000000-0000-4000-8000-000000000001';
const own = (byProvider) => byProvider[provider];
const [at, day] = [new Date('2024-03-05T10:00:00Z'), new Date('2024-03-05')];

await prisma.box.createMany({ data: times(9, (index) => ({ id: index + 1 })) });
await prisma.item.createMany({
  data: [7, 10, 3].map((qty, index) => ({
    id: index + 1,
    boxId: 1,
    qty,
    code: ['5', 'a', 'A'][index],
    kind: index === 0 ? 'SMALL' : 'LARGE',
    token: index === 0 ? TOKEN : null,
    meta: { n: qty, text: String(qty) },
    at,
    day,
    big: 2n ** 53n + BigInt(index),
  })),
});
await db.sql('UPDATE "Item" SET "the span" = "qty", "legacy" = 1');

const itemsWith = (definitions, options = {}) =>
  db.refiners({ sql: true }).refiner('Item', { scope: () => ({ boxId: 1 }), ...options, definitions });

/** The value of each of the three rows as its field shows it, and their order in a walk. */
async function valuesOf(type, write) {
  const refiners = db.refiners({ sql: true });
  const definitions = (r) => ({ value: r.computed({ type, sql: write, ...all }) });
  const items = refiners.refiner('Item', { scope: () => ({ boxId: 1 }), definitions });
  const builder = builderFor(db, refiners);
  builder.prismaObject('Item', { fields: (t) => ({ value: t.refinedValue('value') }) });
  builder.queryType({ fields: (t) => ({ items: t.refinedField({ refiner: items }) }) });
  const { data, errors } = await graphqlClient(builder.toSchema())('{ items { value } }');
  expect(errors).toBeUndefined();
  const shown = data.items.map(({ value }) => value);

  for (const value of new Set(shown)) {
    const filter = { value: value === null ? { isNull: true } : { eq: value } };
    expect(await ids(items, { filter })).toEqual([1, 2, 3].filter((id) => shown[id - 1] === value));
  }
  const { facets } = await items.facets(prisma, {}, {}, { facets: { value: true } });
  if (type !== 'Date') expect(facets.value.buckets).toHaveLength(new Set(shown).size);
  return { shown, order: await walk(items, { sort: [{ value: 'ASC' }] }, { size: 1 }) };
}

const jsonText = own({
  postgresql: (c) => sql`${c.meta}->>'text'`,
  mysql: (c) => sql`JSON_VALUE(${c.meta}, '$.text')`,
  sqlite: (c) => sql`${c.meta}->>'text'`,
});
const year = own({
  postgresql: (c) => sql`to_char(${c.at}, 'YYYY')`,
  mysql: (c) => sql`DATE_FORMAT(${c.at}, '%Y')`,
  sqlite: (c) => sql`strftime('%Y', ${c.at})`,
});
const laterDay = own({
  postgresql: (c) => sql`${c.day} + ${2}`,
  mysql: (c) => sql`${c.day} + INTERVAL ${2} DAY`,
  sqlite: (c) => sql`date(${c.day}, ${2} || ' days')`,
});
const [BY_QTY, BY_ID] = [
  [3, 1, 2],
  [1, 2, 3],
];

describe('a declared type holds in fields, filters, facets and walks', () => {
  test.each([
    [
      'bound numbers',
      'Int',
      (c) => sql`CASE ${c.qty} WHEN 10 THEN ${100} WHEN 7 THEN ${20} ELSE ${3} END`,
      [20, 100, 3],
      BY_QTY,
    ],
    ['a text from Json', 'Int', jsonText, [7, 10, 3], BY_QTY],
    ['a year as text', 'Int', year, [2024, 2024, 2024], BY_ID],
    ['a fraction', 'Int', (c) => sql`${c.qty} * ${1.1}`, [8, 11, 3], BY_QTY],
    ['a bound false', 'Boolean', () => sql`${false}`, [false, false, false], BY_ID],
    [
      'ones and zeros',
      'Boolean',
      (c) => sql`CASE WHEN ${c.qty} > 5 THEN 1 ELSE 0 END`,
      [true, true, false],
      BY_QTY,
    ],
    ['two bound numbers', 'Boolean', () => sql`${10} > ${9}`, [true, true, true], BY_ID],
    ['an enum', 'String', (c) => sql`${c.kind}`, ['SMALL', 'LARGE', 'LARGE'], [2, 3, 1]],
    ['a number', 'String', (c) => sql`${c.qty}`, ['7', '10', '3'], [2, 3, 1]],
    ['a bound fraction', 'Float', (c) => sql`${c.qty} * ${1.5}`, [10.5, 15, 4.5], BY_QTY],
    ['a bound count of days', 'Date', laterDay, times(3, () => '2024-03-07'), BY_ID],
    [
      'a long product',
      'BigInt',
      (c) => sql`${c.big} * ${2}`,
      [0n, 2n, 4n].map((more) => String(2n ** 54n + more)),
      BY_ID,
    ],
    ['0', 'Int', () => sql`0`, [0, 0, 0], BY_ID],
    ['1', 'Int', () => sql`1`, [1, 1, 1], BY_ID],
    ['NULL', 'Int', () => sql`NULL`, [null, null, null], BY_ID],
    ['a comment at the end', 'Int', (c) => sql`${c.qty} -- as it is`, [7, 10, 3], BY_QTY],
    ['columns that Prisma cannot read', 'Int', (c) => sql`${c.span} + ${c.legacy}`, [8, 11, 4], BY_QTY],
  ])('%s as %s', async (_, type, write, shown, order) => {
    expect(await valuesOf(type, write)).toEqual({ shown, order });
  });

  test('a text keeps its collation', async () => {
    const { shown } = await valuesOf('String', (c) => sql`COALESCE(${c.code}, '')`);
    expect(shown).toEqual(['5', 'a', 'A']);
  });

  test('a constant sort leaves the order of each parent’s rows to the later terms', async () => {
    const refiners = db.refiners({ sql: true });
    refiners.refiner('Item', {
      definitions: (r) => ({
        one: r.computed({ type: 'Int', sql: () => sql`1`, sort: true }),
        qty: r.column('qty', all),
      }),
    });
    const boxes = refiners.refiner('Box', {});
    const builder = builderFor(db, refiners);
    builder.prismaObject('Item', { fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.prismaObject('Box', { fields: (t) => ({ items: t.refinedRelation('items') }) });
    builder.queryType({ fields: (t) => ({ boxes: t.refinedField({ refiner: boxes }) }) });
    const { data } = await graphqlClient(builder.toSchema())(
      '{ boxes(limit: 2) { items(sort: [{ one: ASC }, { qty: ASC }], limit: 2) { id } } }',
    );
    expect(data.boxes[0].items).toEqual([{ id: 3 }, { id: 1 }]);
  });
});

describe('a bound value has its own type', () => {
  const passing = (operand, write, value) =>
    ids(
      itemsWith((r) => ({ test: r.filter({ operand, sql: write }) })),
      { filter: { test: value } },
    );

  test.each([
    ['a whole Float', 'Float', (n, c) => sql`${c.qty} / NULLIF(${n}, 0) = 3.5`, 2, [1]],
    ['a Decimal', 'Decimal', (n, c) => sql`${c.qty} * ${n} = 10.5`, '1.5', [1]],
    ['a fraction beside an Int', 'Float', (n, c) => sql`${c.qty} > ${n}`, 7.5, [2]],
    ['a text beside a uuid', 'String', (text, c) => sql`${c.token} = ${text}`, TOKEN, [1]],
    ['a text beside an enum', 'String', (text, c) => sql`${c.kind} = ${text}`, 'SMALL', [1]],
    [
      'a number beside a text',
      'Int',
      (n, c) => sql`${c.code} = ${n} OR ${c.code} IN (${n + 1}, ${n + 2})`,
      5,
      [1],
    ],
    ['a number beside Json text', 'Int', (n, c) => sql`CAST(${jsonText(c)} AS CHAR(1)) = ${n}`, 7, [1]],
    ['a date', 'DateTime', ({ gte }, c) => sql`${c.at} >= ${gte}`, '2024-03-05T10:00:00Z', BY_ID],
  ])('%s', async (_, operand, write, value, expected) => {
    expect(await passing(operand, write, value)).toEqual(expected);
  });

  test.runIf(provider === 'postgresql')('unless the SQL casts it', async () => {
    const write = (n, c) => sql`${c.at} + ${n}::interval > ${c.at} AND ${c.meta}->'n' = CAST(${n} AS jsonb)`;
    expect(await passing('Int', write, 7)).toEqual([1]);
  });
});

test
  .skipIf(provider === 'mysql')
  .each([
    ['Int', 'length("code")', (c) => sql`length(${c.code})`, 1],
    ['String', 'lower("code")', (c) => sql`lower(${c.code})`, 'a'],
    ['Int', '("big" + 1)', (c) => sql`${c.big} + 1`, 1],
    provider === 'sqlite'
      ? ['Int', `json_extract("meta", '$.n')`, (c) => sql`json_extract(${c.meta}, '$.n')`, 7]
      : ['Int', 'EXTRACT(YEAR FROM "at")', (c) => sql`EXTRACT(YEAR FROM ${c.at})`, 2024],
  ])('an index still serves the %s %s', async (type, indexed, write, eq) => {
  await db.sql(`CREATE INDEX by_value ON "Item" (${indexed})`);
  const items = db
    .refiners({ sql: true })
    .refiner('Item', { definitions: (r) => ({ value: r.computed({ type, sql: write, ...all }) }) });
  const { queries } = await items.explain(prisma, { filter: { value: { eq } } }, {}, { method: 'count' });
  const { sql: text, parameters } = queries.at(-1);
  // In a transaction, since libsql keeps a lock after an `EXPLAIN`.
  const plan = await prisma.$transaction(async (tx) => {
    if (provider === 'postgresql') await tx.$executeRawUnsafe('SET LOCAL enable_seqscan = off');
    return tx.$queryRawUnsafe(`EXPLAIN ${provider === 'sqlite' ? 'QUERY PLAN' : ''} ${text}`, ...parameters);
  });
  await db.sql('DROP INDEX by_value');
  expect(plan.map((line) => Object.values(line).at(-1)).join()).toMatch(
    /SEARCH.*by_value|by_value.*Index Cond/,
  );
});

describe('a mistake of the app is a server error that names its place', () => {
  const failing = own({
    postgresql: (c) => sql`CAST(${c.code} AS integer)`,
    mysql: (c) => sql`no_such_function(${c.code})`,
    sqlite: (c) => sql`no_such_function(${c.code})`,
  });

  test('in its SQL, also beside a caller’s values', async () => {
    const items = itemsWith((r) => ({ number: r.computed({ type: 'Int', sql: failing, ...all }) }));
    expect(await faultOf(() => ids(items, { filter: { number: { gt: 1 } } }))).toContain('"number" on Item');
  });

  test('in the size of a scope', async () => {
    const items = itemsWith(() => ({}), { scope: () => ({ id: { in: times(70_000, (id) => id) } }) });
    expect(await faultOf(() => ids(items, {}))).toMatch(/scope of refiner "Item" holds 70000 values/);
  });

  test.runIf(provider === 'postgresql')(
    'and an operand that the SQL cannot take is the caller’s',
    async () => {
      const items = itemsWith((r) => ({
        token: r.filter({ operand: 'String', sql: (text, c) => sql`${c.token} = ${text}` }),
        share: r.filter({ operand: 'Int', sql: (n, c) => sql`${c.qty} * 1000 / ${n} * ${n} * ${n} > 1` }),
      }));
      for (const filter of [{ token: 'none' }, { share: 0 }])
        expect((await refusalOf(() => ids(items, { filter }))).code).toBe('BAD_USER_INPUT');
    },
  );
});

describe('a number is the same each time', async () => {
  let id = 100;
  const fill = (boxId, column, values) =>
    prisma.item.createMany({ data: values.map((value) => ({ id: id++, boxId, [column]: value })) });
  await fill(2, 'price', ['0.10', '0.20', '0.30']);
  await fill(2, 'mass', [0.1, 0.2]);
  await fill(3, 'mass', [1, 0, 0]);
  await fill(4, 'mass', [2, 0, 0]);
  await fill(5, 'mass', [0.1 + 0.2]);
  await fill(6, 'cash', [600, 600]);
  await fill(7, 'cash', ['1.50']);
  await fill(
    8,
    'single',
    times(900, () => 19.99),
  );

  const refiners = db.refiners({ sql: true });
  const items = refiners.refiner('Item', {
    definitions: (r) => ({
      box: r.column('boxId', { filter: true }),
      kind: r.column('kind', all),
      single: r.column('single', { totals: true }),
      price: r.column('price', all),
      cash: r.column('cash', { filter: true }),
    }),
  });
  const boxes = refiners.refiner('Box', {
    definitions: (r) => ({
      meanPrice: r.avg('items.price', all),
      mass: r.sum('items.mass', all),
      meanMass: r.avg('items.mass', all),
      big: r.sum('items.big', all),
    }),
  });

  test('sums and means are those of the decimals', async () => {
    const found = (filter) => ids(boxes, { filter });
    expect([await found({ meanPrice: { eq: 0.2 } }), await found({ mass: { eq: 0.3 } })]).toEqual([[2], [2]]);
    expect([await found({ mass: { eq: 0.1 + 0.2 } }), await found({ meanMass: { eq: 1 / 3 } })]).toEqual([
      [5],
      [3],
    ]);
  });

  test('totals of single floats, whatever else is asked', async () => {
    for (const facets of [{}, { kind: true }]) {
      const { totals } = await items.facets(prisma, {}, {}, { facets, totals: ['single'] });
      expect(totals.single).toEqual({ sum: 17991, avg: 19.99, min: 19.99, max: 19.99 });
    }
  });

  test('a walk by a mean, whatever the session prints of a float', async () => {
    const order = await prisma.$transaction(async (tx) => {
      if (provider === 'postgresql') await tx.$executeRawUnsafe('SET LOCAL extra_float_digits = 0');
      return asking(tx).walk(
        boxes,
        { filter: { meanMass: { gt: 0 } }, sort: [{ meanMass: 'ASC' }] },
        { size: 1 },
      );
    });
    expect(order).toEqual([2, 5, 3, 4]);
  });

  test.skipIf(provider === 'sqlite')('a walk by numbers wider than any column', async () => {
    await fill(8, 'big', [2n ** 63n - 1n, 2n ** 63n - 1n]);
    await fill(9, 'big', [2n ** 63n - 1n, 2n ** 63n - 2n]);
    expect((await walk(boxes, { sort: [{ big: 'DESC' }] }, { size: 1 })).slice(0, 3)).toEqual([8, 9, 1]);
    const first = id;
    await fill(
      9,
      'price',
      ['2', '1', '3'].map((last) => `${'9'.repeat(40)}${last}`),
    );
    const filter = { box: { eq: 9 }, price: { gt: 0 } };
    expect(await walk(items, { filter, sort: [{ price: 'ASC' }] }, { size: 1 })).toEqual([
      first + 1,
      first,
      first + 2,
    ]);
  });

  test.skipIf(database === 'pglite')('money is summed, and an operand is not rounded to it', async () => {
    const builder = builderFor(db, refiners);
    builder.prismaObject('Item', { fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.prismaObject('Box', { fields: (t) => ({ cash: t.refinedSum('items', 'cash') }) });
    builder.queryType({ fields: (t) => ({ box: t.refinedRow({ refiner: boxes }) }) });
    expect(await graphqlClient(builder.toSchema())('{ box(id: 6) { cash } }')).toEqual({
      data: { box: { cash: '1200' } },
    });
    const count = (cash) => items.count(prisma, { filter: { box: { eq: 7 }, cash } }, {});
    const tests = [
      { eq: '1.504' },
      { in: ['1.504', '1.499'] },
      { gte: '1.504' },
      { lt: '1.504' },
      { gt: '1.499' },
      { eq: '1.500' },
    ];
    expect(await Promise.all(tests.map(count))).toEqual([0, 0, 0, 1, 1, 1]);
  });
});
