import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { duration, type Report } from '../measure.js';
import { ownPostgres } from './own-servers.js';
import { sendTraffic, withServers } from './traffic.js';

const INTERNAL_DETAIL = /SELECT|postgres|127\.0\.0\.1|prisma|ECONN|\bconnection/i;

/** The database dies under load, and comes back. */
export async function outage(report: Report): Promise<void> {
  const database = await ownPostgres();
  try {
    await database.start();
    await withServers(database.url, async (servers) => {
      const faults: string[] = [];
      let [wrong, answeredAfter, lastFaultAt, restartedAt] = [0, 0, 0, Number.POSITIVE_INFINITY];
      const disturb = async (): Promise<void> => {
        await sleep(5000).then(database.crash);
        await sleep(5000).then(database.start);
        restartedAt = performance.now();
      };
      const traffic = sendTraffic(servers, 25, ({ kind, text }) => {
        if (kind === 'fault') {
          faults.push(text);
          lastFaultAt = performance.now();
        }
        if (kind === 'wrong') wrong++;
        if (kind === 'answered' && performance.now() > restartedAt) answeredAfter++;
      });
      await Promise.all([traffic, disturb()]);

      const revealing = faults.filter((text) => INTERNAL_DETAIL.test(text));
      report.add('PostgreSQL down for 5 s under that load', {
        'Server errors': String(faults.length),
        'With internal detail': String(revealing.length),
        'Wrong answers': String(wrong),
        'Last error, after the restart': duration(Math.max(0, lastFaultAt - restartedAt)),
        'Answered after it': String(answeredAfter),
      });
      assert.deepEqual([revealing[0], wrong], [undefined, 0]);
      assert.ok(
        faults.length > 0 && answeredAfter > 0 && lastFaultAt - restartedAt < 5000,
        'The servers did not fail and then recover.',
      );
    });
  } finally {
    await database.remove();
  }
}
