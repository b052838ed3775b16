import { describe, expect, test } from 'vitest';
import { asking, refusalOf } from '../support/asking.js';
import { blogRefiners, GUEST, openBlog } from '../support/blog.js';

const { prisma, posts, declare } = await openBlog();
const { ids } = asking(prisma);
const ALL = [1, 2, 3, 4, 5, 6];

/** Each filter must select these posts, and its `not` all the others. */
const selects = (cases) =>
  test.each(cases)('%j selects %j', async (filter, expected) => {
    expect(await ids(posts, { filter })).toEqual(expected);
    expect(await ids(posts, { filter: { not: filter } })).toEqual(ALL.filter((id) => !expected.includes(id)));
  });

describe('text is literal, trimmed, and matched in any case', () =>
  selects([
    [{ title: { contains: '100%' } }, [1]],
    [{ title: { contains: '%' } }, [1]],
    [{ title: { contains: 'e_c' } }, [3]],
    [{ title: { endsWith: '\\' } }, [5]],
    [{ title: { startsWith: 'c:\\T' } }, [5]],
    [{ title: { contains: '\u001b' } }, []],
    [{ title: { contains: '  COTTON ' } }, [1, 2]],
    [{ title: { contains: "'" } }, [6]],
    [{ title: { endsWith: '東京' } }, [6]],
    [{ title: { eq: 'snake_case' } }, [3]],
    [{ title: { in: ['100% cotton', 'x'] } }, [1]],
    [{ title: { notStartsWith: 'snake', notEndsWith: 'cotton' } }, [5, 6]],
    [{ subtitle: { contains: '' } }, [1, 3]],
  ]));

describe('NULL fails every positive operator', () =>
  selects([
    [{ rating: { neq: 3 } }, [1, 3, 4, 6]],
    [{ rating: { notIn: [3, 5] } }, [3, 4, 6]],
    [{ rating: { lt: 3 } }, [4]],
    [{ rating: { notBetween: { from: 2, to: 4 } } }, [1, 3, 4, 6]],
    [{ rating: { between: {} } }, [1, 2, 4, 5]],
    [{ rating: { isNull: true } }, [3, 6]],
    [{ rating: { isNull: false } }, [1, 2, 4, 5]],
    [{ subtitle: { notContains: 'soft' } }, [2, 3, 4, 5, 6]],
  ]));

describe('numbers, booleans and enums', () =>
  selects([
    [{ views: { between: { from: 100, to: 200 } } }, [1, 2, 3]],
    [{ views: { between: { from: 200 } } }, [2, 3, 4]],
    [{ views: { between: { from: 200, to: 100 } } }, []],
    [{ views: { gt: -2147483648, lte: 50 } }, [5, 6]],
    [{ price: { eq: '10.1' } }, [2]],
    [{ price: { in: [9.99, '0'] } }, [1, 6]],
    [{ price: { gt: '+9.99' } }, [2]],
    [{ price: { lt: '1e1' } }, [1, 6]],
    [{ featured: { neq: true } }, [2, 3, 4, 5, 6]],
    [{ status: { in: ['ARCHIVED', 'DRAFT'] } }, [4]],
  ]));

describe('empty groups keep their meaning at any depth', () =>
  selects([
    [{}, ALL],
    [{ and: [] }, ALL],
    [{ or: [] }, []],
    [{ id: { in: [] } }, []],
    [{ id: { notIn: [] } }, ALL],
    [{ and: [{ or: [] }] }, []],
    [{ or: [{}, { id: { eq: 1 } }] }, ALL],
    [{ or: [{ not: {} }, { id: { eq: 1 } }] }, [1]],
    [{ author: { or: [] } }, []],
    [{ comments: { every: { or: [] } } }, [4, 5, 6]],
    [{ views: { gt: undefined }, rating: undefined }, ALL],
  ]));

describe('dates are periods', () =>
  selects([
    [{ createdAt: { eq: '2024' } }, [2, 3, 4, 5]],
    [{ createdAt: { eq: '2024-03' } }, [4, 5]],
    [{ createdAt: { lte: '2024-02-29' } }, [1, 2, 3]],
    [{ createdAt: { gt: '2024-02' } }, [4, 5, 6]],
    [{ createdAt: { lt: '2024' } }, [1]],
    [{ createdAt: { in: ['2023', '2025-06-15', '2024-03-01T00:00Z'] } }, [1, 4, 6]],
    [{ createdAt: { between: { from: '2024-01', to: '2024-02' } } }, [2, 3]],
    [{ createdAt: { eq: '2024-03-01T02:00:00+02:00' } }, [4]],
    [{ createdAt: { eq: new Date('2024-03-01') } }, [4]],
    [{ createdAt: { gte: '2024-02-29T23:59:59.999001Z' } }, [4, 5, 6]],
    [{ createdAt: { lte: '2024-02-29T23:59:59.999001Z' } }, [1, 2, 3]],
    [{ createdAt: { lte: '9999' } }, ALL],
    [{ createdAt: { gt: '9999-12-31T23:59:59.999-05:00' } }, []],
    [{ createdAt: { gte: '0001-01-01T00:00:00+05:00' } }, ALL],
    [{ createdAt: { gte: '0099' } }, ALL],
  ]));

