import { expect, test } from 'vitest';
import { asking, idOf, times } from '../support/asking.js';
import { provider } from '../support/database.js';
import { builderFor, graphqlClient } from '../support/serve.js';
import { declareShop, openSmallShop } from '../tenants/small-shop.js';

const db = await openSmallShop();
const { prisma } = db;
const { ids } = asking(prisma);
const OWN = { scope: () => ({ tenantId: 1 }) };
const everyone = declareShop(db);
const tenant = declareShop(db, { Customer: OWN, Order: OWN, Tag: OWN, Line: { scopeFrom: 'order' } });

// Orders 101 to 900 have a line each, whose quantity is their number.
const more = times(800, (index) => index + 101);
const placedAt = new Date('2024-01-01');
await prisma.order.createMany({
  data: more.map((id) => ({ id, tenantId: 9, customerId: 2, status: 'PAID', total: id, placedAt })),
});
await prisma.line.createMany({
  data: more.map((id) => ({ id, orderId: id, productId: 1, quantity: id, price: 1 })),
});

/** Each statement's job, and the shapes of its steps. */
async function planOf(refiner, input, options = {}) {
  const { queries } = await refiner.explain(prisma, input, {}, options);
  const shapes = (choices) =>
    choices.filter(({ subject }) => subject.includes('.')).map(({ shape }) => shape);
  return queries.map(({ job, operation, choices = [] }) => [job ?? operation, ...shapes(choices)].join(' '));
}

test('a tenant’s request reads no whole table', async () => {
  const viaCustomer = { filter: { customer: { spent: { gt: 1 } } } };
  expect(await planOf(tenant.orders, viaCustomer)).toEqual(['page reachedSet perRow', 'findMany']);
  expect(await planOf(tenant.lines, {})).toEqual(['sample', 'page driver', 'findMany']);
});

test('a sample tells whether a plain filter leaves few rows', async () => {
  const sorted = (total) => planOf(everyone.orders, { filter: { total }, sort: [{ quantity: 'DESC' }] });
  expect(await sorted({ lt: 25 })).toEqual(['sample', 'page perRow', 'findMany']);
  expect(await sorted({ gt: 5 })).toEqual(['sample', 'page groups', 'findMany']);
});

test.each([
  ['the first rows', { gt: 3 }, [4, 101], ['trial perRow']],
  [
    'a few of the first rows',
    { notBetween: { from: 2, to: 200 } },
    [1, 201],
    ['trial perRow', 'trial perRow'],
  ],
  ['many later rows', { gt: 300 }, [301, 302], ['trial perRow', 'groups groups', 'page groups']],
  ['few rows', { gt: 898 }, [899, 900], ['trial perRow', 'groups groups', 'page perRow']],
  ['no row', { gt: 900 }, [], ['trial perRow', 'groups groups']],
])('a filter by an aggregate that %s pass', async (_, quantity, expected, statements) => {
  const input = { filter: { quantity }, limit: 20 };
  expect((await ids(everyone.orders, input)).slice(0, 2)).toEqual(expected);
  const plan = (await planOf(everyone.orders, input, { method: 'findMany' })).filter(
    (job) => job !== 'findMany',
  );
  const isDirect = provider === 'mysql' && statements.includes('groups groups');
  expect(plan).toEqual(isDirect ? ['trial perRow', 'page groups'] : statements);
});

test('many tests of one table give the same rows in a shared pass', async () => {
  const spender = (index) => ({
    customer: { orders: { some: { total: { gt: 899 + 7 - index } } } },
    total: { lt: 102 },
  });
  const bySums = times(8, (index) => ({ quantity: { eq: 300 + index }, total: { gt: 305 } }));
  expect(await ids(everyone.orders, { filter: { or: [...times(8, spender), ...bySums] } })).toEqual([
    3, 101, 306, 307,
  ]);
});

