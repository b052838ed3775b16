import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds, sortsBy } from '../support/arbitraries.js';
import { asking, faultOf, forcedToSql, idOf, refusalOf, times } from '../support/asking.js';
import { manyProducts, openCatalog, uuid } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const db = await openCatalog();
const { prisma } = db;
const { ids, walk } = asking(prisma);
await prisma.product.createMany({
  data: manyProducts(14).map((row, index) => ({ ...row, shelf: index % 3 || null, flags: index % 2 })),
});
// Within each millisecond, time runs against the ids.
for (let index = 0; provider !== 'sqlite' && index < 12; index++)
  await db.sql(
    `UPDATE "products" SET "seenAt" = '2024-01-01 00:00:00.00${1 + (index % 2)}${990 - index * 45}' WHERE "id" = ${100 + index}`,
  );
const ALL = (await prisma.product.findMany({ orderBy: { id: 'asc' } })).map(idOf);

function declare(options = {}) {
  const refiners = db.refiners(options);
  const makers = refiners.refiner('Maker', {
    definitions: (r) => ({
      ...r.columns({ except: [], sort: true }),
      parent: r.relation('parent', { sort: true }),
    }),
  });
  const products = refiners.refiner('Product', {
    definitions: (r) => ({
      ...r.columns({ except: [], filter: true, sort: true }),
      madeOn: r.column('madeOn', { sort: true, native: 'date' }),
      opensAt: r.column('opensAt', { sort: true, native: 'time' }),
      seenAt: r.column('seenAt', { sort: true, native: 'timestamp(6)' }),
      maker: r.relation('maker', { sort: true }),
      stock: r.relation('stock', { sort: true }),
    }),
  });
  return { refiners, makers, products };
}

const PATHS = [
  'id',
  'name',
  'grade',
  'inStock',
  'weight',
  'price',
  'shelf',
  'madeOn',
  'opensAt',
  'seenAt',
  'makerId',
  'maker.name',
  'maker.tenant',
  'maker.parent.name',
];

describe.each([
  ['Prisma', {}],
  ['Prisma and SQL', { sql: true }],
  ['SQL', { sql: true }],
])('through %s', (way, options) => {
  const { refiners, products: declared } = declare(options);
  const products = way === 'SQL' ? forcedToSql(declared) : declared;

  async function meetsEveryRowOnce(sort, size) {
    const byOffset = async (read) =>
      (await Promise.all(times(Math.ceil(ALL.length / size), (page) => read(page * size)))).flat();
    const forward = await walk(products, { sort }, { size });
    const listed = await byOffset((offset) => ids(products, { sort, limit: size, offset }));
    for (const met of [forward, listed]) expect(met.toSorted((a, b) => a - b)).toEqual(ALL);
    expect(await walk(products, { sort }, { size, backward: true })).toEqual(forward);
    expect(
      await byOffset(async (offset) =>
        (await products.paginate(prisma, { sort, first: size, offset }, {})).nodes.map(idOf),
      ),
    ).toEqual(forward);
  }

  test.each([...PATHS, 'stock.count'])(
    'numbered pages, offsets and cursors meet every row once by %s',
    (path) => holds(3, sortsBy(path), fc.constantFrom(3, 7), meetsEveryRowOnce),
  );

  test('and by several terms', () =>
    holds(
      20,
      sortsBy('name', 'inStock', 'seenAt', 'seenAt', 'maker.name', 'maker.name', 'maker.parent.name'),
      fc.constantFrom(2, 5),
      meetsEveryRowOnce,
    ));

  test.each(['ASC_NULLS_FIRST', 'ASC_NULLS_LAST', 'DESC_NULLS_FIRST', 'DESC_NULLS_LAST'])(
    '%s is honoured behind an optional relation',
    async (name) => {
      const rows = await prisma.product.findMany({ include: { maker: true } });
      for (const sort of [[{ maker: { name } }], [{ inStock: 'ASC' }, { maker: { name } }]]) {
        const expected = (await declared.inMemory({ sort, limit: 100 }, {})).apply(rows);
        expect(expected.at(name.endsWith('FIRST') ? 0 : -1).maker).toBeNull();
        expect(await ids(products, { sort })).toEqual(expected.map(idOf));
        expect(await walk(products, { sort })).toEqual(expected.map(idOf));
      }
    },
  );

  test('in a field with a resolver of its own, and in a nested one, too', async () => {
    const builder = builderFor(db, refiners);
    builder.prismaObject('Product', { fields: (t) => ({ id: t.int({ resolve: idOf }) }) });
    builder.prismaObject('Maker', { fields: (t) => ({ products: t.refinedRelation('products') }) });
    builder.queryType({
      fields: (t) => ({
        own: t.refinedField({ refiner: declared, resolve: (query) => prisma.product.findMany(query) }),
        makers: t.prismaField({
          type: ['Maker'],
          resolve: (query) => prisma.maker.findMany({ ...query, orderBy: { id: 'asc' } }),
        }),
      }),
    });
    const graphql = graphqlClient(builder.toSchema());
    for (const name of ['ASC_NULLS_FIRST', 'ASC_NULLS_LAST']) {
      const sort = [{ maker: { parent: { name } } }];
      const { data } = await graphql(
        'query ($sort: [ProductSortInput!]) { own(sort: $sort, limit: 9) { id } makers { products(sort: $sort, limit: 2) { id } } }',
        { sort },
      );
      expect(data.own.map(idOf)).toEqual(await ids(products, { sort, limit: 9 }));
      expect(data.makers[1].products.map(idOf)).toEqual(
        await ids(products, { sort, limit: 2, filter: { makerId: { eq: uuid(2) } } }),
      );
    }
  });
});

