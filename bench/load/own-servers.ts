import { type ChildProcess, execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  createWriteStream,
  existsSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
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

const installedPostgres = (): string =>
  existsSync(DEBIAN_VERSIONS) ? join(DEBIAN_VERSIONS, readdirSync(DEBIAN_VERSIONS)[0], 'bin') : '';

/** A PostgreSQL server that can be stopped with no harm to anything else. `replicaOf` is a running one's URL. */
export async function ownPostgres({ binaries = installedPostgres(), replicaOf = '', settings = {} } = {}) {
  const { port, folder, options } = await place();
  const run = (command: string, ...args: string[]) =>
    promisify(execFile)(join(binaries, command), ['-D', folder, ...args], options);
  const log = join(folder, 'log');
  const flags = Object.entries(settings).map(([name, value]) => ` -c ${name}=${value}`);

  if (replicaOf) await run('pg_basebackup', '-d', replicaOf, '-R', '--checkpoint=fast', '--no-sync');
  else await run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-sync');
  return {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    log,
    start: () =>
      run('pg_ctl', '-l', log, '-o', `-p ${port} -h 127.0.0.1 -k ${folder}${flags.join('')}`, 'start'),
    crash: () => run('pg_ctl', '-m', 'immediate', 'stop'),
    async remove(): Promise<void> {
      if (existsSync(join(folder, 'postmaster.pid'))) await run('pg_ctl', '-m', 'immediate', 'stop');
      rmSync(folder, { recursive: true });
    },
  };
}

/** A MySQL server with its default settings, except that it keeps nothing safe from a crash. */
export async function ownMysql({ binaries }: { binaries: string }) {
  const { port, folder, options } = await place();
  const mysqld = join(binaries, 'mysqld');
  const common = ['--no-defaults', `--datadir=${join(folder, 'data')}`];
  const address = [`--port=${port}`, '--bind-address=127.0.0.1', `--socket=${join(folder, 'socket')}`];
  const quick = ['--skip-log-bin', '--innodb-flush-log-at-trx-commit=0', '--loose-mysqlx=OFF'];
  const log = join(folder, 'log');
  let child: ChildProcess | undefined;

  await promisify(execFile)(mysqld, [...common, '--initialize-insecure'], options);
  return {
    url: `mysql://root@127.0.0.1:${port}/mysql`,
    log,
    hasDied: (): boolean => child !== undefined && (child.exitCode ?? child.signalCode) !== null,
    start() {
      child = spawn(mysqld, [...common, ...address, ...quick], {
        ...options,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      child.stderr?.pipe(createWriteStream(log));
      return untilItSays(child, 'ready for connections');
    },
    async remove(): Promise<void> {
      if (child?.kill('SIGKILL')) await once(child, 'exit');
      rmSync(folder, { recursive: true });
    },
  };
}

function untilItSays(child: ChildProcess, text: string): Promise<void> {
  const name = child.spawnfile;
  return new Promise((resolve, reject) => {
    child.stderr?.on('data', (line) => String(line).includes(text) && resolve());
    child.on('error', (cause) => reject(new Error(`This needs ${name}, which did not start.`, { cause })));
    child.on('exit', (code) => reject(new Error(`${name} ended with status ${code}.`)));
  });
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
  await untilItSays(child, 'process up');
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
