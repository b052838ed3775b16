import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blogFilters, holds } from '../support/arbitraries.js';
import { refusalOf, times } from '../support/asking.js';
import { ADMIN, blogRefiners, GUEST, generatedBlog, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { blogValues } from '../support/blog-values.js';
import { manyProducts, openCatalog } from '../support/catalog.js';
import { provider } from '../support/database.js';
import { filmRefiners, openFilms } from '../support/films.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const db = await openBlog(generatedBlog(40));
const { prisma, queriesOf } = db;
const isAdmin = (context) => context.isAdmin === true;
const faceted = { filter: true, facet: true };

const ownColumns = (r) => ({
  status: r.column('status', faceted),
  featured: r.column('featured', faceted),
  rating: r.column('rating', { ...faceted, totals: true }),
  price: r.column('price', { ...faceted, totals: true }),
  subtitle: r.column('subtitle', faceted),
  views: r.column('views', { filter: true, facet: 'range', totals: true }),
  publishedAt: r.column('publishedAt', { filter: true, facet: 'range' }),
  authorId: r.column('authorId', { ...faceted, totals: true, authorize: isAdmin }),
});
const everything = (r) => ({
  ...ownColumns(r),
  createdAt: r.column('createdAt', faceted),
  commentCount: r.count('comments', { ...faceted, totals: true }),
  isMine: r.computed({
    type: 'Boolean',
    sql: (c, { userId = 1 }) => db.Prisma.sql`${c.authorId} = ${userId}`,
    ...faceted,
  }),
  authorName: r.column('author.name', faceted),
  category: r.relation('category', { filter: true, facet: { value: 'slug', label: 'name' } }),
  tags: r.relation('tags', { filter: true, facet: { value: 'name' } }),
  commenters: r.relation('comments.author', { filter: true, facet: { value: 'id', label: 'name' } }),
  author: r.relation('author', { filter: true, facet: { value: 'id', label: 'email' } }),
});
const declare = (options = {}, postOptions = {}) => ({
  ...db,
  ...blogValues(db.declare({ sql: true, ...options }), everything, postOptions),
});
const blog = declare();
const plain = { ...db, ...blogRefiners(db.declare(), {}, { Post: ownColumns }) };

const is = (value) => (value === null ? { isNull: true } : { eq: value });
/** For each facet, the key of a filter that chooses one of its values. */
const CHOOSE = {
  ...Object.fromEntries(
    [
      'status',
      'featured',
      'rating',
      'price',
      'subtitle',
      'createdAt',
      'commentCount',
      'isMine',
      'authorName',
    ].map((name) => [name, (value) => ({ [name]: is(value) })]),
  ),
  category: (slug) =>
    slug === null ? { category: undefined, hasCategory: false } : { category: { slug: is(slug) } },
  tags: (name) => ({ tags: { some: { name: is(name) } } }),
  commenters: (id) => ({ commenters: { some: { id: is(id) } } }),
};
const filters = blogFilters().posts.filter((filter) => !('hasCategory' in filter));
const counts = ({ buckets }) => buckets.map(({ value, count }) => [value, count]);

describe.each([
  ['with SQL', blog, Object.keys(CHOOSE)],
  ['with Prisma alone', plain, ['status', 'featured', 'rating', 'price', 'subtitle']],
])('%s', (_, { posts }, names) => {
  test('a bucket’s count and totals are those of the list with its value chosen', async () => {
    let buckets = 0;
    await holds(
      50,
      filters,
      fc.subarray(names, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(GUEST, ADMIN),
      async (filter, asked, context) => {
        const totals = ['views', 'price'];
        const { facets } = await posts.facets(prisma, { filter }, context, {
          facets: Object.fromEntries(asked.map((name) => [name, { totals }])),
        });
        for (const name of asked) {
          const sizes = facets[name].buckets.map(({ count }) => count);
          if (name !== 'createdAt') expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
          for (const { value, count, totals: own } of facets[name].buckets) {
            const rows = await posts.findMany(
              prisma,
              { filter: { ...filter, ...CHOOSE[name](value) }, limit: 100 },
              context,
            );
            const views = rows.map((row) => row.views);
            const sum = views.reduce((a, b) => a + b, 0);
            expect([count, own.views]).toEqual([
              rows.length,
              { sum, avg: sum / count, min: Math.min(...views), max: Math.max(...views) },
            ]);
            expect(own.price.sum.toFixed()).toBe(
              db.Prisma.Decimal.sum(0, ...rows.map((row) => row.price ?? 0)).toFixed(),
            );
            buckets++;
          }
          const rest = await posts.count(prisma, { filter: { ...filter, [name]: undefined } }, context);
          if (!['tags', 'commenters'].includes(name)) expect(sizes.reduce((a, b) => a + b, 0)).toBe(rest);
        }
      },
    );
    expect(buckets).toBeGreaterThan(100);
  });

  test('ties come in the order of their values, and a limit says that it cut', async () => {
    const options = { where: { id: { in: await oneForEachRating() } } };
    const ask = async (limit) =>
      (await posts.facets(prisma, {}, GUEST, { ...options, facets: { rating: { limit } } })).facets.rating;
    expect(await ask(4)).toEqual({
      buckets: [1, 3, 5, null].map((value) => ({ value, count: 1 })),
      hasMore: false,
    });
    expect([await ask(1), await ask(0)]).toEqual([
      { buckets: [{ value: 1, count: 1 }], hasMore: true },
      { buckets: [], hasMore: true },
    ]);
  });

  test('over no rows a sum is 0, the rest is null, and no bucket is empty', async () => {
    const { facets, totals } = await posts.facets(prisma, { filter: { id: { eq: 0 } } }, GUEST, {
      facets: { status: true, rating: true, views: true },
      totals: ['rating'],
    });
    expect([facets.status.buckets, facets.rating.buckets, facets.views, totals.rating]).toEqual([
      [],
      [],
      { min: null, max: null },
      { sum: 0, avg: null, min: null, max: null },
    ]);
  });
});

async function oneForEachRating() {
  const rows = await db.posts.findMany(prisma, { limit: 100 }, GUEST);
  return [1, 3, 5, null].map((rating) => rows.find((row) => row.rating === rating).id);
}

describe('a facet leaves out only the caller’s own condition', () => {
  const archived = { status: { eq: 'ARCHIVED' } };
  const seen = async (posts, filter, options = {}, facet = true) =>
    (
      await posts.facets(prisma, { filter }, GUEST, { ...options, facets: { status: facet } })
    ).facets.status.buckets
      .map(({ value }) => value)
      .sort();
  const withStatus = (name, options, hooks = {}) =>
    blog.posts.extend(name, {
      definitions: (r) => ({ status: r.column('status', { ...faceted, ...options }) }),
      ...hooks,
    });

  test('at the top, or as its default', async () => {
    for (const [posts, filter] of [
      [blog.posts, archived],
      [withStatus('Defaulted', { default: archived.status }), {}],
      [withStatus('Watched', {}, { beforeCompile: (input) => structuredClone(input) }), archived],
    ])
      expect(await seen(posts, filter)).toEqual(['ARCHIVED', 'PUBLISHED']);
  });

  test('and keeps every other', async () => {
    const rewritten = withStatus(
      'Rewritten',
      {},
      { beforeCompile: (input) => void Object.assign(input.filter, archived) },
    );
    for (const args of [
      [blog.posts, archived, {}, { keepOwnFilter: true }],
      [blog.posts, { and: [archived] }],
      [blog.posts, {}, { filter: archived }],
      [blog.posts, { status: { eq: 'PUBLISHED' } }, { override: archived }],
      [blog.posts, {}, { where: { status: 'ARCHIVED' } }],
      [withStatus('Required', { required: true }), archived],
      [withStatus('Narrowed', {}, { afterCompile: () => ({ status: 'ARCHIVED' }) }), {}],
      [rewritten, { status: { eq: 'PUBLISHED' } }],
    ])
      expect(await seen(...args)).toEqual(['ARCHIVED']);
  });
});

describe('in GraphQL', () => {
  const graphql = graphqlClient(blogBuilder(blog).toSchema());
  const ask = async (query, viewer = GUEST, client = graphql) => {
    let result = {};
    const queries = await queriesOf(async () => (result = await client(query, {}, viewer)));
    return { ...result, queries: queries.map((event) => event.query) };
  };
  const BUCKETS = '{ buckets { value count } }';

  test.each([
    [`authorId ${BUCKETS}`, 'FORBIDDEN'],
    [`author ${BUCKETS}`, 'FORBIDDEN'],
    ['status { buckets { totals { authorId { sum } } } }', 'FORBIDDEN'],
    [`tags(limit: 1001) ${BUCKETS}`, 'LIMIT_EXCEEDED'],
    [`tags(limit: -1) ${BUCKETS}`, 'INVALID_VALUE'],
    [times(33, (index) => `a${index}: status ${BUCKETS}`).join(' '), 'LIMIT_EXCEEDED'],
  ])('%s is refused before any query', async (facets, code) => {
    for (const query of [
      `{ postPages { nodes { id } facets { ${facets} } } }`,
      `{ users { pages { facets { ${facets} } } } }`,
    ]) {
      const { errors, queries } = await ask(query);
      expect([errors[0].extensions.issues[0].code, queries]).toEqual([code, []]);
    }
  });

  test('so are an unknown facet, one that the server rules out, and fragments that multiply', async () => {
    const refused = async (options) =>
      (await refusalOf(() => blog.posts.facets(prisma, {}, GUEST, options))).issues[0];
    expect((await refused({ facets: { statsu: true } })).message).toContain('Did you mean "status"?');
    expect((await refused({ facets: { status: true }, only: ['title'] })).code).toBe('FORBIDDEN');
    expect((await refused({ facets: { status: { by: 'DAY' } } })).path).toEqual(['facets', 'status', 'by']);
    const fragment = `fragment F on QueryPostPagesConnection { facets { ${times(5, (index) => `a${index}: status ${BUCKETS}`)} } }`;
    const { errors, queries } = await ask(
      `{ ${times(7, (index) => `p${index}: postPages { ...F }`)} } ${fragment}`,
    );
    expect([errors[0].message, queries]).toEqual([expect.stringContaining('limit of 32 facets'), []]);
    expect((await ask(`{ postPages { facets { author ${BUCKETS} } } }`, ADMIN)).errors).toBeUndefined();
  });

  test('only what is selected is queried, and equal or small work is shared', async () => {
    expect((await ask('{ postPages { nodes { id } } }')).queries).toHaveLength(1);
    const small = await ask(
      `{ postPages { totals { views { max } } facets { status ${BUCKETS} featured ${BUCKETS} views { min } } } }`,
    );
    expect(small.queries).toEqual([expect.not.stringContaining('SUM(')]);
    const { data, queries } = await ask(
      `{ postPages { facets { a: tags(limit: 1) { hasMore } b: tags ${BUCKETS} } facets { c: tags { buckets { totals { views { sum } } } } } } }`,
    );
    expect([queries.length, data.postPages.facets.a.hasMore, data.postPages.facets.b.buckets.length]).toEqual(
      [1, true, 2],
    );
  });

  test.each([
    [
      'with SQL',
      blog,
      'tags(limit: 1) { hasMore buckets { value count } } createdAt(by: YEAR) { buckets { value count } } commentCount { buckets { value count } }',
      5,
    ],
    ['with Prisma alone', plain, '', provider === 'sqlite' ? 3 : 2],
  ])('nested connections have each parent’s own, %s', async (_, refiners, more, groupings) => {
    const client = graphqlClient(blogBuilder(refiners).toSchema());
    const selection = `totals { views { sum avg } price { sum max } } facets { status ${BUCKETS} rating(limit: 2) { hasMore buckets { value count } } publishedAt { min max } ${more} }`;
    const { data, errors, queries } = await ask(
      `{ users { id pages(filter: { views: { gt: 0 } }) { ${selection} } } }`,
      ADMIN,
      client,
    );
    expect([errors, queries.length]).toEqual([undefined, 1 + groupings]);
    for (const { id, pages } of data.users)
      expect(pages).toEqual(
        (
          await ask(
            `{ postPages(filter: { views: { gt: 0 }, and: { authorId: { eq: ${id} } } }) { ${selection} } }`,
            ADMIN,
            client,
          )
        ).data.postPages,
      );
  });

  test('a refiner that declares none has no such fields', () => {
    expect(
      Object.keys(blogBuilder(blog).toSchema().getType('QueryUserPagesConnection').getFields()).sort(),
    ).toEqual(['edges', 'nodes', 'pageInfo', 'totalCount']);
  });
});

test('changing hidden rows changes no facet, label or total', async () => {
  const comments = blog.comments.extend('Faceted', {
    definitions: (r) => ({
      post: r.relation('post', { facet: { value: 'id', label: 'title' } }),
      postViews: r.column('post.views', { facet: 'range', totals: true }),
      postDate: r.column('post.createdAt', { facet: true }),
      tags: r.relation('post.tags', { facet: { value: 'name' } }),
    }),
  });
  const all = (names) => Object.fromEntries(names.map((name) => [name, { limit: 100 }]));
  const requests = fc.sample(filters, { seed: 5, numRuns: 8 });
  const answers = async (context) => [
    await comments.facets(prisma, {}, context, {
      facets: { ...all(['post', 'postDate', 'tags']), postViews: true },
      totals: ['postViews'],
    }),
    ...(await Promise.all(
      requests.map((filter) =>
        blog.posts.facets(prisma, { filter }, context, {
          facets: { ...all(Object.keys(CHOOSE)), views: true },
          totals: ['views', 'commentCount'],
        }),
      ),
    )),
  ];
  const [before, adminBefore] = [await answers(GUEST), await answers(ADMIN)];
  expect(before[0].facets.post.buckets[0]).toMatchObject({ value: null, label: null });

  const hidden = { OR: [{ status: 'DRAFT' }, { deletedAt: { not: null } }] };
  await prisma.post.updateMany({
    where: hidden,
    data: {
      title: 'x',
      views: 7777,
      rating: 2,
      categoryId: 1,
      authorId: 4,
      createdAt: new Date('2001-01-01'),
    },
  });
  for (const { id } of await prisma.post.findMany({ where: hidden }))
    await prisma.post.update({ where: { id }, data: { tags: { set: [{ id: 2 }] } } });
  expect(await answers(GUEST)).toEqual(before);
  expect(await answers(ADMIN)).not.toEqual(adminBefore);
});

describe('dates are counted in the request’s zone', () => {
  const { posts } = declare({ timeZone: (context) => context.zone });
  const INSTANTS = [
    // Around midnight in New York, on both sides of both changes of its clocks.
    '2024-03-10T04:59:59.999Z',
    '2024-03-10T05:00:00Z',
    '2024-03-11T03:59:59.999Z',
    '2024-03-11T04:00:00Z',
    '2024-11-03T03:59:59.999Z',
    '2024-11-03T04:00:00Z',
    '2024-11-04T04:59:59.999Z',
    '2024-11-04T05:00:00Z',
    // Around the new year in India.
    '2024-12-31T18:29:59.999Z',
    '2024-12-31T18:30:00Z',
    '1969-12-31T23:59:59.500Z',
    '9000-06-30T23:00:00Z',
  ];
  const filter = { id: { gte: 100 } };
  const ask = async (zone, by, limit?) =>
    (await posts.facets(prisma, { filter }, { zone }, { facets: { createdAt: { by, limit } } })).facets
      .createdAt;

  test('across changes of the clocks, and at half an hour', async () => {
    await prisma.post.createMany({
      data: INSTANTS.map((createdAt, index) => ({
        id: 100 + index,
        title: '',
        body: '',
        status: 'PUBLISHED',
        authorId: 1,
        createdAt: new Date(createdAt),
      })),
    });
    expect(counts(await ask('America/New_York', 'DAY')).slice(1, 7)).toEqual([
      ['2024-03-09', 1],
      ['2024-03-10', 2],
      ['2024-03-11', 1],
      ['2024-11-02', 1],
      ['2024-11-03', 2],
      ['2024-11-04', 1],
    ]);
    expect(counts(await ask('Asia/Kolkata', 'YEAR'))).toEqual([
      ['1970', 1],
      ['2024', 9],
      ['2025', 1],
      ['9000', 1],
    ]);
    expect(await ask(undefined, 'MONTH', 2)).toEqual({
      buckets: [
        { value: '1969-12', count: 1 },
        { value: '2024-03', count: 4 },
      ],
      hasMore: true,
    });
  });

  test.each(['America/New_York', 'Asia/Kolkata', 'Australia/Lord_Howe', 'Pacific/Kiritimati', 'UTC'])(
    'as eq reads them in %s',
    async (zone) => {
      for (const by of ['DAY', 'MONTH', 'YEAR']) {
        const found = counts(await ask(zone, by));
        for (const [eq, count] of found)
          expect([
            eq,
            await posts.count(prisma, { filter: { ...filter, createdAt: { eq } } }, { zone }),
          ]).toEqual([eq, count]);
        expect(found.reduce((sum, [, count]) => sum + count, 0)).toBe(INSTANTS.length);
      }
    },
  );

  test('and an unknown zone is refused', async () => {
    expect(
      await queriesOf(async () =>
        expect((await refusalOf(() => ask('Mars/Olympus', 'DAY'))).status).toBe(400),
      ),
    ).toEqual([]);
  });
});

describe('for other types and keys', async () => {
  const [shop, rented] = [await openCatalog(), await openFilms()];
  await shop.prisma.product.createMany({ data: manyProducts(12) });

  test('each value has its column’s type, and finds its rows', async () => {
    const names = [
      'id',
      'name',
      'grade',
      'inStock',
      'weight',
      'price',
      'shelf',
      'madeOn',
      'seenAt',
      'makerId',
      ...(provider === 'sqlite' ? [] : ['opensAt']),
    ];
    const refiners = shop.refiners({ sql: true, timeZone: 'America/Lima' });
    const products = refiners.refiner('Product', {
      definitions: (r) => ({
        ...Object.fromEntries(
          names.map((name) => [
            name,
            r.column(name, { ...faceted, totals: ['id', 'weight'].includes(name) }),
          ]),
        ),
        loose: r.column('name', { ...faceted, ignoreCase: true }),
        ...(provider === 'postgresql' && { labels: r.column('labels', faceted) }),
      }),
    });
    const builder = builderFor(shop, refiners);
    builder.prismaObject('Product', { fields: (t) => ({ name: t.exposeString('name') }) });
    builder.queryType({ fields: (t) => ({ rows: t.refinedConnection({ refiner: products }) }) });
    const graphql = graphqlClient(builder.toSchema());
    const all = [...names, ...(provider === 'sqlite' ? [] : ['loose'])];
    const { data, errors } = await graphql(
      `{ rows { totals { id { sum avg max } } facets { ${all.map((name) => `${name} { buckets { value count } }`)} } } }`,
    );
    expect([errors, data.rows.totals.id]).toEqual([undefined, { sum: '1276', avg: 1276 / 16, max: '111' }]);
    for (const name of all)
      for (const { value, count } of data.rows.facets[name].buckets)
        expect([
          name,
          value,
          await products.count(shop.prisma, { filter: { [name]: is(value) } }, {}),
        ]).toEqual([name, value, count]);
    if (provider === 'postgresql')
      expect(
        counts((await products.facets(shop.prisma, {}, {}, { facets: { labels: true } })).facets.labels),
      ).toEqual([
        ['sale', 2],
        ['new', 1],
      ]);
  });

  test('a facet follows a path, under the scopes on its way, and counts a row once', async () => {
    const { films } = filmRefiners(rented.refiners({ sql: true }), (r) => ({
      family: r.relation('cast.actor', { facet: { value: 'last', label: 'first' } }),
      stores: r.relation('copies.rentals', { facet: { value: 'store' } }),
      genres: r.relation('genres', { facet: { value: 'name' } }),
      rating: r.column('rating', { facet: true }),
      rate: r.column('rate', { totals: true }),
    }));
    const { facets } = await films.facets(
      rented.prisma,
      {},
      {},
      { facets: { family: true, stores: { totals: ['rate'] }, genres: true, rating: true } },
    );
    expect(facets.family.buckets).toEqual([
      { value: 'Lee', label: 'Ann', count: 3 },
      { value: 'Ray', label: 'Bob', count: 1 },
    ]);
    expect([counts(facets.stores), facets.stores.buckets[0].totals.rate.sum.toFixed()]).toEqual([
      [[1, 3]],
      '1.5',
    ]);
    expect(counts(facets.genres)).toEqual([
      ['food', 4],
      ['drama', 2],
      ['kids', 1],
    ]);
    expect(counts(facets.rating).slice(2)).toEqual([
      [provider === 'sqlite' ? 'PG_13' : 'R', 2],
      [null, 1],
    ]);
  });

  test('what groupBy cannot say is a start-up error without SQL', () => {
    for (const define of [
      (r) => r.column('seenAt', { facet: true }),
      (r) => r.relation('maker', { facet: { value: 'name' } }),
      (r) => r.column('maker.tenant', { totals: true }),
    ])
      expect(() =>
        shop.refiners({ sql: false }).refiner('Product', { definitions: (r) => ({ one: define(r) }) }),
      ).toThrow('`sql: true`');
  });
});
