import { describe, expect, test } from 'vitest';
import { asking, refusalOf } from '../support/asking.js';
import { builderFor, graphqlClient } from '../support/serve.js';
import { both, declareShop, openSmallShop } from '../tenants/small-shop.js';

const db = await openSmallShop();
const { prisma } = db;
const { ids, walk } = asking(prisma);
const isAdmin = (context) => context.isAdmin === true;
const OWN = { scope: () => ({ tenantId: 1 }) };

test.each([true, false])('two relations may share a name, with SQL %s', async (sql) => {
  await prisma.person.upsert({
    where: { id: 1 },
    update: {},
    create: { id: 1, docs: { create: { id: 1, title: 'a' } } },
  });
  await prisma.team.upsert({
    where: { id: 1 },
    update: {},
    create: { id: 1, docs: { create: { id: 2, title: 'b' } } },
  });
  const refiners = db.refiners({ sql });
  const builder = builderFor(db, refiners);
  refiners.refiner('Doc', {});
  builder.prismaObject('Doc', { fields: (t) => ({ id: t.exposeInt('id') }) });
  const lists = ['Person', 'Team'].map((model) => {
    builder.prismaObject(model, { fields: (t) => ({ docs: t.refinedRelation('docs') }) });
    return [model, refiners.refiner(model, {})];
  });
  builder.queryType({
    fields: (t) => Object.fromEntries(lists.map(([name, refiner]) => [name, t.refinedField({ refiner })])),
  });
  const { data } = await graphqlClient(builder.toSchema())('{ Person { docs { id } } Team { docs { id } } }');
  expect(data).toEqual({ Person: [{ docs: [{ id: 1 }] }], Team: [{ docs: [{ id: 2 }] }] });
});

test('a related column’s guard holds for its facet, with `ignoreCase` too', async () => {
  const { orders } = declareShop(db, {
    Customer: { definitions: (r) => ({ name: r.column('name', { ...both, authorize: isAdmin }) }) },
    Order: { definitions: (r) => ({ buyer: r.column('customer.name', { facet: true, ignoreCase: true }) }) },
  });
  const buyers = (context) => orders.facets(prisma, {}, context, { facets: { buyer: true } });
  expect((await refusalOf(() => buyers({}))).code).toBe('FORBIDDEN');
  expect((await buyers({ isAdmin: true })).facets.buyer.buckets).toHaveLength(3);
});

test('`only` holds on a way back to the model, for a picked or extended refiner too', async () => {
  const { orders } = declareShop(db);
  const input = { filter: { customer: { orders: { some: { total: { gt: 0 } } } } } };
  for (const refiner of [orders.pick('Few', ['id', 'customer']), orders.extend('More', {})])
    expect((await refusalOf(() => ids(refiner, input, {}, { only: ['id', 'customer'] }))).code).toBe(
      'FORBIDDEN',
    );
});

describe('a facet keeps what a hook forces', () => {
  const own = { tenant: { eq: 1 } };
  test.each([
    ['in a new input', (input) => ({ ...input, filter: { ...input.filter, ...own } })],
    ['in place', (input) => void Object.assign(input.filter, own)],
    [
      'only where the key is left out',
      (input) => (input.filter.tenant ? input : { filter: { id: { eq: 1 } } }),
    ],
  ])('%s', async (_, beforeCompile) => {
    const { orders } = declareShop(db, { Order: { beforeCompile } });
    const { facets } = await orders.facets(
      prisma,
      { filter: { tenant: { eq: 1 } } },
      {},
      { facets: { tenant: true } },
    );
    expect(facets.tenant.buckets.map(({ value }) => value)).toEqual([1]);
  });
});

describe('a default that the caller cannot override is a scope', () => {
  const definitions = (r) => ({
    country: r.column('country', { filter: true, default: { eq: 'fr' }, authorize: isAdmin }),
  });
  const { refiners, customers, orders } = declareShop(db, { Customer: { definitions } });
  const ADMIN = { isAdmin: true };

  test('in sorts and their cursors', async () => {
    const input = { sort: [{ customer: { name: 'ASC' } }] };
    expect(await walk(orders, input, { size: 1 })).toEqual([3, 4, 1, 2]);
    expect(await walk(orders, input, { size: 1, context: ADMIN })).toEqual([3, 1, 2, 4]);
    const { edges } = await orders.paginate(prisma, input, {});
    expect(edges.map(({ cursor }) => Buffer.from(cursor, 'base64url').toString()).join()).not.toContain(
      'ash',
    );
  });

  test('for one row, and in to-one fields', async () => {
    const builder = builderFor(db, refiners);
    builder.prismaObject('Customer', { fields: (t) => ({ id: t.exposeInt('id') }) });
    builder.prismaObject('Order', { fields: (t) => ({ customer: t.refinedRelation('customer') }) });
    builder.queryType({ fields: (t) => ({ order: t.refinedRow({ refiner: orders }) }) });
    const graphql = graphqlClient(builder.toSchema());
    const seen = async (viewer) => [
      (await graphql('{ order(id: 1) { customer { id } } }', {}, viewer)).data.order.customer,
      await customers.findUnique(prisma, { id: 1 }, viewer, { select: { id: true } }),
    ];
    expect([await seen({}), await seen(ADMIN)]).toEqual([
      [null, null],
      [{ id: 1 }, { id: 1 }],
    ]);
  });
});

describe('`scopeFrom`', () => {
  test('shows a row only where its owner, and that one’s, is visible', async () => {
    const { lines } = declareShop(db, {
      Customer: OWN,
      Order: { ...OWN, scopeFrom: 'customer' },
      Line: { scopeFrom: 'order' },
    });
    expect(await ids(lines, {})).toEqual([1, 4]);
    expect((await lines.facets(prisma, {}, {}, { totals: ['quantity'] })).totals.quantity.sum).toBe(5);
  });

  test('needs no SQL', async () => {
    const { refiner } = db.refiners();
    refiner('Order', OWN);
    expect(await ids(refiner('Line', { scopeFrom: 'order' }), {})).toEqual([1, 3, 4]);
  });

  test.each([
    ['lines', /to-one/],
    ['custmer', /Did you mean "customer"/],
    [undefined, /must name/],
    ['customer', /No refiner is declared for Customer/],
  ])('refuses %s at start-up', (scopeFrom, message) => {
    const refiners = db.refiners();
    expect(() => [refiners.refiner('Order', { scopeFrom }), refiners.verify()]).toThrow(message);
  });
});

test('two sorts over one relation both hold, and do not share cursors', async () => {
  const { refiners, orders } = declareShop(db, {
    Customer: { scope: () => ({ id: 3 }) },
    Order: { definitions: (r) => ({ anyone: r.relation('customer', { sort: true, refiner: 'Anyone' }) }) },
  });
  refiners.refiner('Customer', {
    name: 'Anyone',
    scope: () => ({}),
    definitions: (r) => ({ name: r.column('name', both) }),
  });
  const [first, second] = [{ customer: { name: 'ASC' } }, { anyone: { name: 'ASC' } }];
  expect(await walk(orders, { sort: [first, second] }, { size: 1 })).toEqual([4, 3, 1, 2]);
  const { pageInfo } = await orders.paginate(prisma, { sort: [first], first: 1 }, {});
  const refused = await refusalOf(() =>
    orders.paginate(prisma, { sort: [second], after: pageInfo.endCursor }, {}),
  );
  expect(refused.issues[0].code).toBe('INVALID_CURSOR');
});
