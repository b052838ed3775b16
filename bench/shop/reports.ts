import assert from 'node:assert/strict';
import { operation } from '../contenders.js';
import { duration, type Report, race, ratio } from '../measure.js';
import { shopSchema } from './app.js';
import type { Shop } from './database.js';

const REVENUE = 'totals { amount { sum } }';

export const REPORTS = {
  'Customers by a year’s spending':
    'customers(using: { spent: { placedAt: { eq: "2023" } } }, sort: { spent: DESC }) { nodes { id } }',
  'Top five, by product': `lines { facets { customer(sort: { totals: { amount: { sum: DESC } } }, limit: 5) {
    buckets { value ${REVENUE} facets { product(limit: 50) { buckets { count } } } } } } }`,
  'Revenue by week': `lines { facets { placedAt(by: WEEK) { buckets { count ${REVENUE} } } } }`,
};

const AMOUNT = 'SUM(l."price" * l."quantity")';
const LINES = '"Line" l JOIN "Order" o ON o."id" = l."orderId"';
const IN_YEAR = `o."placedAt" >= '2023-01-01' AND o."placedAt" < '2024-01-01'`;
const MONDAY = {
  sqlite: `date(substr(o."placedAt", 1, 10), '-6 days', 'weekday 1')`,
  postgresql: `date_trunc('week', o."placedAt")`,
  mysql: 'YEARWEEK(o."placedAt", 3)',
};

const counts = (rows: readonly { count: unknown }[]): number[] => rows.map(({ count }) => Number(count));

/** For each report, what is compared of its answer, and the same by hand. */
function contenders({ query, prisma, provider }: Shop) {
  async function bestCustomers(): Promise<number[]> {
    const sums = `SELECT o."customerId", ${AMOUNT} AS v FROM ${LINES} WHERE ${IN_YEAR} GROUP BY o."customerId"`;
    const found = await query(
      `SELECT g."customerId" AS id FROM (${sums}) g ORDER BY g.v DESC, g."customerId" DESC LIMIT 20`,
    );
    const ids = found.map(({ id }) => Number(id));
    await prisma.customer.findMany({ where: { id: { in: ids } } });
    return ids;
  }
  async function topFive(): Promise<number[][]> {
    const top = await query(
      `SELECT o."customerId" AS id, COUNT(*) AS count, ${AMOUNT} AS v FROM ${LINES} GROUP BY o."customerId" ORDER BY v DESC, 1 LIMIT 5`,
    );
    const inner = await query(
      `SELECT o."customerId" AS id, COUNT(*) AS count FROM ${LINES} JOIN "Product" p ON p."id" = l."productId"
       WHERE o."customerId" IN (${top.map(({ id }) => id)}) GROUP BY o."customerId", p."name" ORDER BY 2 DESC`,
    );
    return top.map(({ id }) => counts(inner.filter((row) => row.id === id)));
  }
  const weeks = async (): Promise<number[]> =>
    counts(
      await query(
        `SELECT COUNT(*) AS count, ${AMOUNT} AS v FROM ${LINES} GROUP BY ${MONDAY[provider]} ORDER BY ${MONDAY[provider]}`,
      ),
    );

  return [
    [({ customers }) => customers.nodes.map(({ id }) => id), bestCustomers],
    [
      ({ lines }) => lines.facets.customer.buckets.map(({ facets }) => counts(facets.product.buckets)),
      topFive,
    ],
    [({ lines }) => counts(lines.facets.placedAt.buckets), weeks],
  ];
}

/** Reports over all tenants' rows. */
export async function reports(shop: Shop, report: Report): Promise<void> {
  const schema = shopSchema(shop);
  const cells: Record<string, string> = {};
  for (const [index, [name, source]] of Object.entries(REPORTS).entries()) {
    const [compared, hand] = contenders(shop)[index];
    const ours = operation(schema, `{ ${source} }`);
    assert.deepEqual(compared(await ours()), await hand(), name);
    const times = await race({ ours, hand }, { rounds: 7, warmUp: 1 });
    cells[name] = `${duration(times.ours)}, ${ratio(times.ours, times.hand)}`;
  }
  report.add('Reports, against SQL by hand', { Database: shop.label, ...cells });
}
