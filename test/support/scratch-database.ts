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
  async function drop() {
    // PostgreSQL 12 has no WITH (FORCE).
    const endSessions = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`;
    if (provider === 'postgresql') await onServer(SERVERS[provider], endSessions);
    await onServer(SERVERS[provider], `DROP DATABASE ${name}`);
  }
  return { url: url.href, drop };
}

/** A server's URL, as the drivers' own options. */
export function connectionOf(url) {
  const { hostname: host, port, username: user, password, pathname } = new URL(url);
  return { host, port: Number(port), user, password, database: pathname.slice(1) };
}
