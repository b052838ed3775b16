import { againstHand } from '../aggregates.js';
import type { Report } from '../measure.js';
import { shopRefiners } from './app.js';
import { BULK_QUANTITY, type Shop } from './database.js';

const SUM = 'SUM("quantity")';
const OWN_SUM = `(SELECT ${SUM} FROM "Line" WHERE "orderId" = o."id")`;
const ORDERS = 'SELECT o."id" FROM "Order" o';

function filtersByHand(bound: number): string[] {
  const groups = `SELECT "orderId" FROM "Line" GROUP BY "orderId" HAVING ${SUM} >= ${bound}`;
  return [
    `${ORDERS} JOIN (${groups}) g ON g."orderId" = o."id" ORDER BY o."id" LIMIT 20`,
    `${ORDERS} WHERE ${OWN_SUM} >= ${bound} ORDER BY o."id" LIMIT 20`,
  ];
}

const SORTS_BY_HAND = [
  `${ORDERS} JOIN (SELECT "orderId", ${SUM} AS v FROM "Line" GROUP BY "orderId") g ON g."orderId" = o."id" ORDER BY g.v DESC, o."id" DESC LIMIT 20`,
  `${ORDERS} ORDER BY COALESCE(${OWN_SUM}, 0) DESC, o."id" DESC LIMIT 20`,
];

/** All tenants' orders by the sum of their lines, which outnumber them. */
export async function wholeTable(shop: Shop, report: Report): Promise<void> {
  const { orders } = shopRefiners(shop).lists;
  const against = (input: object, shapes: string[]): Promise<string> =>
    againstHand(shop, shop.prisma.order, () => orders.findMany(shop.prisma, input, {}), shapes);
  const atLeast = (bound: number): Promise<string> =>
    against({ filter: { quantity: { gte: bound } } }, filtersByHand(bound));

  report.add('Orders by a sum of their lines, against the fastest SQL by hand and reading its rows', {
    Database: shop.label,
    Orders: (await shop.prisma.order.count()).toLocaleString('en'),
    'Many pass': await atLeast(1),
    'Few pass': await atLeast(BULK_QUANTITY),
    'None passes': await atLeast(2 * BULK_QUANTITY),
    Sort: await against({ sort: [{ quantity: 'DESC' }] }, SORTS_BY_HAND),
  });
}
