import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { blocksIn } from '../support/docs.js';
import { restClient } from '../support/serve.js';

const blog = await openBlog();
const posts = blog.posts.extend('Habit', {
  definitions: (r) => ({
    email: r.column('author.email', { filter: true }),
    name: r.column('title', { filter: true, sort: true }),
    age: r.column('views', { filter: true }),
    score: r.column('views', { filter: true }),
    year: r.column('createdAt', { filter: true }),
  }),
});
const schema = blogBuilder({ ...blog, posts }).toSchema();
const resources = {
  posts: { connection: 'postPages', fields: ['id', 'title'], include: { author: { fields: ['name'] } } },
};

/** The options that the docs give for a query string: the block that names it in a comment. */
function optionsFor(query) {
  const { code } = blocksIn('docs/serving/url-habits.md').find((block) =>
    block.code.includes(`// ${query}\n`),
  );
  return new Function(`${transformSync(code, { loader: 'ts' }).code}; return options`)();
}

test.each([
  ['?author_id=2&order_by_desc=created_at', [5, 4, 3]],
  ['?search[email]=bo@b.test', [3, 4, 5]],
  ['?price_from=1&price_to=10', [1]],
  ['?min[age]=250&starts_with[name]=s', [4]],
  ['?filter[gte:views]=200', [2, 3, 4]],
  ['?score=gte:300', [4]],
  ['?year=2024&year-op=gte', [2, 3, 4, 5, 6]],
  ['?age[operator]=>&age[value]=200', [4]],
  ['?sort=price-desc', [2, 1, 6, 5, 4, 3]],
  ['?sorts[0][field]=views&sorts[0][direction]=desc', [4, 3, 2, 1, 5, 6]],
  ['?in=1;2;3', [1, 2, 3]],
  [
    '?with[]=author&only[]=id',
    ['Ada', 'Ada', 'Bo', 'Bo', 'Bo', 'Ada'].map((name, index) => ({ id: index + 1, author: { name } })),
  ],
  ['?filter[price_range]=10,500', [2]],
])('%s', async (query, expected) => {
  const get = restClient({ schema, resources, url: optionsFor(query) });
  const rows = [];
  for (let next = `/api/posts${query}&page[size]=2`; next; ) {
    const { body, text } = await get(next);
    expect(body.data, text).toBeDefined();
    rows.push(...body.data);
    next = body.links.next;
  }
  expect(rows.map((row) => (row.author ? row : row.id))).toEqual(expected);
});
