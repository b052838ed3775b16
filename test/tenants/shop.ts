import { sql } from 'pothos-plugin-refiner/core';
import { builderFor } from '../support/serve.js';
import { COUNTRIES, NAMES, PRICES, STATUSES, TOTALS } from './rows.js';

// One description of the shop's API. The refiners, the GraphQL schema and the random operations all follow from it.

const text = (operands, more = {}) => ({ family: 'text', operands, facet: true, ...more });
const number = (operands, more = {}) => ({ family: 'ordered', operands, ...more });
const date = (more = {}) => ({ family: 'ordered', operands: ['2024', '2024-02', '2024-01-15'], ...more });
const id = number([1, 3, 6, 20]);
const count = (path, more = {}) => number([0, 1, 2, 4], { fn: 'count', path, facet: true, ...more });
const sum = (path, operands, more = {}) => number(operands, { fn: 'sum', path, ...more });
const AMOUNT = { type: 'Decimal', sql: (c) => sql`${c.price} * ${c.quantity}` };
const nullable = true;
const totals = true;

/**
 * `values` are columns, or with `fn` aggregates. `fromProducts` marks what reaches lines without passing their order,
 * and so shows every tenant's unless lines take their scope from it. `takes` is the model whose filter is the argument.
 */
const MODELS = {
  Customer: {
    values: {
      id,
      name: text(NAMES),
      country: text(COUNTRIES, { nullable }),
      orderCount: count('orders', { totals }),
      paidCount: count('orders', { where: { status: 'PAID' } }),
      saleCount: count('sales'),
      tagCount: count('orders.tags'),
      sellerCount: count('orders.seller'),
      productCount: count('orders.lines.product'),
      spent: sum('orders.total', [0, 20, 60], { totals }),
      units: sum('orders.lines.quantity', [0, 4, 10]),
      revenue: sum('orders.lines', ['0', '8', '30'], {
        totals,
        takes: 'Order',
        options: { ...AMOUNT, argument: 'orders' },
      }),
      statusCount: count('orders.status', {
        facet: { edges: [1, 2] },
        takes: 'Order',
        options: { distinct: true, argument: 'orders' },
      }),
      spentLessOrders: number([0, 18, 57], {
        fn: 'computed',
        totals,
        holds: (r) => sql`${r.sum('orders.total')} - ${r.count('orders')}`,
      }),
      meanTotal: number([10, 20, 15], { fn: 'avg', path: 'orders.total', nullable }),
      lastOrderAt: date({ fn: 'max', path: 'orders.placedAt', nullable }),
    },
    toMany: { orders: { model: 'Order' }, sales: { model: 'Order' } },
    hasAll: { allStatuses: { path: 'orders.status', operands: STATUSES } },
  },
  Order: {
    values: {
      id,
      status: { family: 'discrete', operands: STATUSES, facet: true },
      total: number(TOTALS, { facet: { edges: [10, 30] }, totals }),
      placedAt: date({ facet: 'period' }),
      lineCount: count('lines', { totals }),
      tagCount: count('tags', { takes: 'Tag', options: { argument: 'tags' } }),
      siblings: count('customer.orders'),
      neighbours: count('tags.orders'),
      alsoBought: count('lines.product.lines', { fromProducts: true }),
      amount: sum('lines.price', ['0', '4', '11.5'], { totals }),
      cheapest: number(PRICES, { fn: 'min', path: 'lines.price', nullable }),
      firstTag: text(NAMES, { fn: 'min', path: 'tags.name', nullable }),
    },
    toOne: {
      customer: { model: 'Customer', facet: 'country' },
      seller: { model: 'Customer', facet: 'name' },
    },
    toMany: {
      lines: { model: 'Line' },
      tags: { model: 'Tag', facet: 'name' },
      products: { model: 'Product', path: 'lines.product', facet: 'name' },
    },
    hasAll: {
      allTags: { path: 'tags.name', operands: NAMES },
      allProducts: { path: 'lines.product.name', operands: NAMES },
    },
  },
  Line: {
    fromProducts: true,
    values: {
      id,
      quantity: number([1, 2, 3], { facet: true, totals }),
      price: number(PRICES, { facet: 'range', totals }),
      tagCount: count('order.tags'),
    },
    toOne: { order: { model: 'Order', facet: 'status' }, product: { model: 'Product', facet: 'name' } },
  },
  Product: {
    values: {
      id: { ...id, totals },
      name: text(NAMES),
      orderCount: count('lines.order', { totals }),
      buyerCount: count('lines.order.customer'),
      sold: sum('lines.quantity', [0, 10, 16], { fromProducts: true }),
    },
    toMany: {
      lines: { model: 'Line', fromProducts: true },
      orders: { model: 'Order', path: 'lines.order', facet: 'status' },
    },
  },
  Tag: {
    values: {
      id: { ...id, totals },
      name: text(NAMES),
      orderCount: count('orders', { totals }),
      buyerCount: count('orders.customer'),
      revenue: sum('orders.total', [0, 50, 120]),
      units: sum('orders.lines.quantity', [0, 15, 30]),
    },
    toMany: { orders: { model: 'Order', facet: 'status' } },
  },
};

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));

