import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

/** A free port and a temporary folder, with the user to run as: neither server accepts root. */
async function place() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  probe.close();

  const folder = mkdtempSync(join(tmpdir(), 'refiner-server-'));
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  return { port, folder, options: { ...user, cwd: folder } };
}

/** A PostgreSQL server that can be stopped with no harm to anything else. */
export async function ownPostgres() {
  const { port, folder, options } = await place();
  const binaries = existsSync(DEBIAN_VERSIONS)
    ? join(DEBIAN_VERSIONS, readdirSync(DEBIAN_VERSIONS)[0], 'bin')
    : '';
  const run = (command: string, ...args: string[]) =>
    promisify(execFile)(join(binaries, command), ['-D', folder, ...args], options);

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

/** PgBouncer in transaction mode, with fewer connections to the database than its clients open. */
export async function ownPgBouncer(databaseUrl: string) {
  const { port, folder, options } = await place();
  const url = new URL(databaseUrl);
  writeFileSync(join(folder, 'users.txt'), `"${url.username}" "${decodeURIComponent(url.password)}"\n`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    `[databases]
* = host=${url.hostname} port=${url.port || 5432}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = users.txt
pool_mode = transaction
default_pool_size = 4
ignore_startup_parameters = statement_timeout
`,
  );
  const child = spawn('pgbouncer', ['pgbouncer.ini'], { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
  await new Promise<void>((resolve, reject) => {
    child.stderr.on('data', (line) => String(line).includes('process up') && resolve());
    child.on('error', (cause) => reject(new Error('This part needs pgbouncer on the path.', { cause })));
    child.on('exit', (code) => reject(new Error(`pgbouncer ended with status ${code}.`)));
  });
  url.host = `127.0.0.1:${port}`;
  return {
    url: url.href,
    async remove(): Promise<void> {
      child.kill();
      await once(child, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}
