import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test, vi } from 'vitest';
import { generateClient, runPrisma } from '../../scripts/generate-client.mjs';
import { asking } from '../support/asking.js';
import { openBlog } from '../support/blog.js';
import { command as scaffold } from '../support/command.js';
import { typeErrors } from '../support/typecheck.js';

const OUT = '.cache/scaffolded';
const BLOG = ['--types', 'example/generated/sqlite/pothos.ts', '--provider', 'sqlite'];
const RENTALS = ['--from', 'test/rentals/generated/sqlite/refiner.ts'];
rmSync(OUT, { recursive: true, force: true });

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

test("the blog's schema is valid as it stands", () => {
  expect(runPrisma('validate', '--schema', 'prisma/schema.prisma')).toContain('is valid');
});

test('with the generator, it gives introspected relations readable names, and says what it skips', () => {
  const { stdout } = scaffold('--all', ...RENTALS, '--out', `${OUT}/rentals`);
  const definitions = (model, kinds = 'relation|count') =>
    Array.from(
      read(`rentals/${model}.refiner.ts`).matchAll(new RegExp(`(\\w+): r\\.(?:${kinds})\\('(.*?)'`, 'g')),
      ([, name, path]) => `${name} ${path}`,
    );
  expect(definitions('film')).toEqual([
    'language language_film_language_idTolanguage',
    'originalLanguage language_film_original_language_idTolanguage',
    'actors film_actor.actor',
    'reviews review',
    'staff review.staff',
    'actorCount film_actor.actor',
    'reviewCount review',
    'staffCount review.staff',
  ]);
  expect(definitions('language')).toEqual([
    'filmsByLanguage film_film_language_idTolanguage',
    'filmsByOriginalLanguage film_film_original_language_idTolanguage',
    'filmCountByLanguage film_film_language_idTolanguage',
    'filmCountByOriginalLanguage film_film_original_language_idTolanguage',
  ]);
  expect(definitions('staff', 'relation')).toEqual([
    'reportsToStaff staff',
    'staffByReportsTo other_staff',
    'reviews review',
    'films review.film',
  ]);
  // `made_in` holds a token.
  expect(definitions('subscription', 'column')).toEqual(['id id']);
  expect(stdout.match(/Skipped \w+/g)).toEqual(['Skipped film_actor', 'Skipped login', 'Skipped api_keys']);
  expect(read('rentals/refiners.ts')).toContain('{ sql: true, limits: { maxScans: 64 } }');
});

test('it crosses no join table whose deleted rows no refiner would hide', () => {
  scaffold('film', 'staff', 'actor', ...RENTALS, '--out', `${OUT}/later`);
  expect(read('later/film.refiner.ts').match(/r\.relation\('[\w.]+'/g)).toEqual([
    "r.relation('film_actor.actor'",
  ]);
});

test('a later run says what the index file lacks', () => {
  scaffold('film', ...RENTALS, '--out', `${OUT}/twice`);
  expect(scaffold('film', 'api_keys', ...RENTALS, '--out', `${OUT}/twice`).stdout).toContain(
    "index.ts, which exists. Add to it:\n  export * from './api_keys.refiner.js';\n",
  );
});

test.each(['catalog', 'awkward', 'odd'])(
  'the server for the %s schema type-checks and builds',
  async (schema) => {
    const from = `test/${schema}/generated/postgresql/refiner.ts`;
    expect(scaffold('--all', '--server', '--from', from, '--out', `${OUT}/served-${schema}`).status).toBe(0);
    expect(typeErrors(`${OUT}/served-${schema}/server/main.ts`)).toBe('');
    // Nothing connects before the first query.
    vi.stubEnv('DATABASE_URL', 'postgresql://127.0.0.1/unused');
    const { rest } = await import(resolve(`${OUT}/served-${schema}/server/rest.ts`));
    expect((await rest(new Request('http://localhost/api/openapi.json'))).status).toBe(200);
  },
);

test.each([
  [['Post', '--from', 'example/generated/sqlite/pothos.ts'], 'pothos-refiner-generator'],
  [['Post', '--server', ...BLOG], '--server needs --from'],
  [['film', ...RENTALS, '--provider', 'mysql'], 'leave out --types and --provider'],
  [['login', '--server', ...RENTALS], 'its cursors would show it'],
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
