// SQL sees what the request's own Prisma client would.
import { readReplicas } from '@prisma/extension-read-replicas';
import { afterAll, describe, expect, test } from 'vitest';
import { asking, faultOf } from '../support/asking.js';
import { database, provider } from '../support/database.js';
import { connectionOf } from '../support/scratch-database.js';
import { declareShop, openSmallShop } from '../tenants/small-shop.js';

const db = await openSmallShop();
const { customers, orders } = declareShop(db);
const BIG_SPENDERS = { filter: { spent: { gt: 100 } } };
const ids = (prisma, refiner, input) => asking(prisma).ids(refiner, input);

const narrowed = (where, prisma = db.prisma) => {
  const findMany = ({ args, query }) => query({ ...args, where: { AND: [args.where ?? {}, where] } });
  return prisma.$extends({ query: { order: { findMany }, customer: { findMany } } });
};

describe('a query extension', () => {
  const tenant = narrowed({ tenantId: 1 });

  test('holds through relations and in counts, whichever back end reads', async () => {
    const filter = { orders: { some: { total: { gt: 100 } } } };
    expect(await ids(db.prisma, customers, { filter })).toEqual([1]);
    expect(await ids(tenant, customers, { filter })).toEqual([]);
    expect(await ids(tenant, customers, { filter, sort: [{ spent: 'DESC' }] })).toEqual([]);
    expect(await orders.count(tenant, {}, {})).toBe(3);
  });

  test('makes a hidden row sort as NULL, and a walk passes it', async () => {
    const sorted = (name) => asking(tenant).walk(orders, { sort: [{ customer: { name } }] }, { size: 1 });
    expect([await sorted('ASC'), await sorted('DESC_NULLS_FIRST')]).toEqual([
      [1, 4, 3],
      [3, 4, 1],
    ]);
  });

  test('is asked once for each model, and a client without one not at all', async () => {
    const asked = [];
    const watched = db.prisma.$extends({
      query: {
        $allModels: {
          findMany: ({ model, args, query }) => {
            if (args.take === 0) asked.push(model);
            return query(args);
          },
        },
      },
    });
    const input = { filter: { spent: { gt: 1 }, orders: { some: {} } }, sort: [{ spent: 'ASC' }] };
    const count = async (prisma) => (await db.queriesOf(() => ids(prisma, customers, input))).length;
    expect(await count(watched)).toBe(await count(db.prisma));
    expect(asked.sort()).toEqual(['Customer', 'Order']);
  });

  test('may hold an undefined value, as Prisma allows', async () => {
    expect(await ids(narrowed({ tenantId: undefined }), customers, BIG_SPENDERS)).toEqual([1]);
  });

  test('with a `where` that has no SQL is left to Prisma, or named', async () => {
    const odd = narrowed({ OR: [{}, { tenantId: 1 }] });
    expect((await orders.facets(odd, {}, {}, { totals: ['total'] })).totals.total.sum).toBe(60);
    expect(await faultOf(() => ids(odd, customers, BIG_SPENDERS))).toMatch(/extension/);
  });

  test('is seen behind a cache', async () => {
    const cache = new Map();
    const cached = narrowed(
      { tenantId: 1 },
      db.prisma.$extends({
        query: {
          $allModels: {
            async findMany({ model, args, query }) {
              const key = JSON.stringify([model, args]);
              if (!cache.has(key)) cache.set(key, await query(args));
              return cache.get(key);
            },
          },
        },
      }),
    );
    expect([await ids(cached, customers, BIG_SPENDERS), await ids(cached, customers, BIG_SPENDERS)]).toEqual([
      [],
      [],
    ]);
  });

  test('that a wrapper hides is an error', async () => {
    const wrapper = {
      order: tenant.order,
      customer: tenant.customer,
      $queryRawUnsafe: (...args) => tenant.$queryRawUnsafe(...args),
    };
    expect(await faultOf(() => ids(wrapper, customers, BIG_SPENDERS))).toMatch(/wrapper/);
  });
});

const other = await openSmallShop();
await other.prisma.order.update({ where: { id: 4 }, data: { total: 900 } });

test('one request never reads a primary and its replica', async () => {
  const split = db.prisma.$extends(readReplicas({ replicas: [other.prisma] }));
  expect(await faultOf(() => ids(split, customers, BIG_SPENDERS))).toMatch(/read replicas.*\$replica\(\)/);
  expect((await orders.facets(split, {}, {}, { totals: ['total'] })).totals.total.max).toBe(900);
  expect(await ids(split.$replica(), customers, BIG_SPENDERS)).toEqual([1, 3]);
  expect(await ids(split.$primary(), customers, BIG_SPENDERS)).toEqual([1]);
  expect(await split.$transaction((tx) => ids(tx, customers, BIG_SPENDERS))).toEqual([1]);
});

describe.runIf(database === 'postgresql' || database === 'mysql')(
  'the tables are those of the adapter',
  async () => {
    if (database !== 'postgresql' && database !== 'mysql') return;
    const config = connectionOf(db.url);
    const name = provider === 'mysql' ? connectionOf(other.url).database : 'elsewhere';
    if (provider === 'postgresql') {
      await db.sql('CREATE SCHEMA elsewhere');
      await db.sql('CREATE TABLE elsewhere."Customer" AS SELECT * FROM "Customer"');
      await db.sql(
        'CREATE TABLE elsewhere."Order" AS SELECT "customerId", CASE "id" WHEN 4 THEN 900 ELSE "total" END AS total FROM "Order"',
      );
    }
    const [Adapter, options, pool] =
      provider === 'mysql'
        ? [
            (await import('@prisma/adapter-mariadb')).PrismaMariaDb,
            { database: name },
            (await import('mariadb')).createPool,
          ]
        : [
            (await import('@prisma/adapter-pg')).PrismaPg,
            { schema: name },
            (
              (pg) => (given) =>
                new pg.Pool(given)
            )((await import('pg')).default),
          ];
    const clientOf = (adapter) => {
      const client = new db.PrismaClient({ adapter });
      clients.push(client);
      return client;
    };
    const clients = [];
    afterAll(() => Promise.all(clients.map((client) => client.$disconnect())));

    test('also behind a wrapper', async () => {
      const inner = new Adapter(config, options);
      const wrapped = {
        provider: inner.provider,
        adapterName: inner.adapterName,
        connect: () => inner.connect(),
      };
      for (const adapter of [inner, wrapped])
        expect(await ids(clientOf(adapter), customers, BIG_SPENDERS)).toEqual([1, 3]);
    });

    test('and asking never ends the app’s own pool', async () => {
      const client = clientOf(new Adapter(pool(config), { ...options, disposeExternalPool: true }));
      if (provider === 'mysql')
        expect(await faultOf(() => ids(client, customers, BIG_SPENDERS))).toMatch(/databaseSchema/);
      else expect(await ids(client, customers, BIG_SPENDERS)).toEqual([1, 3]);
      const told = declareShop(db, { settings: { databaseSchema: (context) => context.schema } });
      expect(await asking(client).ids(told.customers, BIG_SPENDERS, { schema: name })).toEqual([1, 3]);
      expect(await faultOf(() => ids(client, told.customers, BIG_SPENDERS))).toMatch(/must give a name/);
    });
  },
);
