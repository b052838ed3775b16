import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { sampleOf } from '../../test/support/samples.js';
import type { Report } from '../measure.js';
import { answersTo, REQUESTS, WRITTEN_REQUESTS } from './requests.js';
import type { Database, Server, Servers } from './servers.js';

const PAGE = 'docs/deploying/shards.md';

async function spread(coordinator: Database, east: Server, west: Server): Promise<void> {
  const ports = [east, west].map(({ url }) => new URL(url).port);
  const linking = sampleOf(PAGE, 'CREATE SERVER').replace(/port '\d+'/g, () => `port '${ports.shift()}'`);
  await coordinator.sql(linking);
  for (const table of ['Customer', 'Order', 'Tag'])
    await coordinator.sql(sampleOf(PAGE, 'PARTITION BY').replaceAll('Order', table));
}

/** Gives the statements that a shard has logged since the last call. */
function listenTo({ log }: Server): () => string[] {
  let heard = readFileSync(log).length;
  return () => {
    const fresh = readFileSync(log).subarray(heard);
    heard += fresh.length;
    return String(fresh).match(/LOG: {2}(statement|execute).*(\n\t.*)*/g) ?? [];
  };
}

/** Tenants 1 and 3 are on one shard, and tenant 2 on the other. */
export async function shards(report: Report, servers: Servers): Promise<void> {
  const settings = { log_statement: 'all', autovacuum: 'off' };
  const [front, east, west] = [
    await servers.start({ settings: { autovacuum: 'off' } }),
    await servers.start({ settings }),
    await servers.start({ settings }),
  ];
  const [plain, sharded] = [await servers.shop(front, 'plain'), await servers.shop(front)];
  await Promise.all([servers.emptyShop(east), servers.emptyShop(west)]);
  await spread(sharded, east, west);

  const problems: string[] = [];
  const tenants = [
    { tenantId: 1, own: listenTo(east), other: listenTo(west) },
    { tenantId: 2, own: listenTo(west), other: listenTo(east) },
  ];
  for (const kind of new Set(REQUESTS.map((request) => request.kind))) {
    let [sent, wrong, atOwn, atOther] = [0, 0, 0, 0];
    for (const { tenantId, own, other } of tenants) {
      own();
      other();
      for (const { text, send } of REQUESTS.filter((request) => request.kind === kind)) {
        const right = await send({ prisma: plain.prisma, tenantId });
        const isRight = (await send({ prisma: sharded.prisma, tenantId })) === right;
        const strays = other();
        sent++;
        atOwn += own().length;
        atOther += strays.length;
        if (!isRight) wrong++;
        if (!isRight) problems.push(`Tenant ${tenantId} got another answer to ${text}`);
        if (strays.length > 0)
          problems.push(
            `Tenant ${tenantId} reached the other shard with ${text}\n${strays.slice(0, 3).join('\n')}`,
          );
      }
    }
    if (atOwn === 0) problems.push(`${kind}: the tenants' own shards logged nothing.`);
    report.add('Two shards', {
      Requests: kind,
      Sent: String(sent),
      'Wrong answers': String(wrong),
      'Statements at the own shard': String(atOwn),
      'At the other': String(atOther),
    });
  }
  assert.deepEqual(problems.slice(0, 5), []);

  await west.crash();
  assert.deepEqual(
    await answersTo(WRITTEN_REQUESTS, { prisma: sharded.prisma, tenantId: 1 }),
    await answersTo(WRITTEN_REQUESTS, { prisma: plain.prisma, tenantId: 1 }),
  );
  for (const { text, send } of WRITTEN_REQUESTS)
    await assert.rejects(send({ prisma: sharded.prisma, tenantId: 2 }), `No shard answered ${text}`);
  const all = `All ${WRITTEN_REQUESTS.length}`;
  report.add('One shard down', { 'Right answers on the other': all, 'Errors for its tenant': all });
}
