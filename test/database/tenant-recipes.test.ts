// Runs docs/deploying/tenants.md as it stands. The judge is the recipe by scope, which whole-operations.test.ts checks.
import fc from 'fast-check';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { adapterFor } from '../../example/adapter.js';
import { seed } from '../support/arbitraries.js';
import { database } from '../support/database.js';
import { runSample, sampleOf, scopesOfTheManual } from '../support/samples.js';
import { answerOf, operationsOn } from '../tenants/operations.js';
import { openAllTenants } from '../tenants/rows.js';
import { describeShop, shopSchema } from '../tenants/shop.js';

const PAGE = 'docs/deploying/tenants.md';
const TENANTS = [1, 2];
const db = await openAllTenants();
const shop = describeShop({ linesHaveScope: true });
const scopes = await scopesOfTheManual();
const [scoped, unscoped] = [shopSchema(db, shop, scopes), shopSchema(db, shop)];

const OPERATIONS = [
  '{ allProduct(sort: { buyerCount: DESC }) { id sold orders(limit: 2) { id seller { id } } } }',
  '{ allLineConnection { totalCount facets { order { buckets { value count } } } } }',
  ...fc.sample(operationsOn(shop), { seed, numRuns: 4 }),
];

async function expectAsByScope(clientFor) {
  for (const tenantId of TENANTS)
    for (const operation of OPERATIONS)
      expect(await answerOf(unscoped, operation, { prisma: clientFor({ tenantId }) }), operation).toEqual(
        await answerOf(scoped, operation, { prisma: db.prisma, tenantId }),
      );
}

test('by scope', async () => {
  const ask = (tenantId) => answerOf(scoped, '{ allLineConnection { totalCount } }', { ...db, tenantId });
  for (const tenantId of TENANTS) {
    const totalCount = await db.prisma.line.count({ where: { order: { tenantId } } });
    expect(await ask(tenantId)).toEqual([{ allLineConnection: { totalCount } }]);
  }
  await expect(ask(undefined)).rejects.toThrow(/undefined/);
});

test('by extension', async () => {
  const { clientFor } = await runSample(PAGE, 'OWNED', { prisma: db.prisma });
  await expectAsByScope(clientFor);
  expect(() => clientFor({})).toThrow('no tenant');
});

describe.runIf(database === 'postgresql')('on a PostgreSQL server', () => {
  const role = db.url && `app_${db.url.split('_').at(-1)}`;
  afterAll(async () => {
    for (const command of ['DROP OWNED BY', 'DROP ROLE']) await db.sql(`${command} ${role}`);
  });

  test('by schema', async () => {
    for (const tenantId of TENANTS) {
      const schema = `tenant_${tenantId}`;
      const own = (table) => `(SELECT id FROM ${schema}."${table}")`;
      const rows = {
        Customer: `"tenantId" = ${tenantId}`,
        Order: `"tenantId" = ${tenantId}`,
        Tag: `"tenantId" = ${tenantId}`,
        Product: 'TRUE',
        Line: `"orderId" IN ${own('Order')}`,
        _OrderToTag: `"A" IN ${own('Order')} AND "B" IN ${own('Tag')}`,
      };
      await db.sql(`CREATE SCHEMA ${schema}`);
      for (const [table, where] of Object.entries(rows))
        await db.sql(`CREATE TABLE ${schema}."${table}" AS SELECT * FROM "${table}" WHERE ${where}`);
      await db.sql(`CREATE TYPE ${schema}."OrderStatus" AS ENUM ('OPEN', 'PAID', 'VOID')`);
      await db.sql(
        `ALTER TABLE ${schema}."Order" ALTER status TYPE ${schema}."OrderStatus" USING status::text::${schema}."OrderStatus"`,
      );
    }
    const { clientFor, pool } = await runSample(PAGE, 'new Pool', {
      PrismaClient: db.PrismaClient,
      process: { env: { DATABASE_URL: db.url } },
    });
    onTestFinished(() => pool.end());
    await expectAsByScope(clientFor);
  });

  test('by row security', async () => {
    await db.sql(`CREATE ROLE ${role} LOGIN PASSWORD 'app'`);
    await db.sql(`GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${role}`);
    for (const statement of sampleOf(PAGE, 'CREATE POLICY').trim().split('\n')) await db.sql(statement);
    const url = Object.assign(new URL(db.url), { username: role, password: 'app' });
    const prisma = new db.PrismaClient({ adapter: await adapterFor(url.href) });
    onTestFinished(() => prisma.$disconnect());
    await expectAsByScope((await runSample(PAGE, 'set_config', { prisma })).clientFor);
  });
});
