import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { duration, type Report } from '../measure.js';
import { sendTraffic, withServers } from './traffic.js';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';
const INTERNAL_DETAIL = /SELECT|postgres|127\.0\.0\.1|prisma|ECONN|connection/i;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  return port;
}

/** A PostgreSQL server in a temporary folder, so that stopping it disturbs nothing else. */
async function ownServer() {
  const folder = mkdtempSync(join(tmpdir(), 'refiner-postgres-'));
  const port = await freePort();
  const binaries = existsSync(DEBIAN_VERSIONS)
    ? join(DEBIAN_VERSIONS, readdirSync(DEBIAN_VERSIONS)[0], 'bin')
    : '';
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const run = (command: string, ...args: string[]) =>
    promisify(execFile)(join(binaries, command), ['-D', folder, ...args], { ...user, cwd: folder });

  await run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8');
  return {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    start: () =>
      run('pg_ctl', '-l', join(folder, 'log'), '-o', `-p ${port} -h 127.0.0.1 -k ${folder}`, 'start'),
    crash: () => run('pg_ctl', '-m', 'immediate', 'stop'),
    async remove(): Promise<void> {
      if (existsSync(join(folder, 'postmaster.pid'))) await run('pg_ctl', '-m', 'immediate', 'stop');
      rmSync(folder, { recursive: true });
    },
  };
}

/** The database dies under load, and comes back. */
export async function outage(report: Report): Promise<void> {
  const database = await ownServer();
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
