import { join } from 'node:path';
import { createRefiners, extendSqlite } from 'pothos-plugin-refiner/core';
import { afterAll } from 'vitest';
import { adapterFor } from '../../example/adapter.js';
import { migrate } from '../../prisma/migrate.js';
import { scratchDatabase } from './scratch-database.js';

export const database = process.env.TEST_DATABASE;
const providerOf = (name) => (name === 'pglite' ? 'postgresql' : name);
export const provider = providerOf(database);

const root = join(import.meta.dirname, '../..');
const SCHEMAS = {
  blog: { generated: 'example/generated', migrations: 'prisma/migrations' },
  catalog: { generated: 'test/catalog/generated', migrations: 'test/catalog/migrations' },
  awkward: { generated: 'test/awkward/generated', migrations: 'test/awkward/migrations' },
  typed: { generated: 'test/typed/generated', migrations: 'test/typed/migrations' },
  rentals: { generated: 'test/rentals/generated', migrations: 'test/rentals/migrations' },
  tenants: { generated: 'test/tenants/generated', migrations: 'test/tenants/migrations' },
  oneTenant: {
    generated: 'test/tenants/generated/alone',
    migrations: 'test/tenants/migrations',
    on: 'sqlite',
  },
  keys: { generated: 'test/keys/generated', migrations: 'test/keys/migrations' },
  d1: { generated: 'test/d1/generated', migrations: 'test/d1/migrations', on: 'sqlite' },
  odd: { generated: 'test/odd/generated', migrations: 'test/odd/migrations' },
  natives: { generated: 'test/natives/generated' },
};

async function connect(on, sqliteOptions) {
  if (on === 'pglite') return (await import('./pglite.js')).openPglite();
  const { url, drop } = await scratchDatabase(on);
  if (on !== 'sqlite') return { url, drop, adapter: await adapterFor(url) };
  const { PrismaLibSql } = await import('@prisma/adapter-libsql');
  return { url, drop, adapter: extendSqlite(new PrismaLibSql({ url, intMode: 'bigint' }), sqliteOptions) };
}

/** A migrated, empty database on the provider under test unless its schema names one. It is dropped after the file's tests. */
export async function openDatabase(schema, sqliteOptions?) {
  const { generated, migrations, on = database } = SCHEMAS[schema];
  const provider = providerOf(on);
  const client = await import(join(root, generated, provider, 'client/client.ts'));
  const datamodel = (await import(join(root, generated, provider, 'pothos.ts'))).getDatamodel();
  const generatedRefiners = await import(join(root, generated, provider, 'refiner.ts'));
  const { adapter, url, drop } = await connect(on, sqliteOptions);
  const prisma = new client.PrismaClient({ adapter, log: [{ emit: 'event', level: 'query' }] });
  afterAll(async () => {
    await prisma.$disconnect();
    await drop();
  });
  if (migrations) await migrate(prisma, join(root, migrations, provider));

  let log: unknown[] | undefined;
  prisma.$on('query', (event) => log?.push(event));
  return {
    ...client,
    prisma,
    adapter,
    url,
    datamodel,
    /** With `sql`, true or false, they come from the generator. */
    refiners: (options = {}) =>
      'sql' in options
        ? generatedRefiners.createRefiners({ provider: adapter, ...options })
        : createRefiners({ datamodel, provider: adapter, enums: client.$Enums, ...options }),
    /** Runs `work`, and returns the queries that it made. */
    async queriesOf(work) {
      log = [];
      await work();
      const queries = log;
      log = undefined;
      return queries;
    },
    /** Runs SQL that is written with double-quoted names. */
    sql: (text) => prisma.$executeRawUnsafe(provider === 'mysql' ? text.replaceAll('"', '`') : text),
  };
}
