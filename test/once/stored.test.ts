import { readFileSync } from 'node:fs';
import { parseQuery } from 'pothos-plugin-refiner/url';
import { expect, test } from 'vitest';
import { migrate } from '../../prisma/migrate.js';
import { idOf } from '../support/asking.js';
import { GUEST, openBlog } from '../support/blog.js';
import { blogValues } from '../support/blog-values.js';
import { openCatalog } from '../support/catalog.js';

// What users may have stored. Add to these files, and never change an entry.
const stored = (name) => JSON.parse(readFileSync(new URL(`../stored/${name}.json`, import.meta.url), 'utf8'));

const [blog, catalog] = [await openBlog(), await openCatalog()];
const products = catalog
  .refiners()
  .refiner('Product', { definitions: (r) => r.columns({ except: [], sort: true }) });
const MODELS = { Post: [blog.posts, blog.prisma.post], Product: [products, catalog.prisma.product] };

test.each(stored('cursors-format-1'))(
  'a cursor of format 1 for $model by $sort',
  async ({ model, sort, cursor, before, after }) => {
    const [refiner, delegate] = MODELS[model];
    const read = async (position) =>
      (await refiner.paginate(delegate, { sort, ...position }, GUEST)).nodes.map(idOf);
    expect([await read({ before: cursor }), await read({ after: cursor })]).toEqual([before, after]);
  },
);

const withSql = blogValues(blog.declare({ sql: true })).posts;

test.each(
  [...stored('cursors-format-1'), ...stored('cursors-format-2')].filter(({ model }) => model === 'Post'),
)('with SQL on, the cursor $cursor', async ({ sort, cursor, before, after }) => {
  const read = async (position) =>
    (await withSql.paginate(blog.prisma, { sort, ...position }, GUEST)).nodes.map(idOf);
  expect([await read({ before: cursor }), await read({ after: cursor })]).toEqual([before, after]);
});

// Sorts cross `category` under two refiners here, so a cursor must name one.
const twice = blogValues(blog.declare({ sql: true }));
twice.categories.extend('News', { scope: () => ({ name: 'News' }) });
const forked = twice.posts.extend('Forked', {
  definitions: (r) => ({ news: r.relation('category', { sort: true, refiner: 'News' }) }),
});

test.each(stored('cursors-format-3'))(
  'a cursor of format 3 for $sort',
  async ({ sort, cursor, before, after }) => {
    const read = async (position) =>
      (await forked.paginate(blog.prisma, { sort, ...position }, GUEST)).nodes.map(idOf);
    expect([await read({ before: cursor }), await read({ after: cursor })]).toEqual([before, after]);
  },
);

test('a database that has the tables and no record of migrations keeps its rows', async () => {
  await blog.sql('DROP TABLE _migrations');
  await migrate(blog.prisma, 'prisma/migrations/sqlite');
  expect(await blog.prisma.post.count()).toBe(8);
});

test('a saved URL with a cursor in it', async () => {
  const [{ cursor, after }] = stored('cursors-format-1');
  const page = await blog.posts.paginate(
    blog.prisma.post,
    parseQuery(blog.posts, `sort=-createdAt&page[size]=20&page[after]=${cursor}`),
    GUEST,
  );
  expect(page.nodes.map(idOf)).toEqual(after);
});
