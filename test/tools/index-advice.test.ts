import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { command } from '../support/command.js';

const FOLDER = '.cache/index-advice';
rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });

let files = 0;
function adviceFor(source, generated = 'test/rentals/generated/postgresql') {
  const file = `${FOLDER}/${++files}.ts`;
  writeFileSync(
    file,
    `import { createRefiners } from '../../${generated}/refiner.js';
    const { refiner } = createRefiners<{ Context: object }>({ sql: true });
    ${source}`,
  );
  return command('--indexes', file);
}
const linesOf = ({ stdout, stderr }) => stderr || stdout.trim().split('\n').slice(1).filter(Boolean);

const FILMS = `
  export const films = refiner('film', {
    definitions: (r) => ({
      id: r.column('film_id', { sort: true }),
      title: r.column('title', { sort: true }),
      rating: r.column('rating', { filter: true }),
      rate: r.column('rental_rate', { sort: true }),
      languageId: r.column('language_id', { sort: true }),
      language: r.column('language_film_language_idTolanguage.name', { sort: true }),
      original: r.relation('language_film_original_language_idTolanguage', { facet: { value: 'name' } }),
      actorCount: r.count('film_actor.actor', { sort: true }),
      search: r.search(['title', 'review.staff.username']),
      best: r.sort({ orderBy: [{ rating: 'asc' }, { released_on: 'desc' }] }),
      personal: r.sort({ orderBy: () => { throw new Error('It needs a request.'); } }),
    }),
  });
  // A handle that stays open, as a pool's would.
  setInterval(() => {}, 1000);`;

test('it lists the sorts and the crossed foreign keys that no index serves', () => {
  expect(linesOf(adviceFor(FILMS))).toEqual([
    'model film {',
    '  @@index([rental_rate, film_id]) // sort film.rate',
    '  @@index([language_id, film_id]) // sort film.languageId, path film.language',
    '  @@index([rating, released_on(sort: Desc), film_id(sort: Desc)]) // sort film.best',
    '  @@index([original_language_id]) // path film.original',
    '}',
    'model film_actor {',
    '  @@index([film_id]) // path film.actorCount',
    '}',
    'model review {',
    '  @@index([staff_id]) // path film.search',
    '}',
  ]);
});

test('MySQL has indexed its foreign keys itself', () => {
  expect(adviceFor(FILMS, 'test/rentals/generated/mysql').stdout.match(/(sort|path) film\.\w+/g)).toEqual([
    'sort film.rate',
    'sort film.best',
  ]);
});

test('it has nothing to add where all is indexed', () => {
  const source = `export default refiner('Post', {
    definitions: (r) => ({ views: r.column('views', { sort: true }), tags: r.count('tags'), comments: r.exists('comments') }),
  });`;
  expect(adviceFor(source, 'example/generated/sqlite').stdout).toMatch(/^Every sort/);
});

test('a folder stands for its index file', () => {
  const advice = adviceFor(FILMS);
  writeFileSync(`${FOLDER}/index.ts`, `export * from './${files}.js';`);
  expect(command('--indexes', FOLDER)).toMatchObject({ status: 0, stdout: advice.stdout });
});

test.each([
  ['export const one = 1;', 'exports no refiner'],
  [
    `export const films = refiner('film', { defaultSort: [{ title: 'ASC' }] });`,
    'Refiner "film", defaultSort',
  ],
  [
    `import * as core from 'pothos-plugin-refiner/core';
    import { getDatamodel } from '../../example/generated/sqlite/pothos.js';
    export const tags = core.createRefiners({ datamodel: getDatamodel(), provider: 'sqlite' }).refiner('Tag', {});`,
    'Only the generator knows',
  ],
])('a module that it cannot judge is refused (%#)', (source, mention) => {
  expect(adviceFor(source)).toMatchObject({ status: 1, stderr: expect.stringContaining(mention) });
});