test.each([true, false])('a filter may ask for 64 tags, with SQL %s', async (sql) => {
  const names = times(64, (index) => `tag ${index}`);
  const tags = names.map((name, index) => ({
    where: { id: index + 1 },
    create: { id: index + 1, tenantId: 1, name },
  }));
  await prisma.order.update({ where: { id: 1 }, data: { tags: { connectOrCreate: tags } } });
  await prisma.order.update({
    where: { id: 3 },
    data: { tags: { connect: tags.slice(0, -1).map(({ where }) => where) } },
  });
  const orders = sql
    ? everyone.orders
    : db.refiners().refiner('Order', { definitions: (r) => ({ allTags: r.hasAll('tags.name') }) });
  expect(await ids(orders, { filter: { allTags: names } })).toEqual([1]);
  if (sql)
    expect(await ids(orders, { filter: { allTags: names }, sort: [{ quantity: 'ASC' }] })).toEqual([1]);
});

test('each statement starts with its refiner and its job, whatever the caller sent', async () => {
  const input = { filter: { customer: { name: { neq: '*/ job:x' } } }, sort: [{ quantity: 'DESC' }] };
  const sent = await db.queriesOf(async () => {
    await tenant.orders.paginate(prisma, input, {});
    await tenant.orders.facets(prisma, input, {}, { facets: { tenant: true } });
    await tenant.lines.findMany(prisma, {}, {});
  });
  expect(sent.flatMap(({ query }) => /^\/\*.*?\*\//.exec(query) ?? [])).toEqual([
    '/* refiner:Order job:page */',
    '/* refiner:Order job:facet */',
    '/* refiner:Line job:sample */',
    '/* refiner:Line job:page */',
  ]);
});

// Last, since libsql keeps a read lock after an `EXPLAIN`.
test('`explain` gives the back end, its reason and each query', async () => {
  const plain = await everyone.orders.explain(
    prisma,
    { filter: { total: { gt: 15 } } },
    {},
    { method: 'count' },
  );
  expect(plain).toMatchObject({
    backends: [{ shape: 'prisma', reason: 'prismaServes' }],
    queries: [
      { backend: 'prisma', model: 'Order', operation: 'count', args: { where: { total: { gt: 15 } } } },
    ],
  });

  const { backends, queries } = await tenant.orders.explain(
    prisma,
    { sort: [{ quantity: 'DESC' }] },
    {},
    { databasePlans: true },
  );
  expect(backends).toMatchObject([{ shape: 'sql', reason: 'sortBeyondPrisma' }]);
  const [{ sql, parameters, databasePlan, choices }] = queries;
  expect(choices).toMatchObject([{ subject: 'sum of Order.lines', shape: 'perRow', reason: 'fewRows' }]);
  expect(await prisma.$queryRawUnsafe(sql, ...parameters)).toHaveLength(3);
  expect(databasePlan).toMatch(/Line_orderId_idx|Scan/);
});

test('a nested list names its parents’ tenant only if they all have it', async () => {
  const builder = builderFor(db, tenant.refiners);
  builder.prismaObject('Order', { fields: (t) => ({ id: t.exposeInt('id') }) });
  builder.prismaObject('Customer', { fields: (t) => ({ orders: t.refinedRelation('orders') }) });
  builder.queryType({
    fields: (t) => ({
      customers: t.prismaField({
        type: ['Customer'],
        args: { among: t.arg.intList() },
        resolve: (query, _, { among }) =>
          prisma.customer.findMany({ ...query, where: { id: { in: among } }, orderBy: { id: 'asc' } }),
      }),
    }),
  });
  const graphql = graphqlClient(builder.toSchema());
  async function ordersOf(among) {
    let answer = {};
    const sent = await db.queriesOf(async () => {
      answer = await graphql(`{ customers(among: [${among}]) { orders { id } } }`);
    });
    const { query } = sent.find((one) => one.query.includes('job:children'));
    return [answer.data.customers.flatMap(({ orders }) => orders.map(idOf)), /t0\.\WtenantId/.test(query)];
  }
  expect(await ordersOf([1, 3])).toEqual([[1, 4], provider === 'postgresql']);
  // Customer 2 is another tenant's, and has an order of this one.
  expect(await ordersOf([1, 2])).toEqual([[1, 3], false]);
});
