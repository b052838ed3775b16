import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchDatabase } from '../../test/support/scratch-database.js';
import { progress, type Report } from '../measure.js';
import { ownPgBouncer } from './own-servers.js';
import { heapMegabytes, type Outcome, sendTraffic, withServers } from './traffic.js';

const WARM_UP_SECONDS = 60;
const SECONDS = 60;
const SAMPLES = 4;
const ALLOWED_GROWTH = 1.1;

export async function soak(report: Report): Promise<void> {
  const { url, drop } = await scratchDatabase('postgresql');
  await soakThrough('Direct', url, report).finally(drop);
}

export async function pooled(report: Report): Promise<void> {
  const { url, drop } = await scratchDatabase('postgresql');
  await ownPgBouncer(url)
    .then((pooler) => soakThrough('PgBouncer, transaction mode', pooler.url, report).finally(pooler.remove))
    .finally(drop);
}

/** Mixed viewers and input, each request of a new shape, against two processes on PostgreSQL. */
async function soakThrough(connection: string, url: string, report: Report): Promise<void> {
  await withServers(url, async (servers) => {
    const counts = { answered: 0, refused: 0, fault: 0, wrong: 0 };
    const check = ({ kind, text }: Outcome): void =>
      assert.ok(kind === 'answered' || kind === 'refused', `${kind}: ${text.slice(0, 500)}`);
    progress(`warming up for ${WARM_UP_SECONDS} s, until the caches of Prisma and Yoga are full`);
    await sendTraffic(servers, WARM_UP_SECONDS, check);

    const heaps: number[] = [];
    const sample = async (): Promise<void> => {
      heaps.push(Math.max(...(await Promise.all(servers.map(heapMegabytes)))));
    };
    await sample();
    const sampling = async (): Promise<void> => {
      for (let count = 1; count < SAMPLES; count++) await sleep((SECONDS / SAMPLES) * 1000).then(sample);
    };
    await Promise.all([sampling(), sendTraffic(servers, SECONDS, ({ kind }) => counts[kind]++)]);
    await sample();

    report.add(`50 clients for ${SECONDS} s`, {
      Connection: connection,
      Answered: String(counts.answered),
      Refused: String(counts.refused),
      'Server errors': String(counts.fault),
      'Wrong answers': String(counts.wrong),
      'Live heap every 15 s, MB': heaps.map(Math.round).join(', '),
    });
    assert.deepEqual([counts.fault, counts.wrong], [0, 0]);
    assert.ok(heaps.at(-1) < heaps[0] * ALLOWED_GROWTH, 'The heap keeps growing.');
  });
}