describe('relations', () =>
  selects([
    [{ author: { name: { eq: 'Bo' } } }, [3, 4, 5]],
    [{ category: {} }, [1, 2, 4]],
    [{ category: { slug: { neq: 'news' } } }, [2]],
    [{ or: [{ category: { slug: { eq: 'news' } } }, { category: { slug: { neq: 'news' } } }] }, [1, 2, 4]],
    [{ hasCategory: false }, [3, 5, 6]],
    [{ hasComments: true }, [1, 2, 3]],
    [{ comments: { some: { score: { gte: 4 }, approved: { eq: false } } } }, [3]],
    [{ comments: { every: { score: { gt: 3 } } } }, [3, 4, 5, 6]],
    [{ comments: { none: { approved: { eq: false } } } }, [2, 4, 5, 6]],
    [{ tags: { some: { name: { eq: 'sql' } }, none: { name: { eq: 'api' } } } }, [2]],
    [{ search: ' bo  PEPPER ' }, [5]],
    [{ search: '100% ada' }, [1]],
    [{ search: ' ' }, ALL],
  ]));

test('a filter that matches nothing stays so inside an app’s own where', async () => {
  const { where } = await posts.compile({ filter: { or: [] } }, GUEST);
  expect(await prisma.post.count({ where: { AND: [where, { views: { gte: 0 } }] } })).toBe(0);
});

test('literal matching holds inside a transaction, and the app’s own patterns keep their wildcards', async () => {
  const { where } = await posts.compile({ filter: { title: { contains: 'e_c' } } }, GUEST);
  expect(await prisma.$transaction((tx) => tx.post.count({ where }))).toBe(1);
  expect(await prisma.post.count({ where: { title: { contains: 'e_c' } } })).toBe(2);
});

describe('time zones', () => {
  const zoned = blogRefiners(declare({ timeZone: (context) => context.zone })).posts;

  test.each([
    ['Europe/Oslo', { eq: '2024' }, [1, 2, 3, 4, 5]],
    ['America/New_York', { eq: '2024-02' }, [3, 4]],
    ['Europe/Oslo', { eq: '2024-03-31T03:30' }, [5]],
    ['Europe/Oslo', { eq: '2024-03-31T01:30Z' }, [5]],
    ['Asia/Kathmandu', { eq: '2024-03-01T05:45' }, [4]],
    [undefined, { eq: '2024' }, [2, 3, 4, 5]],
  ])('in %s, %j selects %j', async (zone, createdAt, expected) => {
    expect(await ids(zoned, { filter: { createdAt } }, { zone })).toEqual(expected);
  });

  test.each([
    ['Europe/Oslo', '2024-03-31', '2024-03-30T23:00:00Z', '2024-03-31T22:00:00Z'],
    ['America/Sao_Paulo', '2018-11-04', '2018-11-04T03:00:00Z', '2018-11-05T02:00:00Z'],
    ['America/Havana', '2023-11-05', '2023-11-05T04:00:00Z', '2023-11-06T05:00:00Z'],
  ])('in %s the clocks change on %s', async (zone, day, start, end) => {
    const { where } = await zoned.compile(
      { filter: { trashed: 'WITH', createdAt: { eq: day } } },
      { zone, isAdmin: true },
    );
    expect(where).toEqual({
      AND: [{ createdAt: { gte: new Date(start) } }, { createdAt: { lt: new Date(end) } }],
    });
  });

  test('an unknown zone is refused', async () => {
    const error = await refusalOf(() =>
      zoned.compile({ filter: { createdAt: { eq: '2024' } } }, { zone: 'Mars/Base' }),
    );
    expect(error.message).toContain('Mars/Base');
  });
});

describe('sorts', () => {
  test.each([
    [[{ rating: 'ASC' }], [4, 2, 5, 1, 3, 6]],
    [[{ rating: 'DESC' }], [1, 5, 2, 4, 6, 3]],
    [[{ rating: 'ASC_NULLS_FIRST' }], [3, 6, 4, 2, 5, 1]],
    [[{ rating: 'DESC_NULLS_FIRST' }], [6, 3, 1, 5, 2, 4]],
    [
      [{ author: { name: 'DESC' } }, { views: 'ASC' }],
      [5, 3, 4, 6, 1, 2],
    ],
    [[{ comments: { count: 'DESC' } }], [2, 1, 3, 6, 5, 4]],
    [
      [{ views: 'DESC' }, { views: 'ASC' }],
      [4, 2, 3, 1, 5, 6],
    ],
    [null, ALL],
  ])('%j gives %j', async (sort, expected) => {
    expect(await ids(posts, { sort, filter: null })).toEqual(expected);
  });

  test('the default sort applies when none is given', async () => {
    const newest = blogRefiners(declare(), { defaultSort: [{ createdAt: 'DESC' }] }).posts;
    expect(await ids(newest, { sort: [], limit: 3, offset: 1 })).toEqual([5, 4, 3]);
  });

  test('NULLs are not placed where the filter rules them out, since that costs the index', async () => {
    for (const direction of ['ASC', 'DESC']) {
      const { orderBy } = await posts.compile(
        { filter: { rating: { gte: 1 } }, sort: [{ rating: direction }] },
        GUEST,
      );
      expect(orderBy[0]).toEqual({ rating: direction.toLowerCase() });
    }
  });

  test('the key is not appended to an order that is unique already', async () => {
    expect((await posts.compile({ sort: [{ id: 'DESC' }, { views: 'ASC' }] }, GUEST)).orderBy).toEqual([
      { id: 'desc' },
    ]);
  });
});
