import assert from 'node:assert/strict';
import { declareRefiners } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { duration, type Report } from './measure.js';

const SAMPLES = 4;

export async function everyRow(db: BenchDatabase, report: Report): Promise<void> {
  const { posts } = declareRefiners(db, { sql: true });
  const total = await posts.count(db.prisma, { filter: { trashed: 'WITH' } }, {});
  const heaps: number[] = [];
  let count = 0;
  const start = performance.now();
  for await (const _row of posts.iterate(db.prisma, { filter: { trashed: 'WITH' } }, {})) {
    if (++count % Math.floor(total / SAMPLES) !== 0) continue;
    globalThis.gc?.();
    heaps.push(Math.round(process.memoryUsage().heapUsed / 2 ** 20));
  }
  assert.equal(count, total);
  report.add('Every visible row, by `iterate`', {
    Database: db.label,
    Rows: count.toLocaleString('en'),
    Time: duration(performance.now() - start),
    'Live heap at each quarter, MiB': heaps.join(', '),
  });
}
