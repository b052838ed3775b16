import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import RefinerPlugin, { sql } from 'pothos-plugin-refiner';
import type { Shop } from './database.js';

const both = { filter: true, sort: true };
const all = { ...both, facet: true, totals: true };
const amount = { type: 'Decimal', sql: (c) => sql`${c.price} * ${c.quantity}` };

/** With no `tenantId`, the viewer sees the whole shop. */
export function shopRefiners({ createRefiners }: Shop, tenantId?: number) {
  const refiners = createRefiners({ sql: true });
  const scope = () => (tenantId === undefined ? {} : { tenantId });
  const id = (r) => r.column('id', both);

  const customers = refiners.refiner('Customer', {
    scope,
    definitions: (r) => ({
      id: id(r),
      name: r.column('name', both),
      country: r.column('country', { ...both, facet: true }),
      orders: r.relation('orders', both),
      products: r.relation('orders.lines.product', { filter: true, facet: { value: 'name' } }),
      orderCount: r.count('orders', all),
      lastOrderAt: r.max('orders.placedAt', both),
      items: r.sum('orders.lines.quantity', all),
      productCount: r.count('orders.lines.product', both),
      spent: r.sum('orders.lines', { ...amount, argument: 'orders', ...both }),
    }),
  });
  const orders = refiners.refiner('Order', {
    scope,
    definitions: (r) => ({
      id: id(r),
      status: r.column('status', { ...both, facet: true }),
      total: r.column('total', { ...both, totals: true }),
      placedAt: r.column('placedAt', { ...both, facet: true }),
      customer: r.relation('customer', { ...both, facet: { value: 'id', label: 'name' } }),
      lines: r.relation('lines', both),
      products: r.relation('lines.product', { filter: true, facet: { value: 'name' } }),
      tags: r.relation('tags', { ...both, facet: { value: 'name' } }),
      allTags: r.hasAll('tags.name'),
      lineCount: r.count('lines', all),
      quantity: r.sum('lines.quantity', all),
    }),
  });
  const lines = refiners.refiner('Line', {
    scopeFrom: 'order',
    definitions: (r) => ({
      id: id(r),
      quantity: r.column('quantity', all),
      amount: r.computed({ ...amount, totals: true }),
      placedAt: r.column('order.placedAt', { filter: true, facet: true }),
      customer: r.column('order.customerId', { facet: true }),
      order: r.relation('order', { ...both, facet: { value: 'status' } }),
      product: r.relation('product', { ...both, facet: { value: 'name' } }),
    }),
  });
  const products = refiners.refiner('Product', {
    definitions: (r) => ({
      id: id(r),
      name: r.column('name', both),
      lines: r.relation('lines', both),
      sold: r.sum('lines.quantity', all),
    }),
  });
  const tags = refiners.refiner('Tag', {
    scope,
    definitions: (r) => ({
      id: id(r),
      name: r.column('name', both),
      orders: r.relation('orders', both),
      items: r.sum('orders.lines.quantity', both),
    }),
  });
  return { refiners, lists: { customers, orders, lines, products, tags } };
}

export function shopSchema(shop: Shop, tenantId?: number) {
  const { refiners, lists } = shopRefiners(shop, tenantId);
  const builder = new SchemaBuilder({
    plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],
    prisma: { client: shop.prisma, dmmf: shop.datamodel },
    refiner: { refiners },
  });
  const fields = {
    Customer: (t) => ({
      orders: t.refinedRelatedConnection('orders'),
      products: t.refinedRelation('orders.lines.product'),
      items: t.refinedValue('items'),
      productCount: t.refinedValue('productCount'),
    }),
    Order: (t) => ({
      customer: t.refinedRelation('customer'),
      lines: t.refinedRelation('lines'),
      tags: t.refinedRelation('tags'),
      quantity: t.refinedValue('quantity'),
      lineCount: t.refinedCount('lines'),
    }),
    Line: (t) => ({ product: t.refinedRelation('product') }),
    Product: (t) => ({
      lines: t.refinedRelation('lines'),
      sold: t.refinedValue('sold'),
      lineCount: t.refinedCount('lines'),
    }),
    Tag: (t) => ({ orders: t.refinedRelatedConnection('orders') }),
  };
  for (const [model, own] of Object.entries(fields))
    builder.prismaObject(model, { fields: (t) => ({ id: t.exposeInt('id'), ...own(t) }) });
  builder.queryType({
    fields: (t) =>
      Object.fromEntries(
        Object.entries(lists).map(([name, refiner]) => [name, t.refinedConnection({ refiner })]),
      ),
  });
  return builder.toSchema();
}
