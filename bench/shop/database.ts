import { LABELS, MINUTES_AFTER_START, numbers, openFilled, type Provider } from '../database.js';
import { progress } from '../measure.js';

export type Shop = Awaited<ReturnType<typeof openShop>>;

/** What each tenant has. The products are everyone's. */
export const SIZES = { customers: 100, orders: 500, lines: 1000, tags: 10, products: 50 };
/** One line of every twentieth tenant has it. */
export const BULK_QUANTITY = 5000;
/** The tenants' rows take turns in each table, and the first tenant's keys are the same among any number. */
const MOST_TENANTS = 1000;

export function fillingSql(provider: Provider, tenants: number): string[] {
  const eachTenants = (count: number): string =>
    `(SELECT n FROM ${numbers(count)}) own, (SELECT n AS tenant FROM ${numbers(tenants)}) tenants ORDER BY n, tenant`;
  const key = (own: string): string => `(${own}) * ${MOST_TENANTS} + tenant`;
  const text = (start: string, number: string): string =>
    provider === 'sqlite' ? `'${start}' || (${number})` : `CONCAT('${start}', ${number})`;
  const status = `(CASE WHEN n % 6 = 0 THEN 'OPEN' ELSE 'PAID' END)${provider === 'postgresql' ? '::"OrderStatus"' : ''}`;
  // Cubes spread unevenly, so that some parents have no children and some have many.
  const parent = (count: number): string => key(`(n * n % ${count + 3} * n + n % 7) % ${count} + 1`);
  const quantity = `CASE WHEN n = tenant AND n % 20 = 0 THEN ${BULK_QUANTITY} ELSE n % 9 + 1 END`;

  return [
    `INSERT INTO "Product" ("id", "name") SELECT n, ${text('Product ', 'n')} FROM ${numbers(SIZES.products)}`,
    `INSERT INTO "Customer" ("id", "tenantId", "name", "country")
     SELECT ${key('n')}, tenant, ${text('Customer ', 'n')}, ${text('C', 'n % 7')} FROM ${eachTenants(SIZES.customers)}`,
    `INSERT INTO "Tag" ("id", "tenantId", "name") SELECT ${key('n')}, tenant, ${text('tag', 'n')} FROM ${eachTenants(SIZES.tags)}`,
    `INSERT INTO "Order" ("id", "tenantId", "customerId", "status", "total", "placedAt")
     SELECT ${key('n')}, tenant, ${parent(SIZES.customers)}, ${status}, n * 53 % 1000, ${MINUTES_AFTER_START[provider]('n * 3000')}
     FROM ${eachTenants(SIZES.orders)}`,
    `INSERT INTO "Line" ("id", "orderId", "productId", "quantity", "price")
     SELECT ${key('n')}, ${parent(SIZES.orders)}, n * 11 % ${SIZES.products} + 1, ${quantity}, (n * 31 % 400) / 4.0
     FROM ${eachTenants(SIZES.lines)}`,
    `INSERT INTO "_OrderToTag" ("A", "B") SELECT ${key('n')}, ${key(`n % ${SIZES.tags} + 1`)} FROM ${eachTenants(SIZES.orders)}`,
  ];
}

export function openShop(provider: Provider, tenants: number) {
  progress(`${LABELS[provider]}: generating a shop of ${tenants}`);
  const schema = { generated: 'test/tenants/generated', migrations: 'test/tenants/migrations' };
  return openFilled(provider, schema, fillingSql(provider, tenants));
}
