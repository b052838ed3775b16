// Values that are built from values, and values that take an argument.
import { sql } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { asking, faultOf, refusalOf } from '../support/asking.js';
import { openDatabase, provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';
import { both, declareShop, openSmallShop } from '../tenants/small-shop.js';

const db = await openSmallShop();
const { prisma } = db;
const { ids, walk } = asking(prisma);
const isAdmin = (context) => context.isAdmin === true;
const OWN = { scope: () => ({ tenantId: 1 }) };

// Of tenant 1, customer 1 has orders 1 and 5, and customer 3 has order 4.
await prisma.order.create({
  data: { id: 5, tenantId: 1, customerId: 1, status: 'OPEN', total: 10, placedAt: new Date('2025-02-01') },
});
await prisma.line.createMany({
  data: [
    { id: 5, orderId: 5, productId: 1, quantity: 3, price: '0.10' },
    { id: 6, orderId: 5, productId: 1, quantity: 1, price: '19.99' },
  ],
});

const amount = {
  type: 'Decimal',
  sql: (c) => sql`${c.price} * ${c.quantity}`,
  compute: (line) => line.price.times(line.quantity),
};

function shop(more = () => ({}), options = {}) {
  return declareShop(db, {
    Customer: {
      ...OWN,
      ...options,
      definitions(r) {
        const revenue = r.sum('orders.lines', { ...amount, argument: 'orders', ...both, totals: true });
        const orderCount = r.count('orders', { argument: 'orders', ...both, facet: true });
        return {
          revenue,
          orderCount,
          totals: r.count('orders.total', { distinct: true, ...both }),
          dearest: r.max('orders.lines', { ...amount, ...both }),
          meanLine: r.avg('orders.lines', { ...amount, ...both }),
          perOrder: r.computed({
            type: 'Float',
            sql: () => sql`${revenue} / NULLIF(${orderCount}, 0)`,
            ...both,
          }),
          gap: r.computed({
            type: 'Int',
            argument: { fields: { to: 'Int' } },
            requiresArgument: true,
            sql: (c, _, { to }) => sql`abs(${c.id} - ${to})`,
            compute: (row, _, { to }) => Math.abs(row.id - to),
            ...both,
          }),
          ...more(r, { revenue, orderCount }),
        };
      },
    },
    Order: {
      ...OWN,
      definitions: (r) => ({
        placedAt: r.column('placedAt', both),
        status: r.column('status', { filter: true, authorize: isAdmin }),
        buyer: r.computed({ type: 'String', sql: () => sql`upper(${r.column('customer.name')})`, ...both }),
      }),
    },
  });
}

const { refiners, customers, orders } = shop();
const IN_2024 = { placedAt: { eq: '2024' } };

async function shown(refiner, values, input = {}, context = {}) {
  const rows = await refiner.findMany(prisma, input, context, { values, select: { tenantId: true } });
  return rows.map(({ tenantId, ...own }) => Object.values(own).map((value) => value && String(value)));
}

describe('values are built from values', () => {
  test('each under its own scopes', async () => {
    expect(await shown(customers, ['revenue', 'totals', 'dearest', 'meanLine', 'perOrder'])).toEqual([
      ['21.29', '1', '19.99', String(2129 / 300), '10.645'],
      ['4', '1', '4', '4', '4'],
    ]);
    expect(await shown(orders, ['buyer'])).toEqual([['ASH'], [null], ['ELM'], ['ASH']]);
  });

  test('in filters, walks and through relations', async () => {
    expect(await ids(customers, { filter: { perOrder: { gt: 5 }, revenue: { eq: '21.29' } } })).toEqual([1]);
    expect(await walk(customers, { sort: [{ perOrder: 'ASC' }] }, { size: 1 })).toEqual([3, 1]);
    expect(await walk(orders, { sort: [{ customer: { perOrder: 'DESC' } }] }, { size: 1 })).toEqual([
      5, 1, 4, 3,
    ]);
    expect(await ids(orders, { filter: { not: { customer: { perOrder: { gt: 5 } } } } })).toEqual([3, 4]);
  });

  test('in an SQL filter, and in a default that binds a sort', async () => {
    const loyal = (r, { orderCount }) => ({
      loyal: r.filter({
        operand: 'Int',
        sql: (least) => sql`${orderCount} >= ${least}`,
        default: 2,
        authorize: isAdmin,
      }),
    });
    const own = shop(loyal);
    expect(await ids(own.customers, {})).toEqual([1]);
    expect(await ids(own.orders, { sort: [{ customer: { name: 'DESC' } }] })).toEqual([5, 1, 4, 3]);
  });

  test.each([
    ['at once', (secret) => () => sql`${secret} + 1`],
    ['only by a request', (secret) => async () => sql`${secret} + 1`],
  ])('and a held value’s guard holds, if it is seen %s', async (_, write) => {
    const own = shop((r) => ({
      next: r.computed({ type: 'Int', sql: write(r.count('orders', { authorize: isAdmin })), ...both }),
    })).customers;
    for (const ask of [
      () => ids(own, { filter: { next: { gt: 0 } } }),
      () => ids(own, { sort: [{ next: 'ASC' }] }),
      () => shown(own, ['next']),
    ])
      expect((await refusalOf(ask)).code).toBe('FORBIDDEN');
    expect(await shown(own, ['next'], {}, { isAdmin: true })).toEqual([['3'], ['2']]);
  });

  test('every method that reads rows gives them', async () => {
    const options = { values: ['orderCount'], select: { name: true } };
    const expected = [
      { name: 'ash', orderCount: 2 },
      { name: 'elm', orderCount: 1 },
    ];
    const iterated = [];
    for await (const row of customers.iterate(prisma, {}, {}, options)) iterated.push(row);
    expect([iterated, (await customers.paginate(prisma, {}, {}, options)).nodes]).toEqual([
      expected,
      expected,
    ]);
    const using = { orderCount: IN_2024 };
    expect(await customers.findUnique(prisma, { id: 1 }, {}, { ...options, using })).toEqual({
      name: 'ash',
      orderCount: 1,
    });
    expect(await faultOf(() => shown(customers, ['name']))).toMatch(
      /Unknown aggregate or computed value "name"/,
    );
  });

  test.each([
    [(r) => r.sum('orders.lines', { sql: amount.sql }), /Unknown type/],
    [(r) => r.sum('orders.total', { type: 'Int' }), /has none/],
    [(r) => r.sum('orders.total', { argument: 'lines' }), /must name a step/],
    [(r) => r.computed({ type: 'Int', sql: () => sql`${r.exists('orders')}` }), /may hold only/],
    [(r) => r.computed({ type: 'Int', sql: () => sql`${r.count('ordres')}` }), /Did you mean "orders"/],
  ])('a wrong one is a start-up error', (define, message) => {
    expect(() => shop((r) => ({ wrong: define(r) }))).toThrow(message);
  });
});

describe('an argument', () => {
  const using = { revenue: IN_2024, orderCount: IN_2024 };

  test('holds in the filter, the sort, facets and totals', async () => {
    expect(await ids(customers, { using, filter: { not: { or: [{ revenue: { gt: 2 } }] } } })).toEqual([1]);
    expect(await walk(customers, { using, sort: [{ revenue: 'DESC' }] }, { size: 1 })).toEqual([3, 1]);
    const { facets, totals } = await customers.facets(
      prisma,
      { using },
      {},
      { facets: { orderCount: true }, totals: ['revenue'] },
    );
    expect([facets.orderCount.buckets, String(totals.revenue.sum)]).toEqual([[{ value: 1, count: 2 }], '5']);
  });

  test('does not reach a related row’s value, a held one, or the server’s filter', async () => {
    const rich = { revenue: { gt: 20 } };
    expect(
      await ids(customers, { using, filter: { orders: { some: { customer: rich } }, revenue: { lt: 2 } } }),
    ).toEqual([1]);
    expect(await shown(customers, ['revenue', 'perOrder'], { using, limit: 1 })).toEqual([['1', '10.645']]);
    expect(await ids(customers, { using }, {}, { filter: rich })).toEqual([1]);
    const bound = shop((r) => ({
      few: r.count('orders', { argument: 'orders', filter: true, default: { lt: 2 } }),
    })).customers;
    expect(await ids(bound, { using: { few: IN_2024 } }, {}, { only: ['few'] })).toEqual([3]);
  });

  test('may be an operand, and may be required', async () => {
    expect(await ids(customers, { using: { gap: { to: 9 } }, sort: [{ gap: 'ASC' }] })).toEqual([3, 1]);
    for (const ask of [
      () => ids(customers, { sort: [{ gap: 'ASC' }] }),
      () => ids(customers, { using: { gap: {} } }),
      () =>
        ids(customers, {
          using: { gap: { to: 1 } },
          filter: { orders: { some: { customer: { gap: { eq: 0 } } } } },
        }),
    ])
      expect((await refusalOf(ask)).issues[0].code).toBe('REQUIRED');
  });

  test('is checked, guarded and limited as a filter through its relation is', async () => {
    const codeOf = async (refiner, input, options) =>
      (await refusalOf(() => ids(refiner, input, {}, options))).issues[0].code;
    const guarded = shop((r) => ({
      orders: r.relation('orders', { filter: true, authorize: isAdmin }),
    })).customers;
    const limited = shop(undefined, { limits: { maxHops: 1, maxScans: 2 } }).customers;
    expect([
      await codeOf(customers, { using: { name: {} } }),
      await codeOf(customers, { using: { revenue: { nope: 1 } } }),
      await codeOf(customers, { using: { revenue: { status: { eq: 'OPEN' } } } }),
      await codeOf(customers, { using }, { only: ['name'] }),
      await codeOf(guarded, { using }),
      await codeOf(limited, { using: { revenue: { customer: {} } } }),
      await codeOf(limited, {
        using: { revenue: {} },
        filter: { revenue: { gt: 1 } },
        sort: [{ revenue: 'ASC' }],
      }),
    ]).toEqual([
      'UNKNOWN_NAME',
      'UNKNOWN_NAME',
      'FORBIDDEN',
      'FORBIDDEN',
      'FORBIDDEN',
      'LIMIT_EXCEEDED',
      'LIMIT_EXCEEDED',
    ]);
  });

  test('holds in memory', async () => {
    const objects = await prisma.customer.findMany({ include: { orders: { include: { lines: true } } } });
    const input = {
      using: { ...using, gap: { to: 0 } },
      filter: { totals: { eq: 1 }, gap: { gt: 0 } },
      sort: [{ revenue: 'DESC' }],
    };
    expect((await customers.inMemory(input, {})).apply(objects).map(({ id }) => id)).toEqual([3, 1]);
  });

  test('is a field’s own in GraphQL', async () => {
    const builder = builderFor(db, refiners);
    builder.prismaObject('Customer', {
      fields: (t) => ({ revenue: t.refinedValue('revenue'), gap: t.refinedValue('gap') }),
    });
    builder.prismaObject('Order', { fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.queryType({
      fields: (t) => ({
        customers: t.refinedField({ refiner: customers }),
        orders: t.refinedField({ refiner: orders }),
      }),
    });
    const schema = builder.toSchema();
    const graphql = graphqlClient(schema);
    const source = `query ($period: OrderFilterInput) {
      customers(using: { revenue: $period }, sort: { revenue: DESC }) { all: revenue, revenue(using: $period), gap(using: { to: 2 }) } }`;
    expect((await graphql(source, { period: IN_2024 })).data.customers).toEqual([
      { all: '4', revenue: '4', gap: 1 },
      { all: '21.29', revenue: '1', gap: 1 },
    ]);
    expect((await graphql(source, { period: { status: { eq: 'OPEN' } } })).errors[0].extensions.code).toBe(
      'FORBIDDEN',
    );
    expect((await graphql('{ customers { gap } }')).errors[0].extensions.issues[0].code).toBe('REQUIRED');
    expect(
      schema
        .getQueryType()
        .getFields()
        .orders.args.map(({ name }) => name),
    ).not.toContain('using');
  });

  test.runIf(provider === 'postgresql')(
    'that the app’s SQL cannot take is the caller’s mistake',
    async () => {
      const own = shop((r) => ({
        share: r.computed({
          type: 'Int',
          argument: 'Int',
          sql: (c, _, n = 1) => sql`${c.id} / ${n}`,
          ...both,
        }),
      })).customers;
      await refusalOf(() => ids(own, { using: { share: 0 }, sort: [{ share: 'ASC' }] }));
      expect((await refusalOf(() => shown(own, ['share'], { using: { share: 0 } }))).status).toBe(400);
    },
  );
});

const typed = await openDatabase('typed');

test('a Json path sorts, pages, and has facets and totals', async () => {
  const metas = [
    { n: 10, s: 'b', b: true },
    { n: 9, s: 'a', b: false },
    { n: '7', s: 1 },
    { n: 9, s: 'a ' },
    {},
  ];
  await typed.prisma.item.createMany({ data: metas.map((meta, index) => ({ id: index + 1, meta })) });
  const all = { sort: true, facet: true };
  const items = typed.refiners({ sql: true }).refiner('Item', {
    definitions: (r) => ({
      n: r.json('meta', { path: ['n'], type: 'Int', ...all, totals: true }),
      s: r.json('meta', { path: ['s'], type: 'String', ...all }),
      b: r.json('meta', { path: ['b'], type: 'Boolean', ...all }),
    }),
  });
  const walked = (...sort) => asking(typed.prisma).walk(items, { sort }, { size: 1 });
  expect(await walked({ n: 'ASC' }, { s: 'DESC' })).toEqual([4, 2, 1, 5, 3]);
  expect(await walked({ b: 'ASC' })).toEqual([2, 1, 3, 4, 5]);
  const { facets, totals } = await items.facets(
    typed.prisma,
    {},
    {},
    { facets: { n: true, s: true }, totals: ['n'] },
  );
  expect(facets.n.buckets).toEqual([
    { value: 9, count: 2 },
    { value: null, count: 2 },
    { value: 10, count: 1 },
  ]);
  expect([facets.s.buckets.map(({ value }) => value), totals.n.sum]).toEqual([['a ', null, 'a', 'b'], 28]);
});
