import assert from 'node:assert/strict';
import { createYoga, type Plugin } from 'graphql-yoga';
import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { stringifyQuery } from 'pothos-plugin-refiner/url';
import { plainSchema, refinedSchema } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { duration, type Report, race, ratio } from './measure.js';

const ROW = 'id title views author { name }';
const OURS = `query ($filter: PostFilterInput) { rows: posts(filter: $filter) { ${ROW} } }`;
const BEFORE = '2022-03-01T00:00:00Z';

/** Five conditions, one of them through a relation. */
export const TYPICAL_FILTER = {
  views: { gte: 100 },
  rating: { gte: 2 },
  title: { contains: 'number' },
  createdAt: { lt: BEFORE },
  author: { name: { startsWith: 'Author' } },
};

function poster(yoga, query: string, variables: object) {
  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  };
  return async () => (await (await yoga.fetch('http://localhost/graphql', init)).json()).data.rows;
}

export async function requests(db: BenchDatabase, report: Report): Promise<void> {
  const schema = refinedSchema(db);
  const rest = createRestHandler({
    schema,
    resources: {
      posts: {
        connection: 'page',
        fields: ['id', 'title', 'views'],
        include: { author: { fields: ['name'] } },
      },
    },
  });
  const route: Plugin = {
    onRequest: ({ request, url, endResponse }) =>
      url.pathname === '/api/posts' ? rest(request).then(endResponse) : undefined,
  };
  const [refined, plain, utils] = [schema, plainSchema(db), plainSchema(db)].map((own) =>
    createYoga({ schema: own }),
  );
  const withRest = createYoga({ schema, plugins: [route] });

  const lists = {
    ours: poster(refined, OURS, {
      filter: TYPICAL_FILTER,
    }),
    withSql: poster(createYoga({ schema: refinedSchema(db, { sql: true }) }), OURS, {
      filter: TYPICAL_FILTER,
    }),
    byHand: poster(
      plain,
      `query ($views: Int, $rating: Int, $title: String, $before: String, $author: String) {
        rows: byHand(views: $views, rating: $rating, title: $title, before: $before, author: $author) { ${ROW} } }`,
      { views: 100, rating: 2, title: 'number', before: BEFORE, author: 'Author' },
    ),
    inputOnly: poster(
      createYoga({ schema: refinedSchema(db) }),
      `query ($filter: PostFilterInput) { rows: inputOnly(filter: $filter) { ${ROW} } }`,
      { filter: TYPICAL_FILTER },
    ),
    byUtils: poster(utils, `query ($where: PostFilter) { rows: byUtils(where: $where) { ${ROW} } }`, {
      where: TYPICAL_FILTER,
    }),
  };
  const url = `http://localhost/api/posts?${stringifyQuery({ filter: TYPICAL_FILTER })}&include=author`;
  const pages = {
    graphql: poster(
      withRest,
      `query ($filter: PostFilterInput) { rows: page(filter: $filter) { nodes { ${ROW} } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`,
      { filter: TYPICAL_FILTER },
    ),
    rest: async () => (await (await withRest.fetch(url)).json()).data,
  };

  const expected = await lists.byHand();
  assert.equal(expected.length, 20);
  for (const rows of [
    await lists.ours(),
    await lists.withSql(),
    await lists.inputOnly(),
    await lists.byUtils(),
    (await pages.graphql()).nodes,
    await pages.rest(),
  ])
    assert.deepEqual(rows, expected);

  const list = await race(lists, { rounds: 1500 });
  const page = await race(pages, { rounds: 1000 });
  report.add('A whole Yoga request: 5 conditions, one relation, 20 rows', {
    Database: db.label,
    'By hand': duration(list.byHand),
    Refiner: ratio(list.ours, list.byHand),
    'With SQL on': ratio(list.withSql, list.byHand),
    'By hand, from `PostFilterInput`': ratio(list.inputOnly, list.byHand),
    'prisma-utils': ratio(list.byUtils, list.byHand),
    'REST endpoint, against /graphql': ratio(page.rest, page.graphql),
  });
}