/** The description, with each kind as a list of its named members. */
export function describeShop({ linesHaveScope }) {
  const isSafe = ({ fromProducts }) => linesHaveScope || !fromProducts;
  const listed = (record = {}) =>
    Object.entries(record)
      .map(([name, member]) => ({ name, path: name, ...member }))
      .filter(isSafe);
  return mapValues(MODELS, (model) => ({
    isRoot: isSafe(model),
    values: listed(model.values),
    toOne: listed(model.toOne),
    toMany: listed(model.toMany),
    hasAll: listed(model.hasAll),
  }));
}

/** The columns that a nested field sums. */
export const summed = ({ values }) => values.filter((value) => value.totals && !value.fn);

function definitionsOf({ values, toOne, toMany, hasAll }, r) {
  const both = { filter: true, sort: true };
  const given = (options) => Object.fromEntries(Object.entries(options).filter(([, value]) => value));
  return Object.fromEntries([
    ...values.map(({ name, fn = 'column', path, facet, totals, where, holds, options }) => {
      const all = given({ ...both, facet: facet === 'period' || facet, totals, where, ...options });
      const expression = holds?.(r);
      return [
        name,
        holds
          ? r.computed({ ...all, type: 'Int', nullable: false, sql: () => expression })
          : r[fn](path, all),
      ];
    }),
    ...[...toOne, ...toMany].map(({ name, path, facet }) => [
      name,
      r.relation(path, given({ ...both, facet: facet && { value: facet } })),
    ]),
    ...hasAll.map(({ name, path }) => [name, r.hasAll(path)]),
  ]);
}

function fieldsOf({ values, toOne, toMany }, shop, t) {
  return Object.fromEntries([
    ['id', t.exposeInt('id')],
    ...values.filter(({ fn }) => fn).map(({ name }) => [name, t.refinedValue(name)]),
    ...toOne.map(({ name }) => [name, t.refinedRelation(name, { nullable: true })]),
    ...toMany.flatMap(({ name, path, model }) => [
      [name, t.refinedRelation(path)],
      [`${name}Connection`, t.refinedRelatedConnection(path)],
      [`${name}Count`, t.refinedCount(path)],
      ...summed(shop[model]).map((column) => [`${name}_${column.name}`, t.refinedSum(path, column.name)]),
    ]),
  ]);
}

/** `options` are each model's own, such as its scope. The context holds the request's client, as `prisma`. */
export function shopSchema(db, shop, options = {}) {
  const refiners = db.refiners({ sql: true });
  const builder = builderFor({ ...db, prisma: (context) => context.prisma }, refiners);
  builder.queryType({});
  for (const [name, model] of Object.entries(shop)) {
    const refiner = refiners.refiner(name, { ...options[name], definitions: (r) => definitionsOf(model, r) });
    builder.prismaObject(name, { fields: (t) => fieldsOf(model, shop, t) });
    builder.queryFields((t) => ({
      [`all${name}`]: t.refinedField({ refiner }),
      [`all${name}Connection`]: t.refinedConnection({ refiner }),
    }));
  }
  return builder.toSchema();
}
