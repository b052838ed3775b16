// Installs the package as users would, outside the checkout, and runs the docs' first steps on it.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkGettingStarted, PACKAGES, VARIANTS } from './getting-started.mjs';
import { compile, env, run } from './tools.mjs';

const root = join(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'refiner-consumer-'));
const { peerDependencies, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const quickStart = /## Quick start.*?```ts\n(.*?)```/s.exec(readFileSync(join(root, 'README.md'), 'utf8'))[1];

const lowest = (name) => /[\d.]+/.exec(peerDependencies[name])[0];
const PEERS = ['@pothos/core', '@pothos/plugin-prisma', '@pothos/plugin-relay', '@prisma/client'];

/** The first has the oldest versions that the peer ranges allow, and the second the newest. */
const CONSUMERS = [
  {
    name: 'tarball',
    source: join(scratch, `pothos-plugin-refiner-${version}.tgz`),
    node: 20,
    adapter: ['@prisma/adapter-better-sqlite3', 'PrismaBetterSqlite3'],
    packages: [
      ...[...PEERS, 'graphql'].map((name) => `${name}@${lowest(name)}`),
      `prisma@${lowest('@prisma/client')}`,
      'graphql-yoga@5',
      'typescript@5.9',
    ],
  },
  {
    name: 'git',
    source: `git+${pathToFileURL(root)}`,
    node: 24,
    adapter: ['@prisma/adapter-libsql', 'PrismaLibSql'],
    packages: [
      ...PEERS.map((name) => `${name}@${peerDependencies[name]}`),
      'prisma@7',
      'graphql@17',
      'graphql-yoga@6',
      'typescript@latest',
    ],
  },
];

function nodeBinary(major, folder) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const name = `node-${process.platform}-${process.arch}`;
  run(folder, 'npm', [
    'install',
    '--loglevel=error',
    '--no-bin-links',
    '--prefix',
    `node-${major}`,
    `${name}@${major}`,
  ]);
  return join(folder, `node-${major}`, 'node_modules', name, 'bin/node');
}

async function checkConsumer({ name, source, node, adapter: [adapterPackage, adapterClass], packages }) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  const binary = nodeBinary(node, scratch);
  const tools = {
    PATH: [dirname(binary), join(folder, 'node_modules/.bin'), env.PATH].join(delimiter),
    PRISMA_SCHEMA_ENGINE_BINARY: binary,
    CHECKPOINT_DISABLE: '1',
  };
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(
    folder,
    'npm',
    ['install', '--loglevel=error', source, `${adapterPackage}@7`, `@types/node@${node}`, 'tsx', ...packages],
    tools,
  );

  const installed = readdirSync(join(folder, 'node_modules/pothos-plugin-refiner')).filter(
    (file) => file !== 'node_modules',
  );
  assert.deepEqual(installed.sort(), ['LICENSE', 'README.md', 'dist', 'package.json']);

  for (const [type, moduleFormat] of [
    ['module', 'esm'],
    ['commonjs', 'cjs'],
  ]) {
    const app = join(folder, type);
    cpSync(join(import.meta.dirname, 'consumer'), app, { recursive: true });
    const edit = (file, change) =>
      writeFileSync(join(app, file), change(readFileSync(join(app, file), 'utf8')));
    edit('schema.prisma', (text) => text.replace('"esm"', `"${moduleFormat}"`));
    edit('db.ts', (text) =>
      text.replace('@prisma/adapter-libsql', adapterPackage).replaceAll('PrismaLibSql', adapterClass),
    );
    writeFileSync(join(app, 'package.json'), JSON.stringify({ type }));
    writeFileSync(join(app, 'quick-start.ts'), quickStart);

    run(app, 'prisma', ['generate', '--schema', 'schema.prisma'], tools);
    run(
      app,
      'pothos-refiner',
      ['--all', '--types', 'generated/pothos.ts', '--provider', 'sqlite', '--out', 'refiners'],
      tools,
    );
    compile(app, tools);
    assert.equal(run(app, binary, ['out/main.js']).trim(), 'ok');
    console.log(
      `ok: from ${name}, as ${type}, on Node ${node}, with ${adapterPackage} and ${packages.slice(-3).join(', ')}`,
    );

    for (const variant of VARIANTS) {
      await checkGettingStarted({ folder, type, variant, tools });
      console.log(`ok: the generator, the server and index advice, with ${variant.name}`);
    }
  }

  cpSync(join(import.meta.dirname, 'twice.mjs'), join(folder, 'twice.mjs'));
  for (const [app, generated] of [
    ['module', 'commonjs'],
    ['commonjs', 'module'],
  ]) {
    assert.equal(run(join(folder, app), binary, ['../twice.mjs', app, generated]).trim(), 'ok');
    console.log(`ok: loaded twice, with the app as ${app} and the generated file as ${generated}`);
  }
}

/** pnpm shows each package only what it declares. */
async function checkPnpm() {
  const folder = join(scratch, 'pnpm');
  mkdirSync(folder);
  run(scratch, 'npm', ['install', '--loglevel=error', '--prefix', 'pnpm-itself', 'pnpm@12']);
  const bins = [folder, join(scratch, 'pnpm-itself')].map((place) => join(place, 'node_modules/.bin'));
  const tools = {
    PATH: [...bins, env.PATH].join(delimiter),
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    CHECKPOINT_DISABLE: '1',
    SOURCE: `git+${pathToFileURL(root)}#${run(root, 'git', ['rev-parse', 'HEAD']).trim()}`,
  };
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  // Prisma's own scripts would download an engine that only migrations use.
  writeFileSync(join(folder, 'pnpm-workspace.yaml'), 'strictDepBuilds: false\n');
  run(folder, 'pnpm', ['add', ...PACKAGES], tools);
  const page = readFileSync(join(root, 'docs/deploying/installing.md'), 'utf8');
  run(folder, 'sh', ['-ec', /```sh\n(.*?)```/s.exec(page)[1]], tools);
  await checkGettingStarted({ folder, type: 'module', variant: VARIANTS[0], tools });
  console.log('ok: from git with pnpm, and getting started as written');
}

try {
  run(root, 'npm', ['pack', '--loglevel=error', '--pack-destination', scratch]);
  console.log(run(root, 'npx', ['publint', '--strict', CONSUMERS[0].source]));
  console.log(
    run(root, 'npx', ['attw', CONSUMERS[0].source])
      .split('\n')
      .find((line) => line.includes('No problems')),
  );
  for (const consumer of CONSUMERS) await checkConsumer(consumer);
  await checkPnpm();
} catch (error) {
  console.error(error.stdout ?? '');
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
