import { openDatabase } from '../support/database.js';

export const both = { filter: true, sort: true };
const placedAt = new Date('2024-01-01');

/** Customer 1 and order 1 are tenant 1's. Order 2 is tenant 2's, but names customer 1. Order 3 is the reverse. */
export async function openSmallShop() {
  const db = await openDatabase('tenants');
  const tables = {
    customer: [
      { id: 1, tenantId: 1, name: 'ash', country: 'de' },
      { id: 2, tenantId: 2, name: 'abe', country: 'fr' },
      { id: 3, tenantId: 1, name: 'elm', country: 'fr' },
    ],
    order: [
      { id: 1, tenantId: 1, customerId: 1, status: 'PAID', total: 10, placedAt },
      { id: 2, tenantId: 2, customerId: 1, status: 'PAID', total: 500, placedAt },
      { id: 3, tenantId: 1, customerId: 2, status: 'OPEN', total: 20, placedAt },
      { id: 4, tenantId: 1, customerId: 3, status: 'VOID', total: 30, placedAt },
    ],
    product: [{ id: 1, name: 'nut' }],
    line: [1, 2, 3, 4].map((id) => ({ id, orderId: id, productId: 1, quantity: id, price: 1 })),
  };
  for (const [model, data] of Object.entries(tables)) await db.prisma[model].createMany({ data });
  return db;
}

export function declareShop(db, { settings = {}, ...options } = {}) {
  const refiners = db.refiners({ sql: true, ...settings });
  const declare = (model, definitions) =>
    refiners.refiner(model, {
      ...options[model],
      definitions: (r) => ({
        id: r.column('id', both),
        ...definitions(r),
        ...options[model]?.definitions?.(r),
      }),
    });
  return {
    refiners,
    customers: declare('Customer', (r) => ({
      name: r.column('name', both),
      orders: r.relation('orders', { filter: true }),
      spent: r.sum('orders.total', both),
    })),
    orders: declare('Order', (r) => ({
      tenant: r.column('tenantId', { filter: true, facet: true }),
      total: r.column('total', { ...both, totals: true }),
      customer: r.relation('customer', both),
      tags: r.relation('tags', { filter: true }),
      allTags: r.hasAll('tags.name'),
      quantity: r.sum('lines.quantity', both),
    })),
    lines: declare('Line', (r) => ({
      quantity: r.column('quantity', { totals: true }),
      order: r.relation('order', both),
    })),
    tags: declare('Tag', (r) => ({ name: r.column('name', both) })),
  };
}
