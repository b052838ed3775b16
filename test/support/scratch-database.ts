import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { adapterFor } from '../../example/adapter.js';

const SERVERS = {
  postgresql: process.env.TEST_POSTGRESQL_URL || 'postgresql://postgres@127.0.0.1:5432/postgres',
  mysql: process.env.TEST_MYSQL_URL || 'mysql://root@127.0.0.1:3306/mysql',
};

async function onServer(url, sql) {
  const connection = await (await adapterFor(url)).connect();
  await connection.executeRaw({ sql, args: [], argTypes: [] }).finally(() => connection.dispose());
}

/** An empty database of its own, on a server or in a temporary file. */
export async function scratchDatabase(provider) {
  if (provider === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'refiner-'));
    return { url: `file:${join(folder, 'test.db')}`, drop: async () => rmSync(folder, { recursive: true }) };
  }
  const name = `refiner_${randomBytes(6).toString('hex')}`;
  const url = new URL(SERVERS[provider]);
  url.pathname = name;
  await onServer(SERVERS[provider], `CREATE DATABASE ${name}`);
  const force = provider === 'postgresql' ? ' WITH (FORCE)' : '';
  return { url: url.href, drop: () => onServer(SERVERS[provider], `DROP DATABASE ${name}${force}`) };
}
