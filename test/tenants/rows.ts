import fc from 'fast-check';
import { seed } from '../support/arbitraries.js';
import { openDatabase } from '../support/database.js';

export const TENANT = 1;

// Every collation orders these alike, and a float holds each price and sum exactly.
export const NAMES = ['ash', 'birch', 'cedar', 'elm', 'fir'];
export const COUNTRIES = ['de', 'fr', 'jp'];
export const STATUSES = ['OPEN', 'PAID', 'VOID'];
export const TOTALS = [0, 10, 20, 50];
export const PRICES = ['0.25', '1.5', '4', '10'];
const DAYS = ['2023-12-31', '2024-01-15', '2024-02-01', '2024-02-29'];

const { constantFrom: oneOf } = fc;
const tenantId = oneOf(TENANT, TENANT, TENANT, 2, 3);
const name = oneOf(...NAMES);
const day = oneOf(...DAYS.map((text) => new Date(text)));
const idUpTo = (max) => fc.integer({ min: 1, max });
const orNull = (value, freq) => fc.option(value, { freq });
const table = (count, columns) =>
  fc
    .sample(fc.noBias(fc.record(columns)), { seed: seed + count, numRuns: count })
    .map((row, index) => ({ id: index + 1, ...row }));

/** Keys are drawn from all tenants' rows, so many links cross tenants. The last rows of a table have no children. */
const ALL = {
  customer: table(16, {
    tenantId,
    name,
    country: orNull(oneOf(...COUNTRIES), 4),
    deletedAt: oneOf(null, null, null, null, null, new Date(DAYS[0])),
  }),
  order: table(44, {
    tenantId,
    customerId: idUpTo(14),
    sellerId: orNull(idUpTo(8), 3),
    status: oneOf(...STATUSES),
    total: oneOf(...TOTALS),
    placedAt: day,
  }),
  product: table(8, { name }),
  line: table(90, {
    orderId: idUpTo(40),
    productId: idUpTo(7),
    quantity: idUpTo(3),
    price: oneOf(...PRICES),
  }),
  tag: table(10, { tenantId, name }),
  links: table(100, { orderId: idUpTo(42), tagId: idUpTo(9) }),
};

function visibleOnly({ customer, order, product, line, tag, links }) {
  const own = (rows) => rows.filter((row) => row.tenantId === TENANT && !row.deletedAt);
  const keep = (id, rows) => (own(rows).some((row) => row.id === id) ? id : null);
  return {
    customer: own(customer),
    order: own(order).map((row) => ({
      ...row,
      customerId: keep(row.customerId, customer),
      sellerId: keep(row.sellerId, customer),
    })),
    product,
    line: line.filter((row) => keep(row.orderId, order)),
    tag: own(tag),
    links: links.filter((row) => keep(row.orderId, order) && keep(row.tagId, tag)),
  };
}

async function fill(db, { links, ...tables }) {
  for (const [model, data] of Object.entries(tables)) await db.prisma[model].createMany({ data });
  const pairs = new Set(links.map(({ orderId, tagId }) => `(${orderId}, ${tagId})`));
  await db.sql(`INSERT INTO "_OrderToTag" ("A", "B") VALUES ${[...pairs]}`);
  return db;
}

export const addAllTenants = (db) => fill(db, ALL);

/** Every tenant's rows, on the database under test. */
export const openAllTenants = async () => addAllTenants(await openDatabase('tenants'));

/** Only the rows that `TENANT` may see, and always on SQLite. */
export async function openOneTenant() {
  const db = await openDatabase('oneTenant');
  await db.sql('DROP INDEX "Order_customerId_idx"');
  await db.sql('ALTER TABLE "Order" DROP COLUMN "customerId"');
  await db.sql('ALTER TABLE "Order" ADD COLUMN "customerId" INTEGER');
  return fill(db, visibleOnly(ALL));
}
