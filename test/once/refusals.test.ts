import fc from 'fast-check';
import { RefinerError } from 'pothos-plugin-refiner/core';
import { expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { nested, refusalOf, times } from '../support/asking.js';
import { blogRefiners, GUEST, openBlog } from '../support/blog.js';

const { prisma, posts, declare } = await openBlog();

test.each([
  [{ filter: { titel: { eq: 'a' } } }, 'UNKNOWN_NAME', 'filter.titel', 'Did you mean "title"?'],
  [{ filter: { views: { contains: 1 } } }, 'UNKNOWN_NAME', 'filter.views.contains', 'Allowed: eq, neq'],
  [
    { filter: { author: { passwordHash: { eq: 'a' } } } },
    'UNKNOWN_NAME',
    'filter.author.passwordHash',
    'Allowed: id, name, posts',
  ],
  [{ filter: { constructor: {} } }, 'UNKNOWN_NAME', 'filter.constructor', 'Unknown filter'],
  [{ filter: { tags: { name: {} } } }, 'UNKNOWN_NAME', 'filter.tags.name', 'some, every, none'],
  [
    { filter: { views: { between: { form: 1 } } } },
    'UNKNOWN_NAME',
    'filter.views.between.form',
    'Did you mean "from"?',
  ],
  [{ filter: { rating: { eq: null } } }, 'INVALID_VALUE', 'filter.rating.eq', 'isNull'],
  [{ filter: { category: null } }, 'INVALID_VALUE', 'filter.category', 'isNull'],
  [{ filter: { or: [null] } }, 'INVALID_VALUE', 'filter.or.0', 'isNull'],
  [{ filter: { id: { in: [1, undefined] } } }, 'INVALID_VALUE', 'filter.id.in.1', 'undefined'],
  [{ filter: { id: { notIn: Array(1) } } }, 'INVALID_VALUE', 'filter.id.notIn.0', 'undefined'],
  [
    { filter: { views: { between: { from: null } } } },
    'INVALID_VALUE',
    'filter.views.between.from',
    'isNull',
  ],
  [{ filter: { views: { gte: 1.5 } } }, 'INVALID_VALUE', 'filter.views.gte', 'a whole number'],
  [{ filter: { views: { gt: 3e9 } } }, 'INVALID_VALUE', 'filter.views.gt', '2147483647'],
  [{ filter: { views: { gt: '1' } } }, 'INVALID_VALUE', 'filter.views.gt', 'not "1"'],
  [{ filter: { price: { gt: '1e999' } } }, 'INVALID_VALUE', 'filter.price.gt', 'a decimal number'],
  [{ filter: { title: { eq: 'a\0' } } }, 'INVALID_VALUE', 'filter.title.eq', 'NUL'],
  [{ filter: { search: '\ud800' } }, 'INVALID_VALUE', 'filter.search', 'Unicode'],
  [{ filter: { status: { eq: 'draft' } } }, 'INVALID_VALUE', 'filter.status.eq', 'one of DRAFT'],
  ...[
    '2023-02-29',
    '2024-13',
    '10000',
    '0000',
    '2024-01-01T24:00',
    '2024-01-01T10:00+25:00',
    2024,
    new Date(Number.NaN),
  ].map((eq) => [{ filter: { createdAt: { eq } } }, 'INVALID_VALUE', 'filter.createdAt.eq', 'an instant']),
  [{ filter: 'all' }, 'INVALID_VALUE', 'filter', 'an object'],
  [{ filter: { search: times(200, String).join(' ') } }, 'LIMIT_EXCEEDED', 'filter.search', '500 conditions'],
  [{ sort: [{ views: 'ASC', id: 'ASC' }] }, 'INVALID_VALUE', 'sort.0', 'exactly one key'],
  [{ sort: [{ views: 'up' }] }, 'INVALID_VALUE', 'sort.0.views', 'ASC_NULLS_FIRST'],
  [{ sort: [{ tags: { count: 'ASC' } }] }, 'UNKNOWN_NAME', 'sort.0.tags', 'Unknown sort'],
  [{ limit: -1 }, 'INVALID_VALUE', 'limit', '0 to 100'],
  [{ limit: 1, first: 2 }, 'CONFLICT', 'first', 'not both'],
])('%j is refused', async (input, code, path, mention) => {
  const { issues, status } = await refusalOf(() => posts.compile(input, GUEST));
  expect([status, issues.length, issues[0].code, issues[0].path.join('.')]).toEqual([400, 1, code, path]);
  expect(issues[0].message).toContain(mention);
});

test('problems are reported together, up to 20', async () => {
  const mixed = await refusalOf(() =>
    posts.compile({ filter: { trashed: 'WITH', x: 1 }, sort: [{}], offset: -1 }, GUEST),
  );
  expect([mixed.code, mixed.issues.length]).toEqual(['FORBIDDEN', 4]);
  expect(
    (await refusalOf(() => posts.compile({ filter: { id: { in: times(50, String) } } }, GUEST))).issues,
  ).toHaveLength(20);
});

test('the walk stops at a limit, however large the input', async () => {
  const cyclic = {};
  cyclic.or = [cyclic, cyclic];
  const forgiving = blogRefiners(declare({ nullOperands: 'ignore' })).posts;
  const deep = nested(100_000, (not) => ({ not }), {});
  for (const [refiner, filter] of [
    [posts, cyclic],
    [posts, deep],
    [forgiving, deep],
    [posts, { and: Array(1e7) }],
  ]) {
    expect((await refusalOf(() => refiner.compile({ filter }, GUEST))).issues).toMatchObject([
      { code: 'LIMIT_EXCEEDED' },
    ]);
  }
});

test('any value at all is either refused or runs', async () => {
  const key = fc.constantFrom(
    'and',
    'or',
    'not',
    'title',
    'price',
    'createdAt',
    'author',
    'tags',
    'some',
    'eq',
    'in',
    'gt',
    'between',
    'from',
    'search',
    '__proto__',
  );
  const anything = fc.anything({
    key,
    maxDepth: 3,
    maxKeys: 2,
    withBigInt: true,
    withDate: true,
    withNullPrototype: true,
    withSparseArray: true,
  });
  const filter = fc.oneof(
    anything,
    fc.dictionary(key, fc.dictionary(key, anything, { maxKeys: 1 }), { maxKeys: 1 }),
  );
  await holds(
    3000,
    fc.record({ filter, sort: anything, limit: anything }, { requiredKeys: ['filter'] }),
    async (input) => {
      const outcome = await (async () => prisma.post.findMany(await posts.compile(input, GUEST)))().catch(
        (error) => error,
      );
      if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(RefinerError);
    },
  );
});
