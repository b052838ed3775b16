import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { blocksIn, PAGES } from '../support/docs.js';
import { startExample } from '../support/example.js';
import { scratchDatabase } from '../support/scratch-database.js';
import { typeErrors } from '../support/typecheck.js';

const sources = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => join('src', file));
const blocks = [...PAGES, ...sources].flatMap(blocksIn);
// The package check follows getting started, and test/tools the clients. The sales report is on the shop's schema.
const isOnBlog = ({ place }) => !/\/(getting-started|clients|sales-report)\.md/.test(place);
const written = (...languages) =>
  blocks.filter((block) => isOnBlog(block) && languages.includes(block.language));

const HAS_TENANTS = /deploying\/(tenants|replicas|shards)\.md/;
const ON_THE_SHOP = `
import { PrismaClient } from '../../test/tenants/generated/postgresql/client/client.js';
import { createRefiners } from '../../test/tenants/generated/postgresql/refiner.js';
interface Context { tenantId: number }
declare const prisma: PrismaClient, context: Context;
const { refiner } = createRefiners<{ Context: Context }>({ sql: true });`;

const database = await scratchDatabase('sqlite');
const example = await startExample({ DATABASE_URL: database.url });
afterAll(() => example.stop().then(database.drop));

test('every block is in a language that is checked here, or is a diagram', () => {
  const checked = ['ts', 'graphql', 'http', 'json', 'sql', 'prisma', 'sh', 'text'];
  expect(blocks.filter(({ language }) => !checked.includes(language))).toEqual([]);
});

test('TypeScript samples compile', () => {
  const folder = '.cache/samples';
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/generated`, { recursive: true });
  const generated = '../../../example/generated/postgresql/pothos.js';
  writeFileSync(
    `${folder}/generated/pothos.ts`,
    `export { type default, getDatamodel } from '${generated}';`,
  );
  writeFileSync(
    `${folder}/generated/refiner.ts`,
    `export * from '${generated.replace('pothos', 'refiner')}';`,
  );
  writeFileSync(
    `${folder}/generated/client.ts`,
    "export * from '../../../test/tenants/generated/postgresql/client/client.js';",
  );
  writeFileSync(`${folder}/db.ts`, "export { adapter, prisma } from '../../example/database.js';");

  const files = written('ts').map(({ place, code }) => {
    const file = `${folder}/${place.replace(/\W/g, '-')}.ts`;
    // A sample that starts with a path is a change to that file, so it is compiled beside that file's imports.
    const [, original] = /^\/\/ (src\/\S+)/.exec(code) ?? [];
    const prelude = original
      ? readFileSync(original, 'utf8').replace(
          /from '(\.[^']+)'/g,
          (_, path) => `from '../../${join(dirname(original), path)}'`,
        )
      : '';
    writeFileSync(file, `${HAS_TENANTS.test(place) ? ON_THE_SHOP : prelude}${code}\nexport {};`);
    return file;
  });
  const report = blocksIn('docs/queries/sales-report.md').filter(({ language }) => language === 'ts');
  writeFileSync(`${folder}/sales-report.ts`, [ON_THE_SHOP, ...report.map(({ code }) => code)].join('\n'));
  files.push(`${folder}/sales-report.ts`);
  expect(files.length).toBeGreaterThan(50);
  expect(typeErrors('--allowJs', 'test/types/samples.d.ts', 'test/types/workers.d.ts', ...files)).toBe('');
});

test.each(written('graphql'))('the query at $place runs on the example', async ({ code }) => {
  const { data, errors } = await example.graphql(code);
  expect(errors).toBeUndefined();
  expect(JSON.stringify(Object.values(data))).not.toMatch(/^\[\[]]$|"nodes":\[]/);
});

test.each(written('http'))(
  'the requests at $place get the answer that is shown, or else succeed',
  async (block) => {
    const shown = blocks[blocks.indexOf(block) + 1];
    for (const line of block.code.trim().split('\n')) {
      const response = await example.get(line.replace(/^GET /, ''));
      if (shown?.language === 'json') expect(await response.json()).toEqual(JSON.parse(shown.code));
      else expect([line, response.status]).toEqual([line, 200]);
    }
  },
);

test.each(written('json'))('the JSON at $place is such an answer', (block) => {
  expect(blocks[blocks.indexOf(block) - 1].language).toBe('http');
});

// The SQL of the pages on tenants is run as it stands, by test/database/tenant-recipes.test.ts and `npm run cluster`.
test.each(written('sql', 'prisma').filter(({ place }) => !HAS_TENANTS.test(place)))(
  'the lines at $place come from a schema that the tests use',
  ({ code }) => {
    const tested = [
      'test/catalog/migrations/postgresql/0001_init.sql',
      'test/catalog/models.prisma',
      'prisma/schema.prisma',
      'test/package/consumer/schema.prisma',
    ];
    const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
    const all = squeeze(tested.map((file) => readFileSync(file, 'utf8')).join('\n'));
    expect(code.split('\n').filter((line) => !all.includes(squeeze(line)))).toEqual([]);
  },
);

test.each(written('sh'))('the commands at $place exist', ({ code }) => {
  const { scripts, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = [...code.matchAll(/\bnp[mx] (?:run )?([\w:-]+)/g)].map(([, name]) => name);
  expect(names.filter((name) => !(name in scripts || name in bin || name === 'install'))).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = [...readFileSync(page, 'utf8').matchAll(/]\((?!https?:)([^)#\s]*)#?([\w-]*)\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
