import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeKeyset } from '../../src/core/order/cursor.js';
import { holds, sortsBy } from '../support/arbitraries.js';
import { asking, refusalOf, times } from '../support/asking.js';
import { manyProducts, openCatalog } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const db = await openCatalog();
const { prisma } = db;
const { ids, walk } = asking(prisma);
await prisma.product.createMany({ data: manyProducts(26) });

const refiners = db.refiners();
const sorted = { except: [], sort: true };
const products = refiners.refiner('Product', {
  definitions: (r) => ({
    ...r.columns({ ...sorted, filter: true }),
    madeOn: r.column('madeOn', { sort: true, native: 'date' }),
    opensAt: r.column('opensAt', { sort: true, native: 'time' }),
    maker: r.relation('maker', { sort: true }),
  }),
});
const makers = refiners.refiner('Maker', {
  definitions: (r) => ({ ...r.columns(sorted), parent: r.relation('parent', { sort: true }) }),
});
const stock = refiners.refiner('Stock', { definitions: (r) => r.columns(sorted) });

const walksLikeTheList = (refiner, sorts, runs) =>
  holds(runs, sorts, fc.constantFrom(1, 4), fc.boolean(), async (sort, size, backward) => {
    expect(await walk(refiner, { sort }, { size, backward })).toEqual(await ids(refiner, { sort }));
  });

test.each([
  'name',
  'grade',
  'inStock',
  'weight',
  'price',
  'madeOn',
  'opensAt',
  'maker.name',
  'maker.tenant',
  'maker.parent.name',
])('a walk by %s loses no row', (path) => walksLikeTheList(products, sortsBy(path), 5));

test('a walk by several types at once loses no row', () =>
  walksLikeTheList(
    products,
    sortsBy('name', 'grade', 'inStock', 'price', 'madeOn', 'maker.tenant', 'maker.parent.name'),
    20,
  ));

test('compound and text keys break ties', async () => {
  await prisma.stock.createMany({
    data: times(12, (index) => ({ productId: 100 + (index % 4), site: `s${index % 3}`, units: index % 2 })),
  });
  await walksLikeTheList(stock, sortsBy('units', 'site'), 8);
  await walksLikeTheList(makers, sortsBy('tenant', 'parent.name'), 5);
});

test('a cursor with a true checksum is still checked against its columns', async () => {
  const sort = [{ grade: 'ASC' }, { shelf: 'ASC' }, { madeOn: 'ASC' }, { name: 'ASC' }, { price: 'ASC' }];
  const { endCursor } = (await products.paginate(prisma.product, { sort, first: 1 }, {})).pageInfo;
  const [, signature] = JSON.parse(
    atob(endCursor.replaceAll('-', '+').replaceAll('_', '/')).replace(/^\w+/, ''),
  );
  const good = ['LOW', 1, 0, 'a', '1.5', '1'];
  const read = (values) =>
    products.paginate(prisma.product, { sort, after: encodeKeyset([1, signature], values, true) }, {});
  expect((await read(good)).nodes).not.toEqual([]);

  const forged = [
    [0, 'NONE'],
    [1, 1.5],
    [1, { gt: 0 }],
    [2, 1e15],
    [3, null],
    [3, 5],
    [4, 'NaN'],
    [5, '9'.repeat(20)],
  ];
  if (provider === 'postgresql') forged.push([1, 3e9], [3, 'a\0']);
  for (const values of [good.slice(1), ...forged.map(([at, value]) => good.with(at, value))]) {
    expect((await refusalOf(() => read(values))).issues[0].code).toBe('INVALID_CURSOR');
  }
});

test.runIf(process.env.TEST_DATABASE === 'postgresql')(
  'a forged key that is no UUID is refused, though no definition says that it is one',
  async () => {
    const { endCursor } = (await makers.paginate(prisma.maker, { first: 1 }, {})).pageInfo;
    const [, signature] = JSON.parse(atob(endCursor).replace(/^\w+/, ''));
    const after = encodeKeyset([1, signature], ['zz'], false);
    expect((await refusalOf(() => makers.paginate(prisma.maker, { after }, {}))).issues[0].code).toBe(
      'INVALID_CURSOR',
    );
  },
);

