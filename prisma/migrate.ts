import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface RawClient {
  $executeRawUnsafe(sql: string, ...values: unknown[]): Promise<number>;
  $queryRawUnsafe<T>(sql: string): Promise<T>;
}

async function hasTablesOf(sql: string, client: RawClient): Promise<boolean> {
  const tables = Array.from(sql.matchAll(/^CREATE TABLE (\S+)/gm), ([, name]) => name);
  return client.$queryRawUnsafe(`SELECT 1 FROM ${tables} WHERE 1 = 0`).then(
    () => true,
    () => false,
  );
}

/** Applies the numbered SQL files of a folder that the database has not seen. Prisma's own migrator needs a download. */
export async function migrate(client: RawClient, folder: string): Promise<void> {
  await client.$executeRawUnsafe('CREATE TABLE IF NOT EXISTS _migrations (version INTEGER PRIMARY KEY)');
  const applied = await client.$queryRawUnsafe<{ version: unknown }[]>('SELECT version FROM _migrations');

  for (const file of readdirSync(folder).sort()) {
    const version = Number.parseInt(file, 10);
    if (applied.some((row) => Number(row.version) === version)) continue;
    const sql = readFileSync(join(folder, file), 'utf8');
    // A database whose tables something else made is taken to be at the first version.
    const statements = version === 1 && (await hasTablesOf(sql, client)) ? [] : sql.split(/;\s*$/m);
    for (const statement of statements.filter((text) => text.trim()))
      await client.$executeRawUnsafe(statement);
    await client.$executeRawUnsafe(`INSERT INTO _migrations (version) VALUES (${version})`);
  }
}
