import assert from 'node:assert/strict';
import { VISIBLE_SQL } from './aggregates.js';
import { operation, refinedSchema } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { allocated, duration, type Report, race, ratio } from './measure.js';

const BUCKETS = '{ buckets { value count } }';
export const FIVE_FACETS = `{ page { totals { views { sum } } facets { status ${BUCKETS} featured ${BUCKETS}
  rating ${BUCKETS} author { buckets { value label count } } createdAt(by: MONTH) ${BUCKETS} } } }`;
const MONTHS = {
  sqlite: 'substr(p."createdAt", 1, 7)',
  postgresql: `date_trunc('month', p."createdAt")`,
  mysql: 'EXTRACT(YEAR_MONTH FROM p."createdAt")',
};

export async function facets(db: BenchDatabase, report: Report): Promise<void> {
  const ours = operation(refinedSchema(db, { sql: true }), FIVE_FACETS);
  const from = (joins = ''): string => `FROM "Post" p ${joins} WHERE ${VISIBLE_SQL}`;
  const largest = (column: string): string =>
    `SELECT ${column}, COUNT(*) AS n ${from()} GROUP BY ${column} ORDER BY n DESC, 1 LIMIT 21`;
  const statements = [
    ...['p."status"', 'p."featured"', 'p."rating"'].map(largest),
    `SELECT u."id", u."name", COUNT(*) AS n ${from('JOIN "User" u ON u."id" = p."authorId"')} GROUP BY u."id", u."name" ORDER BY n DESC, 1 LIMIT 21`,
    `SELECT ${MONTHS[db.provider]} AS m, COUNT(*) AS n ${from()} GROUP BY 1 ORDER BY 1`,
    `SELECT SUM(p."views") AS n ${from()}`,
  ];
  const byHand = () => Promise.all(statements.map(db.query));

  const { page } = await ours();
  assert.deepEqual(
    [
      ...Object.values<{ buckets }>(page.facets).map(({ buckets }) => buckets.map(({ count }) => count)),
      [page.totals.views.sum],
    ],
    (await byHand()).map((rows) => rows.slice(0, rows[0].m ? undefined : 20).map(({ n }) => Number(n))),
  );
  const times = await race({ ours, byHand }, { rounds: db.posts > 100_000 ? 5 : 21, warmUp: 2 });
  report.add('Five facets and a total, through GraphQL', {
    Database: db.label,
    Posts: db.posts.toLocaleString('en'),
    'Six queries by hand, at once': duration(times.byHand),
    Refiner: ratio(times.ours, times.byHand),
    Allocated: await allocated(ours),
  });
}
