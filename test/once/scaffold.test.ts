import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { generateClient } from '../../scripts/generate-client.mjs';
import { asking } from '../support/asking.js';
import { openBlog } from '../support/blog.js';
import { typeErrors } from '../support/typecheck.js';

const OUT = '.cache/scaffolded';
const BLOG = ['--types', 'example/generated/sqlite/pothos.ts', '--provider', 'sqlite'];
rmSync(OUT, { recursive: true, force: true });

const scaffold = (...args) =>
  spawnSync(process.execPath, ['dist/esm/cli/main.js', ...args], { encoding: 'utf8' });
const read = (file) => readFileSync(`${OUT}/${file}`, 'utf8');
const filesIn = (folder) => readdirSync(`${OUT}/${folder}`).map((file) => `${OUT}/${folder}/${file}`);
const load = async (folder) =>
  Object.assign({}, ...(await Promise.all(filesIn(folder).map((file) => import(resolve(file))))));

test('its refiners type-check and give the right rows', async () => {
  expect(scaffold('--all', ...BLOG, '--out', `${OUT}/blog`).status).toBe(0);
  expect(typeErrors(...filesIn('blog'))).toBe('');
  const { postRefiner } = await load('blog');
  const { ids } = asking((await openBlog()).prisma);
  expect(await ids(postRefiner, { filter: { search: 'snake', author: { name: { eq: 'Bo' } } } })).toEqual([
    4, 3,
  ]);
  expect(
    await ids(postRefiner, { filter: { authorId: { eq: 3 } }, sort: [{ comments: { count: 'ASC' } }] }),
  ).toEqual([7]);
});

test('it leaves out secrets, and copes with any names and types', async () => {
  const models = `${readFileSync('test/catalog/models.prisma', 'utf8')}
    model user_account {
      ID Int @id
      FirstName String
      first_name String
      search String
      none Int
      shipping String
      friends String[] @db.Uuid
      ip String @db.Inet
      password String
      apiKey String
      reset_token String
      PINCode String
      totpSecret String
      deleted_at DateTime?
    }`;
  generateClient({ models, provider: 'postgresql', folder: '.cache/awkward', views: true });
  expect(
    scaffold(
      '--all',
      '--types',
      '.cache/awkward/pothos.ts',
      '--provider',
      'postgresql',
      '--out',
      `${OUT}/awkward`,
    ).status,
  ).toBe(0);
  expect(typeErrors(...filesIn('awkward'))).toBe('');
  expect((await load('awkward')).refiners.verify).not.toThrow();
  const columns = [...read('awkward/user_account.refiner.ts').matchAll(/r\.column\('(\w+)'/g)].map(
    ([, name]) => name,
  );
  const natives = [...read('awkward/product.refiner.ts').matchAll(/(\w+): r\..*native: '(.*)'/g)].map(
    ([, name, native]) => `${name} ${native}`,
  );
  expect(natives).toEqual([
    'shelf smallint',
    'madeOn date',
    'opensAt time',
    'seenAt timestamp(6)',
    'makerId uuid',
  ]);
  expect(columns).toEqual(['ID', 'FirstName', 'first_name', 'search', 'none', 'shipping', 'friends']);
});

test('it overwrites no file, and follows relations only to models that it writes', () => {
  mkdirSync(`${OUT}/some`, { recursive: true });
  writeFileSync(`${OUT}/some/user.refiner.ts`, 'mine');
  expect(
    scaffold('User', 'Post', ...BLOG, '--out', `${OUT}/some`, '--no-search', '--no-sort').stdout,
  ).toContain('Kept');
  expect(read('some/user.refiner.ts')).toBe('mine');
  expect(read('some/post.refiner.ts').match(/r\.relation\('\w+'|r\.search|sort/gi)).toEqual([
    "r.relation('author'",
  ]);
});

test.each([
  [['Psot', ...BLOG], 'Did you mean "Post"?'],
  [['Post', '--types', 'package.json', '--provider', 'sqlite'], 'prisma-pothos-types'],
  [['Post', '--types', 'missing.ts', '--provider', 'sqlite'], 'prisma generate'],
  [['Post'], 'Usage:'],
])('%j is refused', (args, mention) => {
  expect(scaffold(...args, '--out', `${OUT}/none`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(mention),
  });
});
