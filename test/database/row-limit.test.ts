import ErrorsPlugin from '@pothos/plugin-errors';
import { graphql, parse, subscribe } from 'graphql';
import { RefinerError } from 'pothos-plugin-refiner/core';
import { describe, expect, test } from 'vitest';
import { times } from '../support/asking.js';
import { blogRefiners, generatedBlog, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { builderFor, graphqlClient, restClient } from '../support/serve.js';

const db = await openBlog(generatedBlog(90));
const facets = {
  Post: (r) => ({ stars: r.column('rating', { facet: true }), hits: r.column('views', { totals: true }) }),
};

/** The rows and buckets in an answer. Each is selected with its `id` or its `count`. */
const rowsIn = (value) =>
  value && typeof value === 'object'
    ? Object.values(value).reduce(
        (sum, inner) => sum + rowsIn(inner),
        Number('id' in value || 'count' in value),
      )
    : 0;
const codesOf = ({ errors = [] }) => errors.map(({ extensions }) => extensions.issues?.[0].code);
const aliases = (count, field) => times(count, (index) => `a${index}: ${field}`).join(' ');

describe.each([true, false])('with sql: %s', (sql) => {
  const blog = { ...db, ...blogRefiners(db.declare({ sql }), {}, facets) };

  function schemaWith(maxRows, options = {}, more = undefined) {
    const builder = blogBuilder(blog, { refiner: { maxRows }, ...options });
    builder.queryFields((t) => ({
      user: t.refinedRow({ refiner: blog.users }),
      maybe: t.refinedField({ refiner: blog.comments, nullable: true }),
    }));
    builder.prismaObjectField('Post', 'others', (t) => t.refinedField({ refiner: blog.posts }));
    builder.subscriptionType({
      fields: (t) => ({
        users: t.refinedField({
          refiner: blog.users,
          async *subscribe() {
            yield* [1, 2, 3];
          },
        }),
      }),
    });
    more?.(builder);
    return builder.toSchema();
  }
  const run = (schema, source, contextValue = {}) => graphql({ schema, source, contextValue });
  const roomy = schemaWith(undefined);

  test.each([
    '{ posts { id } users { id } user(id: 1) { id } }',
    '{ users { id posts { id author { id posts(limit: 3) { id } } } } }',
    '{ users { id postsEach(limit: 5) { id } pagesEach(first: 2) { nodes { id } } } }',
    '{ userPages { a: nodes { id } b: nodes { id } edges { node { id } again: node { id } } } }',
    '{ user(id: 1) { id pages(first: 2) { totalCount pageInfo { hasNextPage } edges { node { id } } } } }',
    '{ users { id pages(last: 4) { nodes { id } } } }',
    '{ users { id pages { totals { hits { sum } } facets { stars(limit: 3) { buckets { count } b: buckets { count } } } } } }',
    '{ postPages { facets { stars { buckets { count } } } } }',
    '{ posts(limit: 5) { id others(limit: 7) { id } } }',
    '{ a: maybe { id author { id } post { id author { id } } } b: maybe { id author { id } } }',
  ])('a limit of the rows returned is met, and one less is not: %s', async (source) => {
    const whole = await run(roomy, source);
    const rows = rowsIn(whole.data);
    expect([whole.errors, rows > 1]).toEqual([undefined, true]);
    expect(await run(schemaWith(rows), source)).toEqual(whole);

    for (const limit of [rows - 1, Math.ceil(rows / 3), 1]) {
      const schema = schemaWith(limit);
      expect(codesOf(await run(schema, source))).toEqual(['LIMIT_EXCEEDED']);
      const { data, errors } = await graphqlClient(schema)(source);
      expect([data, errors.length, errors[0].message]).toEqual([
        null,
        1,
        expect.stringContaining(`the limit of ${limit}.`),
      ]);
      expect(Object.keys(errors[0].extensions)).toEqual(['code', 'issues']);
    }
  });

  test('a read that is cut short ends in the refusal, though no row of it is shown', async () => {
    for (const part of ['pageInfo { endCursor }', 'facets { stars { hasMore } } totals { hits { sum } }'])
      expect(codesOf(await run(schemaWith(6), `{ users { pages { ${part} } } }`))).toEqual([
        'LIMIT_EXCEEDED',
      ]);
  });

  test('past the limit, no list is read and the answer stops growing', async () => {
    const schema = schemaWith(10);
    const queriesFor = async (below) =>
      (await db.queriesOf(() => run(schema, `{ user(id: 1) { ${below} } }`))).length;
    const deep = 'posts { author { posts { author { posts { comments { id } } } } } }';
    expect(await queriesFor(aliases(15, deep))).toBe(await queriesFor('posts { id }'));

    const { data } = await run(
      schemaWith(100),
      `{ ${aliases(3, `user(id: 1) { id ${deep.replaceAll('{', '{ id')} }`)} }`,
    );
    expect(rowsIn(data)).toBeLessThan(200);
  });

  test('an answer that takes several waves is whole', async () => {
    const counts = aliases(30, 'commentCount');
    const { data, errors } = await run(
      roomy,
      `{ posts(limit: 100) { id commentCount author { posts(limit: 100) { id ${counts} author { id } } } } }`,
    );
    expect(errors).toBeUndefined();
    const countOf = new Map(data.posts.map(({ id, commentCount }) => [id, commentCount]));
    const inner = data.posts.flatMap(({ author }) => author.posts);
    expect(inner.length * 31).toBeGreaterThan(20_000);
    expect(inner.map(({ a0, a29 }) => [a0, a29])).toEqual(
      inner.map(({ id }) => times(2, () => countOf.get(id))),
    );
  });

  test('keys that are over the limit are not read as rows', async () => {
    const queries = await db.queriesOf(() => run(schemaWith(10), '{ users { posts { title } } }'));
    expect(queries.length).toBeGreaterThan(1);
    expect(queries.filter(({ query }) => query.includes('title'))).toEqual([]);
  });

  test('operations that share a context, and the events of a subscription, count by themselves', async () => {
    const [schema, contextValue] = [schemaWith(4), {}];
    const results = await Promise.all(times(3, () => run(schema, '{ users { id } }', contextValue)));
    const events = (source) => subscribe({ schema, contextValue, document: parse(source) });
    for await (const event of await events('subscription { users { id } }')) results.push(event);
    expect(results.map(({ data }) => rowsIn(data))).toEqual(times(6, () => 4));

    const refused = [];
    for await (const event of await events('subscription { users { posts { id } } }'))
      refused.push(...codesOf(event));
    expect(refused).toEqual(times(3, () => 'LIMIT_EXCEEDED'));
  });

  test('REST answers 400', async () => {
    const users = {
      connection: 'userPages',
      row: 'user',
      fields: ['id'],
      include: { posts: { fields: ['id'] } },
    };
    const rest = restClient({ schema: schemaWith(5), resources: { users } });
    expect((await rest('/api/users')).status).toBe(200);
    for (const path of ['/api/users?include=posts', '/api/users/1?include=posts']) {
      const { status, body } = await rest(path);
      expect([status, body.errors]).toEqual([
        400,
        [{ code: 'LIMIT_EXCEEDED', parameter: null, detail: expect.stringContaining('limit of 5.') }],
      ]);
    }
  });

  test("a refusal in a field's union excuses no other field", async () => {
    const schema = schemaWith(5, { plugins: [ErrorsPlugin] }, (builder) => {
      builder.objectType(RefinerError, {
        name: 'Refusal',
        fields: (t) => ({ code: t.exposeString('code') }),
      });
      builder.queryField('caught', (t) =>
        t.refinedField({ refiner: blog.posts, errors: { types: [RefinerError] } }),
      );
    });
    const caught = 'caught { __typename ... on QueryCaughtSuccess { data { id } } }';
    expect(await run(schema, `{ ${caught} }`)).toEqual({
      data: { caught: { __typename: 'Refusal' } },
    });
    expect(codesOf(await run(schema, `{ ${caught} maybe { id } }`))).toEqual(['LIMIT_EXCEEDED']);
  });
});

test.each([
  [100, 250_000],
  [300, 300_000],
])('with pages of %d, the default is %d', async (maxPageSize, limit) => {
  const { refiners, users } = blogRefiners(db.declare({ limits: { maxPageSize } }));
  const builder = builderFor(db, refiners);
  builder.prismaObject('User', { fields: (t) => ({ id: t.exposeInt('id') }) });
  builder.queryType({
    fields: (t) => ({
      users: t.refinedField({ refiner: users, resolve: () => Array(limit + 1).fill({ id: 1 }) }),
    }),
  });
  const { errors } = await graphqlClient(builder.toSchema())('{ users { id } }');
  expect(errors[0].message).toContain(`the limit of ${limit}.`);
});

test.each([0, -1, 1.5, Number.NaN, '100', null])('maxRows: %s stops the start', (maxRows) => {
  expect(() => blogBuilder(db, { refiner: { maxRows } }).toSchema()).toThrow('`refiner.maxRows` must be');
});
