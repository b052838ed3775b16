import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { runSample } from '../../test/support/samples.js';
import { PrismaClient } from '../../test/tenants/generated/postgresql/client/client.js';
import type { Report } from '../measure.js';
import { answersTo, REQUESTS, type ShopRequest, WRITTEN_REQUESTS } from './requests.js';
import type { Database, Servers } from './servers.js';

const PAGE = 'docs/deploying/replicas.md';
const tenantId = 1;
const TABLES = ['Customer', 'Order', 'Line', 'Tag', 'Product'];

/** Rows go, arrive, change, and pass to another tenant. What only that tenant may see is `secret`, or has seven digits. */
const CHANGE = `
  DELETE FROM "Order" WHERE id % 5 = 0;
  DELETE FROM "Customer" WHERE id % 5 = 0;
  UPDATE "Order" SET "tenantId" = 2, total = 7000000 WHERE id % 5 = 1;
  UPDATE "Customer" SET "tenantId" = 2, name = 'secret', country = 'secret' WHERE id % 5 = 1;
  UPDATE "Tag" SET "tenantId" = 2, name = 'secret' WHERE id % 3 = 1;
  UPDATE "Order" SET total = 60 - total, status = 'VOID' WHERE id % 5 = 2;
  INSERT INTO "Order" SELECT id + 100, "tenantId", "customerId", "sellerId", status, total, "placedAt" FROM "Order" WHERE id % 5 = 3`;
const SECRET = /secret|[:,]"?\d{7}/;

const SAVE = TABLES.map((table) => `CREATE TABLE "saved${table}" AS TABLE "${table}"`).join(';');
const RESTORE = TABLES.map(
  (table) => `DELETE FROM "${table}"; INSERT INTO "${table}" TABLE "saved${table}"`,
).join(';');

function replayOf(primary: Database, standby: Database) {
  async function until(condition: string): Promise<void> {
    for (let tries = 0; !(await standby.sql(`SELECT ${condition} AS holds`)).rows[0].holds; tries++) {
      assert.ok(tries < 10_000, `The replica never got to ${condition}.`);
      await sleep(2);
    }
  }
  async function catchUp(): Promise<void> {
    const { rows } = await primary.sql('SELECT pg_current_wal_flush_lsn() AS place');
    await standby.sql('SELECT pg_wal_replay_resume()');
    await until(`pg_last_wal_replay_lsn() >= '${rows[0].place}'`);
  }
  /** Leaves the replica with the first rows, and the primary with the changed ones. */
  async function fallBehind(): Promise<void> {
    await primary.sql(RESTORE);
    await catchUp();
    await standby.sql('SELECT pg_wal_replay_pause()');
    await until(`pg_get_wal_replay_pause_state() = 'paused'`);
    await primary.sql(CHANGE);
  }
  return { catchUp, fallBehind };
}

/** The tenant's rows and the shared ones, each as its model and its JSON. */
async function visibleRows({ prisma }: Database): Promise<string[]> {
  const own = { where: { tenantId } };
  const rows = {
    Customer: await prisma.customer.findMany(own),
    Order: await prisma.order.findMany(own),
    Tag: await prisma.tag.findMany(own),
    Line: await prisma.line.findMany({ where: { order: { tenantId } } }),
    Product: await prisma.product.findMany(),
  };
  return Object.entries(rows).flatMap(([model, some]) => some.map((row) => model + JSON.stringify(row)));
}

/** A client that waits for `event` before its query of this number, and counts its queries. */
function interrupted(client: PrismaClient, at: number, event: () => Promise<void>) {
  let [queries, happened] = [0, Promise.resolve()];
  const prisma = client.$extends({
    query: {
      async $allOperations({ args, query }) {
        // With `take: 0` the library asks the extensions for their `where`, and no query runs.
        if (args.take !== 0 && queries++ === at) happened = event();
        await happened;
        return query(args);
      },
    },
  });
  return { prisma, wasInterrupted: (): boolean => queries > at };
}

