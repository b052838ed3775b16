// node --import tsx test/on-server.ts <folder> [vitest's arguments]
// Runs test/database on a throwaway server of the PostgreSQL or MySQL whose programs are in that folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ownMysql, ownPostgres } from '../bench/load/own-servers.js';

const [folder = '', ...args] = process.argv.slice(2);
const binaries = resolve(folder);
const has = (program) => existsSync(join(binaries, program));
if (!has('initdb') && !has('mysqld')) throw new Error(`${binaries} holds neither initdb nor mysqld.`);

execFileSync(process.execPath, ['scripts/setup.mjs', 'tests'], { stdio: 'inherit' });
const [project, server] = has('initdb')
  ? ['postgresql', await ownPostgres({ binaries, settings: { fsync: 'off' } })]
  : ['mysql', await ownMysql({ binaries })];
try {
  await server.start();
  const env = { ...process.env, [`TEST_${project.toUpperCase()}_URL`]: server.url };
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', project, ...args];
  const tests = spawn(process.execPath, vitest, { env, stdio: 'inherit' });
  // Each further test would wait for a dead server.
  const watch = setInterval(() => {
    if (!server.hasDied?.()) return;
    clearInterval(watch);
    console.error(`The server died:\n${readFileSync(server.log, 'utf8').slice(-6000)}`);
    tests.kill();
  }, 1000).unref();
  // Ctrl-C ends the tests, and the server is then removed.
  process.on('SIGINT', () => {});
  process.exitCode = (await once(tests, 'exit'))[0] ?? 1;
} finally {
  await server.remove();
}
