// Buckets as a report needs them: sorted, counted, split, without gaps, and in bands.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blogFilters, holds } from '../support/arbitraries.js';
import { refusalOf, times } from '../support/asking.js';
import { ADMIN, blogRefiners, GUEST, generatedBlog, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { blogValues } from '../support/blog-values.js';
import { provider } from '../support/database.js';
import { graphqlClient } from '../support/serve.js';

const db = await openBlog(generatedBlog(40));
const { prisma, queriesOf } = db;
const faceted = { filter: true, facet: true };

const ownColumns = (r) => ({
  status: r.column('status', faceted),
  featured: r.column('featured', faceted),
  rating: r.column('rating', { ...faceted, totals: true }),
  subtitle: r.column('subtitle', faceted),
  views: r.column('views', { filter: true, facet: 'range', totals: true }),
  price: r.column('price', { filter: true, totals: true }),
  authorId: r.column('authorId', {
    ...faceted,
    totals: true,
    authorize: (context) => context.isAdmin === true,
  }),
});
const everything = (r) => ({
  ...ownColumns(r),
  price: r.column('price', { filter: true, facet: { edges: ['5', '19.99'] }, totals: true }),
  commentCount: r.count('comments', { filter: true, facet: { edges: [1, 3] } }),
  createdAt: r.column('createdAt', faceted),
  publishedAt: r.column('publishedAt', faceted),
  category: r.relation('category', { filter: true, facet: { value: 'slug', label: 'name' } }),
  tags: r.relation('tags', { filter: true, facet: { value: 'name' } }),
  commenters: r.relation('comments.author', { filter: true, facet: { value: 'id', label: 'name' } }),
});
const declare = (options = {}) => ({
  ...db,
  ...blogValues(db.declare({ sql: true, ...options }), everything),
});
const blog = declare();
const plain = { ...db, ...blogRefiners(db.declare(), {}, { Post: ownColumns }) };

const facetOf = async (name, options, { posts = blog.posts, filter = {}, context = ADMIN } = {}) =>
  (await posts.facets(prisma, { filter }, context, { facets: { [name]: options } })).facets[name];
const counts = ({ buckets }) => buckets.map(({ value, count }) => [value, count]);
const filters = fc.oneof(
  fc.constant({}),
  blogFilters().posts.filter((filter) => !('hasCategory' in filter)),
);
const viewers = fc.constantFrom(GUEST, ADMIN);

/** The filter that chooses a bucket. */
function chosen(name, { value, from, to }) {
  const is = value === null ? { isNull: true } : { eq: value };
  if (from !== undefined)
    return {
      [name]: { ...(from !== null && { gte: String(from) }), ...(to !== null && { lt: String(to) }) },
    };
  if (name === 'category') return value === null ? { hasCategory: false } : { category: { slug: is } };
  if (name === 'tags') return { tags: { some: { name: is } } };
  return name === 'commenters' ? { commenters: { some: { id: is } } } : { [name]: is };
}

describe.each([
  [
    'with SQL',
    blog.posts,
    ['status', 'rating', 'subtitle', 'createdAt', 'category', 'tags', 'commenters', 'price'],
  ],
  ['with Prisma alone', plain.posts, ['status', 'featured', 'rating', 'subtitle']],
])('%s', (_, posts, names) => {
  test('a sort orders all the buckets before the limit cuts them', async () => {
    const keys = fc.oneof(
      fc.constant(['count']),
      fc.tuple(fc.constantFrom('views', 'rating', 'price'), fc.constantFrom('sum', 'avg', 'min', 'max')),
    );
    const directions = fc.constantFrom('ASC', 'DESC', 'DESC_NULLS_FIRST');
    await holds(
      40,
      filters,
      viewers,
      fc.constantFrom(...names),
      keys,
      directions,
      async (filter, context, name, [key, statistic], direction) => {
        const totals = ['views', 'rating', 'price'];
        const asked = { posts, filter, context };
        const { buckets } = await facetOf(name, { sort: [{ value: 'ASC' }], limit: 1000, totals }, asked);
        const read = (bucket) => (statistic ? bucket.totals[key][statistic] : bucket.count);
        const expected = buckets.toSorted((first, second) => {
          const [a, b] = [read(first), read(second)];
          if (a === null || b === null)
            return ((a === null) - (b === null)) * (direction.endsWith('FIRST') ? -1 : 1);
          return direction === 'ASC' ? a - b : b - a;
        });
        const term = statistic ? { totals: { [key]: { [statistic]: direction } } } : { count: direction };
        expect(
          await facetOf(name, { sort: [term], limit: 3, totals, bucketCount: true }, asked),
        ).toMatchObject({
          buckets: expected.slice(0, 3),
          hasMore: buckets.length > 3,
          bucketCount: buckets.length,
        });
      },
    );
  });

  test('every member of an enum and a Boolean can be shown', async () => {
    const filter = { and: [{ status: { eq: 'DRAFT' } }, { featured: { eq: false } }] };
    const count = await posts.count(prisma, { filter }, ADMIN);
    const status = await facetOf(
      'status',
      { withEmpty: true, bucketCount: true, totals: ['views'] },
      { posts, filter },
    );
    expect([status.buckets.map((bucket) => bucket.count), status.bucketCount]).toEqual([[count, 0, 0], 1]);
    expect(status.buckets[2].totals).toEqual({ views: { sum: 0, avg: null, min: null, max: null } });
  });

  test('a sort by a total passes its guard', async () => {
    const asked = () =>
      facetOf('status', { sort: [{ totals: { authorId: { max: 'DESC' } } }] }, { posts, context: GUEST });
    expect((await refusalOf(asked)).issues[0].code).toBe('FORBIDDEN');
  });
});

test('the facets in a bucket are those of the list with that bucket chosen', async () => {
  const names = ['status', 'rating', 'createdAt', 'publishedAt', 'category', 'tags', 'commenters', 'price'];
  const name = fc.constantFrom(...names);
  let compared = 0;
  await holds(
    30,
    filters,
    viewers,
    name,
    name,
    fc.boolean(),
    async (filter, context, outer, inner, isSorted) => {
      const own = {
        limit: 2,
        bucketCount: true,
        totals: ['views'],
        sort: isSorted ? [{ totals: { views: { sum: 'DESC' } } }] : [],
      };
      const options = { limit: 3, keepOwnFilter: true, facets: { [inner]: own, views: true } };
      for (const bucket of (await facetOf(outer, options, { filter, context })).buckets) {
        const narrowed = { ...filter, and: [filter, chosen(outer, bucket)] };
        const facets = { [inner]: { ...own, keepOwnFilter: true }, views: { keepOwnFilter: true } };
        expect(bucket.facets).toEqual(
          (await blog.posts.facets(prisma, { filter: narrowed }, context, { facets })).facets,
        );
        compared++;
      }
    },
  );
  expect(compared).toBeGreaterThan(30);
});

test('buckets sort by label', async () => {
  const labels = (await facetOf('category', { sort: [{ label: 'DESC' }] })).buckets.map(({ label }) => label);
  const visible = await prisma.category.findMany({
    where: { name: { in: labels.filter(Boolean) } },
    orderBy: { name: 'desc' },
  });
  expect(labels).toEqual([...visible.map(({ name }) => name), null]);
});

describe('bands', () => {
  test('hold the rows that their edges choose, and no NULL', async () => {
    const { min, max, buckets } = await facetOf('price', {
      edges: ['-1', '0', '9.99', '20'],
      withEmpty: true,
    });
    expect(buckets.map(({ from, to }) => `${from}..${to}`)).toEqual([
      'null..-1',
      '-1..0',
      '0..9.99',
      '9.99..20',
      '20..null',
    ]);
    for (const bucket of buckets)
      expect(bucket.count).toBe(await blog.posts.count(prisma, { filter: chosen('price', bucket) }, ADMIN));
    expect((await blog.posts.facets(prisma, {}, ADMIN, { totals: ['price'] })).totals.price).toMatchObject({
      min,
      max,
    });
  });

  test('of an aggregate count what the viewer sees', async () => {
    const count = (commentCount) => blog.posts.count(prisma, { filter: { commentCount } }, GUEST);
    const { buckets } = await facetOf('commentCount', { withEmpty: true }, { context: GUEST });
    expect(buckets).toEqual([
      { from: null, to: 1, count: await count({ lt: 1 }) },
      { from: 1, to: 3, count: await count({ gte: 1, lt: 3 }) },
      { from: 3, to: null, count: await count({ gte: 3 }) },
    ]);
  });
});

test.each([
  ['price', { edges: [2, 2] }, 'greater than the one before'],
  ['price', { edges: [] }, 'from 1 to 100 edges'],
  ['price', { edges: times(101, Number) }, 'from 1 to 100 edges'],
  ['commentCount', { edges: [1.5] }, '1.5'],
  ['status', { edges: [1] }, 'has no bands'],
  ['tags', { withEmpty: true }, 'no fixed set'],
  ['views', { sort: [{ count: 'ASC' }] }, 'is a range'],
  ['tags', { sort: [{ label: 'ASC' }] }, '"label"'],
  ['tags', { sort: [{ count: 'UP' }] }, 'one of ASC, DESC'],
  ['tags', { sort: [{ count: 'ASC', value: 'ASC' }] }, 'exactly one key'],
  ['tags', { sort: [{ totals: { views: { median: 'ASC' } } }] }, '"median"'],
  ['tags', { sort: times(9, () => ({ count: 'ASC' })) }, 'limit of 8'],
  ['tags', { facets: { status: { facets: { featured: true } } } }, 'one level'],
  ['tags', { facets: { status: { keepOwnFilter: false } } }, 'exactly the rows'],
  ['tags', { facets: { authorId: true } }, 'may not see'],
])('%s with %j is refused before any query', async (name, options, mention) => {
  const refused = async () =>
    expect((await refusalOf(() => facetOf(name, options, { context: GUEST }))).message).toContain(mention);
  expect(await queriesOf(refused)).toEqual([]);
});

test('the limits count inner facets, and their buckets together', async () => {
  const { posts } = declare({ limits: { maxBuckets: 4, maxFacets: 2 } });
  const refusal = async (name, options) => (await refusalOf(() => facetOf(name, options, { posts }))).message;
  expect(await refusal('status', { facets: { featured: true, rating: true } })).toContain(
    'limit of 2 facets',
  );
  expect(await refusal('status', { facets: { featured: { withEmpty: true } } })).toContain(
    'limit of 4 buckets in all',
  );
  expect(await refusal('createdAt', { by: 'DAY', withEmpty: true, sort: [{ count: 'ASC' }] })).toContain(
    '4 buckets to sort',
  );
  expect(await facetOf('createdAt', { by: 'DAY', withEmpty: true }, { posts })).toMatchObject({
    hasMore: true,
    buckets: { length: 4 },
  });
});

describe('in GraphQL', () => {
  const graphql = graphqlClient(blogBuilder(blog).toSchema());
  const SELECTION = `facets {
    tags(sort: [{ totals: { views: { sum: DESC } } }], limit: 2) {
      bucketCount
      buckets { value facets { a: status(withEmpty: true) { buckets { value count } } b: status(limit: 1) { hasMore } } }
      again: buckets { facets { a: createdAt(by: QUARTER) { bucketCount } } }
    }
    price(edges: ["10"]) { min max buckets { from to count facets { category { buckets { value label } } } } }
  }`;

  test('each parent gets its own, in a fixed number of queries', async () => {
    let answer = {};
    const queries = await queriesOf(
      async () => (answer = await graphql(`{ users { id pages { ${SELECTION} } } }`, {}, ADMIN)),
    );
    expect([answer.errors, queries.length]).toEqual([undefined, 7]);
    for (const { id, pages } of answer.data.users) {
      const alone = await graphql(
        `{ postPages(filter: { and: { authorId: { eq: ${id} } } }) { ${SELECTION} } }`,
        {},
        ADMIN,
      );
      expect(pages).toEqual(alone.data.postPages);
    }
  });

  test('a second level is refused', async () => {
    const inBucket = (inner) => `facets { status { buckets { ${inner} } } }`;
    const { errors } = await graphql(`{ postPages { ${inBucket(inBucket(inBucket('count')))} } }`, {}, ADMIN);
    expect(errors[0].message).toContain('one level');
  });
});

describe('once the rows are changed', () => {
  const filter = { id: { lte: 5 } };

  test('weeks and quarters follow the ISO calendar in the request’s zone, and choose their own rows', async () => {
    const dates = [
      '2020-12-31T12:00Z',
      '2021-01-03T23:30Z',
      '2021-01-18T00:00Z',
      '2024-12-30T00:00Z',
      '2021-03-31T22:30Z',
    ];
    for (const [index, date] of dates.entries())
      await prisma.post.update({
        where: { id: index + 1 },
        data: { createdAt: new Date(date), deletedAt: null },
      });
    const { posts: inBerlin } = declare({ timeZone: 'Europe/Berlin' });
    for (const [posts, by, expected] of [
      [blog.posts, 'WEEK', { '2020-W53': 2, '2021-W03': 1, '2021-W13': 1, '2025-W01': 1 }],
      [inBerlin, 'WEEK', { '2020-W53': 1, '2021-W01': 1, '2021-W03': 1, '2021-W13': 1, '2025-W01': 1 }],
      [blog.posts, 'QUARTER', { '2020-Q4': 1, '2021-Q1': 3, '2024-Q4': 1 }],
      [inBerlin, 'QUARTER', { '2020-Q4': 1, '2021-Q1': 2, '2021-Q2': 1, '2024-Q4': 1 }],
    ]) {
      expect(counts(await facetOf('createdAt', { by }, { posts, filter }))).toEqual(Object.entries(expected));
      for (const [eq, count] of Object.entries(expected))
        expect(await posts.count(prisma, { filter: { ...filter, createdAt: { eq } } }, ADMIN)).toBe(count);
    }
    for (const eq of ['2021-W53', '2021-W00', '2021-Q5'])
      expect(
        (await refusalOf(() => blog.posts.count(prisma, { filter: { createdAt: { eq } } }, ADMIN))).message,
      ).toContain(eq);
  });

  test('a series has no gaps, from either end', async () => {
    const series = (options) =>
      facetOf('createdAt', { by: 'WEEK', withEmpty: true, bucketCount: true, ...options }, { filter });
    expect(counts(await series({ limit: 4 }))).toEqual([
      ['2020-W53', 2],
      ['2021-W01', 0],
      ['2021-W02', 0],
      ['2021-W03', 1],
    ]);
    expect(counts(await series({ limit: 2, sort: [{ value: 'DESC' }] }))).toEqual([
      ['2025-W01', 1],
      ['2024-W52', 0],
    ]);
    expect(counts(await series({ limit: 1, sort: [{ count: 'ASC' }] }))).toEqual([['2021-W01', 0]]);
    expect(await series({})).toMatchObject({ buckets: { length: 210 }, bucketCount: 4, hasMore: false });
  });

  test('the database decides which spellings share a bucket’s facets', async () => {
    for (const [index, subtitle] of ['Zed', 'zed', 'ZED', 'zed', null].entries())
      await prisma.post.update({ where: { id: index + 1 }, data: { subtitle, featured: index > 1 } });
    const { buckets } = await facetOf('subtitle', { facets: { featured: true } }, { filter });
    const inner = buckets.map(({ facets }) =>
      facets.featured.buckets.reduce((sum, { count }) => sum + count, 0),
    );
    expect(inner).toEqual(provider === 'mysql' ? [4, 1] : [2, 1, 1, 1]);
  });
});