test.runIf(provider === 'postgresql')(
  'a cursor on an infinite float is refused, and does not end the walk in silence',
  async () => {
    await db.sql(`UPDATE "products" SET "weight" = 'Infinity' WHERE "id" = 3`);
    expect(
      (await refusalOf(() => walk(products, { sort: [{ weight: 'DESC' }] }, { size: 1 }))).issues[0].code,
    ).toBe('INVALID_CURSOR');
  },
);

describe.skipIf(provider === 'sqlite')('timestamps with microseconds', () => {
  const precise = db.refiners();
  const exact = precise.refiner('Product', {
    definitions: (r) => ({
      ...r.columns({ ...sorted, filter: true }),
      seenAt: r.column('seenAt', { filter: true, sort: true, native: 'timestamp(6)' }),
    }),
  });
  const filter = { id: { gte: 100 } };
  // Within each millisecond, time runs against the ids.
  const scatter = async () => {
    for (let index = 0; index < 22; index++) {
      const fraction = `00${[1, 1, 2, 1, 3][index % 5]}${String(990 - index * 45).padStart(3, '0')}`;
      await db.sql(
        `UPDATE "products" SET "seenAt" = '2024-01-01 00:00:00.${fraction}' WHERE "id" = ${100 + index}`,
      );
    }
  };
  const expected = async (sort) =>
    (await exact.inMemory({ filter, sort, limit: 100 }, {}))
      .apply(await prisma.product.findMany())
      .map((row) => Number(row.id));

  test('with the option, a walk meets each row once, in order of millisecond', async () => {
    await scatter();
    await holds(
      25,
      sortsBy('seenAt', 'seenAt', 'inStock'),
      fc.constantFrom(1, 3, 8),
      fc.boolean(),
      async (sort, size, backward) => {
        expect(await walk(exact, { filter, sort }, { size, backward })).toEqual(await expected(sort));
      },
    );
    expect(await ids(exact, { filter: { seenAt: { eq: '2024-01-01T00:00:00.002Z' } } })).toEqual([
      102, 107, 112, 117,
    ]);
  });

  test('with the option, a connection on a relation and a walk from an offset lose nothing either', async () => {
    const builder = builderFor(db, precise);
    builder.prismaObject('Product', { fields: (t) => ({ id: t.int({ resolve: (row) => Number(row.id) }) }) });
    builder.prismaObject('Maker', { fields: (t) => ({ products: t.refinedRelatedConnection('products') }) });
    builder.queryType({
      fields: (t) => ({
        maker: t.prismaField({
          type: 'Maker',
          resolve: (query) => prisma.maker.findFirst({ ...query, where: { name: 'Acme' } }),
        }),
      }),
    });
    const graphql = graphqlClient(builder.toSchema());
    const query =
      'query ($after: String) { maker { products(first: 2, after: $after, sort: { seenAt: ASC }, filter: { id: { gte: 100 } }) { totalCount edges { cursor node { id } } } } }';
    const met = [];
    for (let after: string | undefined; met.length < 6; ) {
      const { totalCount, edges } = (await graphql(query, { after })).data.maker.products;
      expect([totalCount, edges.length]).toEqual([6, 2]);
      met.push(...edges.map((edge) => edge.node.id));
      after = edges[1].cursor;
    }
    expect(met).toEqual([100, 105, 110, 115, 120, 125]);

    const input = { filter, sort: [{ seenAt: 'ASC' }] };
    const start = await exact.paginate(prisma.product, { ...input, first: 3, offset: 2 }, {});
    const rest = await exact.paginate(
      prisma.product,
      { ...input, first: 100, after: start.pageInfo.endCursor },
      {},
    );
    expect([...start.nodes, ...rest.nodes].map((row) => Number(row.id))).toEqual(
      (await expected(input.sort)).slice(2),
    );
  });

  test.each(['ASC', 'DESC'])(
    'without the option, a walk %s still ends, and repeats no row',
    async (direction) => {
      for (const backward of [false, true]) {
        const met = await walk(products, { filter, sort: [{ seenAt: direction }] }, { size: 2, backward });
        expect(new Set(met).size).toBe(met.length);
      }
    },
  );

  test('with the option, deleting the cursor’s row loses nothing', async () => {
    const sort = [{ seenAt: 'DESC' }];
    const before = await expected(sort);
    await prisma.stock.deleteMany();
    expect(
      await walk(
        exact,
        { filter, sort },
        { size: 3, between: ({ id }) => prisma.product.delete({ where: { id } }) },
      ),
    ).toEqual(before);
  });
});
