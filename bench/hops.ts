import assert from 'node:assert/strict';
import { declareRefiners } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { duration, type Report, race, ratio } from './measure.js';

const ABSENT = { title: { contains: 'absent' } };

/** From posts to their authors and back. */
const behind = (rounds: number, leaf: object): object =>
  rounds === 0 ? leaf : { author: { posts: { some: behind(rounds - 1, leaf) } } };

export async function hops(db: BenchDatabase, report: Report): Promise<void> {
  const { posts } = declareRefiners(db, { sql: true });
  const nothing = (filter: object) => async () =>
    assert.deepEqual(await posts.findMany(db.prisma, { filter }, {}), []);
  const times = await race(
    {
      none: nothing(ABSENT),
      two: nothing(behind(1, ABSENT)),
      four: nothing(behind(2, ABSENT)),
      six: nothing(behind(3, ABSENT)),
      inOr: nothing({ or: [{ views: { lt: 0 } }, behind(3, ABSENT)] }),
    },
    { rounds: 7, warmUp: 1 },
  );
  report.add('One `contains` that matches nothing', {
    Database: db.label,
    'No hop': duration(times.none),
    '2 hops': ratio(times.two, times.none),
    '4 hops': ratio(times.four, times.none),
    '6 hops': ratio(times.six, times.none),
    '6 hops inside an `or`': ratio(times.inOr, times.none),
  });
}