describe('with Prisma alone', () => {
  const { products } = declare();

  test('compile refuses a placement that one findMany cannot give', async () => {
    const name = provider === 'postgresql' ? 'DESC_NULLS_LAST' : 'ASC_NULLS_LAST';
    expect(
      (await refusalOf(() => products.compile({ sort: [{ maker: { name } }] }, {}))).issues[0].code,
    ).toBe('UNSUPPORTED');
  });

  test('first and last together follow Relay’s algorithm', async () => {
    const info = async (filter, first, last) =>
      (await products.paginate(prisma, { filter, first, last }, {})).pageInfo;
    expect(await info({}, 2, 3)).toMatchObject({ hasPreviousPage: true, hasNextPage: true });
    expect(await info({ id: { lte: 3 } }, 2, 3)).toMatchObject({ hasPreviousPage: false, hasNextPage: true });
    expect(await info({ id: { lte: 3 } }, 3, 2)).toMatchObject({ hasPreviousPage: true, hasNextPage: false });
  });

  test('a unique key with a column that Prisma cannot read does not make its other columns unique', async () => {
    const datamodel = structuredClone(db.datamodel);
    datamodel.datamodel.models.Product.uniqueIndexes.push({ name: null, fields: ['name', 'during'] });
    expect(
      await walk(declare({ datamodel }).products, { sort: [{ name: 'ASC' }] }, { size: 1 }),
    ).toHaveLength(ALL.length);
  });

  test('a result extension sees a sort column that the app omits', async () => {
    const extended = prisma.$extends({
      result: { product: { loud: { needs: { name: true }, compute: ({ name }) => `${name}!` } } },
    });
    const [filter, sort] = [{ id: { eq: 3 } }, [{ name: 'ASC' }]];
    for (const selection of [{ omit: { name: true } }, { select: { loud: true } }]) {
      const [row] = (await products.paginate(extended.product, { filter, sort }, {}, selection)).nodes;
      expect([row.loud, 'name' in row]).toEqual(['Saw!', false]);
    }
  });

  test.runIf(provider === 'sqlite')('dates in two spellings end a walk with an error', async () => {
    for (const id of [1, 2, 3, 4])
      await db.sql(
        `UPDATE "products" SET "madeOn" = '2024-03-05${id % 2 ? `T0${id}:00:00.000+00:00` : ` 0${id}:00:00`}' WHERE "id" = ${id}`,
      );
    const plain = db
      .refiners()
      .refiner('Product', { definitions: (r) => r.columns({ except: [], filter: true, sort: true }) });
    const input = { filter: { id: { lte: 4 } }, sort: [{ madeOn: 'DESC' }] };
    expect(await faultOf(() => walk(plain, input, { size: 1 }))).toContain("dates: 'sqlite'");
  });

  test.runIf(provider === 'mysql')('unsigned columns filter and page through their whole range', async () => {
    await db.sql('DROP TABLE "Stock"');
    await db.sql('ALTER TABLE "products" MODIFY "id" BIGINT UNSIGNED NOT NULL, MODIFY "flags" INT UNSIGNED');
    await db.sql(
      'UPDATE "products" SET "id" = 18446744073709551600 + "id", "flags" = 3000000000 WHERE "id" < 4',
    );
    const unsigned = db.refiners().refiner('Product', {
      definitions: (r) => ({
        id: r.column('id', { filter: true, native: 'unsigned' }),
        flags: r.column('flags', { filter: true, sort: true, native: 'unsigned' }),
      }),
    });
    for (const refiner of [products, unsigned])
      expect(await walk(refiner, { sort: [{ flags: 'DESC' }] }, { size: 1 })).toHaveLength(ALL.length);
    expect(
      await unsigned.count(
        prisma,
        { filter: { flags: { eq: 3_000_000_000 }, id: { gt: '18446744073709551601' } } },
        {},
      ),
    ).toBe(2);
    expect(
      (await refusalOf(() => unsigned.compile({ filter: { flags: { eq: -1 } } }, {}))).message,
    ).toContain('0 to 4294967295');
  });
});

test.runIf(process.env.TEST_DATABASE === 'postgresql')(
  'a value that its column cannot hold is blamed on whoever gave it',
  async () => {
    const refiners = db.refiners();
    const makers = refiners.refiner('Maker', {
      scope: ({ maker }) => ({ id: maker }),
      definitions: (r) => r.columns({ except: [], filter: true }),
    });
    const products = refiners.refiner('Product', {
      definitions: (r) => ({ maker: r.relation('maker', { filter: true }) }),
    });
    for (const [refiner, filter] of [
      [makers, undefined],
      [makers, { name: { eq: 'Acme' } }],
      [products, { maker: { name: { eq: 'Acme' } } }],
    ])
      expect(await faultOf(() => refiner.findMany(prisma, { filter }, { maker: '' }))).toContain('uuid');
    expect(
      (await refusalOf(() => makers.findMany(prisma, { filter: { id: { eq: 'x' } } }, { maker: uuid(1) })))
        .status,
    ).toBe(400);
  },
);

test('a datamodel that was not called for is named', () => {
  expect(() => db.refiners({ datamodel: () => db.datamodel })).toThrow(
    /`datamodel` must be what getDatamodel\(\) returns/,
  );
});
