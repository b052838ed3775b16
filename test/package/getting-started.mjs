// Follows docs/start/getting-started.md block by block, in a folder that has the package installed.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, env, run } from './tools.mjs';

const page = readFileSync(join(import.meta.dirname, '../../docs/start/getting-started.md'), 'utf8');
const blocks = (language) =>
  Array.from(page.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms')), ([, code]) =>
    code.trim(),
  );
const [install, load, scaffold, start, ...unknown] = blocks('sh');
const [tsconfig, shownAnswer] = blocks('json');
assert.deepEqual([load, unknown], ['sqlite3 books.db < books.sql', []]);

export const PACKAGES = install.split(/\s+/).filter((word) => !/^(npm|install|--.*)$/.test(word));

const withGenerator = (name, settings) => (schema) =>
  schema.replace(
    new RegExp(`generator ${name} {.*?}`, 's'),
    `generator ${name} {\n${settings.join('\n')}\n}`,
  );
const defaultPothos = withGenerator('pothos', [
  'provider = "prisma-pothos-types"',
  'generateDatamodel = "true"',
]);

/** The page as it is, and the other ways to set up the generators. */
export const VARIANTS = [
  { name: 'the page as written', edits: [] },
  {
    name: 'prisma-client-js',
    edits: [withGenerator('client', ['provider = "prisma-client-js"', 'output = "../src/generated/client"'])],
  },
  { name: "Pothos's default output", edits: [defaultPothos] },
  {
    name: 'the default outputs of prisma-client-js and Pothos',
    edits: [withGenerator('client', ['provider = "prisma-client-js"']), defaultPothos],
  },
];

/** Stands in for the `sqlite3` command, which a machine may lack. */
const LOAD = `
  const adapters = { '@prisma/adapter-libsql': 'PrismaLibSql', '@prisma/adapter-better-sqlite3': 'PrismaBetterSqlite3' };
  const [name, sql] = process.argv.slice(1);
  new (require(name)[adapters[name]])({ url: 'file:books.db' }).connect().then((database) => database.executeScript(sql));`;

export async function checkGettingStarted({ folder, type, variant, tools }) {
  // The consumer has installed the page's packages, in the versions and with the adapter that it tests.
  const { dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const adapter = Object.keys(dependencies).find((name) => name.startsWith('@prisma/adapter-'));
  const listed = PACKAGES.filter((name) => !name.startsWith('@prisma/adapter-'));
  assert.deepEqual(
    listed.filter((name) => !(name.replace(/@\d+$/, '') in dependencies)),
    [],
  );

  const app = mkdtempSync(join(folder, 'books-'));
  mkdirSync(join(app, 'prisma'));
  writeFileSync(
    join(app, 'prisma/schema.prisma'),
    variant.edits.reduce((schema, edit) => edit(schema), blocks('prisma')[0]),
  );
  writeFileSync(join(app, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(app, 'tsconfig.json'), tsconfig);
  const offline = { ...tools, npm_config_offline: 'true' };
  run(app, 'node', ['--input-type=commonjs', '-e', LOAD, adapter, blocks('sql')[0]], tools);
  run(app, 'sh', ['-ec', scaffold], offline);
  compile(app, tools);
  assert.match(
    run(app, 'pothos-refiner', ['--indexes', 'src/refiners/index.ts'], tools),
    /@@index\(\[pages, id]\) \/\/ sort Book\.pages/,
  );

  // In a process group of its own, since npx and tsx each start a child.
  const server = spawn('sh', ['-ec', start], {
    cwd: app,
    env: { ...env, ...offline, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  const exited = once(server, 'exit');
  try {
    const [output] = await Promise.race([once(server.stdout, 'data'), exited]);
    const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(output) ?? assert.fail('The server did not start.');
    await askServer(origin);
  } finally {
    if (server.exitCode === null) process.kill(-server.pid);
    await exited;
  }
}

async function askServer(origin) {
  const graphiql = await fetch(`${origin}/graphql`, { headers: { accept: 'text/html' } });
  assert.match(await graphiql.text(), /GraphiQL/);
  const answer = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: blocks('graphql')[0] }),
  });
  assert.deepEqual(await answer.json(), JSON.parse(shownAnswer));
  const { data, meta } = await (await fetch(origin + blocks('http')[0].replace('GET ', ''))).json();
  assert.deepEqual(
    data.map(({ pages }) => pages),
    [880, 640, 474, 249],
  );
  assert.deepEqual(
    meta.facets.author.buckets.map(({ count }) => count),
    [2, 2],
  );
}