export async function replica(report: Report, servers: Servers): Promise<void> {
  const first = await servers.start();
  const [plain, primary] = [await servers.shop(first, 'plain'), await servers.shop(first)];
  await primary.sql(SAVE);
  const second = await servers.start({ replicaOf: first.url, settings: { hot_standby_feedback: 'on' } });
  const standby = await servers.connect(second, 'shop');
  const { catchUp, fallBehind } = replayOf(primary, standby);
  const app = await runSample(PAGE, 'readReplicas', {
    PrismaClient,
    process: { env: { DATABASE_URL: primary.url, REPLICA_URL: standby.url } },
  });
  servers.atEnd(() => app.servers.$disconnect());
  const { inSnapshot } = await runSample(PAGE, 'RepeatableRead');
  const [stale, fresh] = [false, true].map((mustBeFresh) => app.clientFor({ mustBeFresh }));

  const [before, rowsBefore] = [await answersTo(REQUESTS, { ...plain, tenantId }), await visibleRows(plain)];
  await plain.sql(CHANGE);
  const [after, rowsAfter] = [await answersTo(REQUESTS, { ...plain, tenantId }), await visibleRows(plain)];
  const changed = before.filter((answer, index) => answer !== after[index]).length;
  assert.ok(changed > REQUESTS.length / 4, 'Too few answers would show a lag.');

  const problems: string[] = [];
  /** `problemOf` gives nothing for a sound answer. */
  async function check<T extends ShopRequest>(
    name: string,
    requests: readonly T[],
    problemOf: (request: T, index: number) => Promise<string | false | undefined>,
  ): Promise<void> {
    let [wrong, faults] = [0, 0];
    for (const [index, request] of requests.entries()) {
      try {
        const problem = await problemOf(request, index);
        if (problem) wrong++;
        if (problem) problems.push(`${name}: ${problem} for ${request.text}`);
      } catch (error) {
        faults++;
        problems.push(`${name}: ${error} for ${request.text}`);
      }
    }
    report.add(`A replica. The change on the primary alters ${changed} of ${REQUESTS.length} answers`, {
      Reading: name,
      Sent: String(requests.length),
      Wrong: String(wrong),
      'Server errors': String(faults),
    });
  }
  const answersAs =
    (right: readonly string[], prisma: unknown) =>
    async ({ send }: ShopRequest, index: number) =>
      (await send({ prisma, tenantId })) !== right[index] && 'another answer';

  await fallBehind();
  await check('The replica, with replay paused', REQUESTS, answersAs(before, stale));
  await check('The primary meanwhile', REQUESTS, answersAs(after, fresh));

  let refused = 0;
  await check('The extended client meanwhile', REQUESTS, (request, index) =>
    answersAs(before, app.servers)(request, index).catch((error) => {
      if (!/\$replica\(\)/.test(error.message)) throw error;
      refused++;
      return false;
    }),
  );
  report.add('The extended client itself', {
    'Requests that need SQL, and are told to choose a server': String(refused),
  });

  await catchUp();
  await check('The replica, caught up', REQUESTS, answersAs(after, stale));

  const gaps: (ShopRequest & { at: number; right: string })[] = [];
  await fallBehind();
  for (const [index, request] of WRITTEN_REQUESTS.entries()) {
    for (let at = 1; ; at++) {
      const { prisma, wasInterrupted } = interrupted(stale, at, async () => {});
      await request.send({ prisma, tenantId });
      if (!wasInterrupted()) break;
      gaps.push({ ...request, at, right: before[index] });
    }
  }

  const known = new Set([...rowsBefore, ...rowsAfter]);
  await check('The replica, as it catches up between two queries', gaps, async ({ send, at }) => {
    await fallBehind();
    const shown: string[] = [];
    const { prisma } = interrupted(stale, at, catchUp);
    const answer = await send({
      prisma,
      tenantId,
      onRow: (model, row) => shown.push(model + JSON.stringify(row)),
    });
    const stray = shown.find((row) => !known.has(row));
    return stray ? `the row ${stray}` : SECRET.test(answer) && `a secret in ${answer}`;
  });
  await check('The same, in a snapshot', gaps, async ({ send, at, right }) => {
    await fallBehind();
    const { prisma } = interrupted(stale, at, catchUp);
    return (
      (await inSnapshot(prisma, (tx: unknown) => send({ prisma: tx, tenantId }))) !== right &&
      'another answer'
    );
  });
  assert.deepEqual(problems.slice(0, 15), []);
}
