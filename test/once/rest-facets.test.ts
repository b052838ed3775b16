import { Validator } from '@seriousme/openapi-schema-validator';
import { execute, validate } from 'graphql';
import { parseQuery, stringifyQuery } from 'pothos-plugin-refiner/url';
import { describe, expect, test } from 'vitest';
import { ADMIN, blogRefiners, openBlog } from '../support/blog.js';
import { builderFor, graphqlClient, restClient } from '../support/serve.js';

const blog = await openBlog();
const authorize = ({ isAdmin }) => isAdmin === true;
const { refiners, posts, users } = blogRefiners(
  blog.declare({ sql: true }),
  { limits: { maxFacets: 4 } },
  {
    Post: (r) => ({
      status: r.column('status', { filter: true, facet: true }),
      createdAt: r.column('createdAt', { filter: true, facet: true }),
      views: r.column('views', { filter: true, facet: 'range', totals: true }),
      price: r.column('price', { totals: true }),
      band: r.column('views', { facet: { edges: [100] } }),
      cost: r.column('price', { facet: { edges: [5] } }),
      secret: r.column('rating', { facet: true, totals: true, authorize }),
      category: r.relation('category', { filter: true, facet: { value: 'slug', label: 'name' } }),
    }),
    User: (r) => ({ totals: r.column('id', { filter: true }) }),
  },
);
const builder = builderFor(blog, refiners);
for (const model of ['Post', 'User'])
  builder.prismaObject(model, { fields: (t) => ({ id: t.exposeInt('id') }) });
builder.queryType({
  fields: (t) => ({
    posts: t.refinedConnection({ refiner: posts }),
    users: t.refinedConnection({ refiner: users }),
  }),
});
const schema = builder.toSchema();
const resources = {
  posts: { connection: 'posts', fields: ['id'] },
  users: { connection: 'users', fields: ['id'] },
};
function checked(args) {
  expect(validate(schema, args.document)).toEqual([]);
  return execute(args);
}
const get = restClient({ schema, resources, execute: checked });
const [BUCKETS, ALL] = ['hasMore buckets { value count }', '{ sum avg min max }'];
const BANDS = 'min max hasMore buckets { from to count }';

test.each([
  [
    'facets[status]=true&facets[band]=false&facets[cost]=&facets[createdAt][by]=YEAR',
    `facets { status { ${BUCKETS} } createdAt(by: YEAR) { ${BUCKETS} } }`,
  ],
  ['facets=status,created_at:YEAR', `facets { status { ${BUCKETS} } createdAt(by: YEAR) { ${BUCKETS} } }`],
  ['facets[]=views&facets[]=createdAt&facets=views', `facets { views { min max } createdAt { ${BUCKETS} } }`],
  ['facets[category][limit]=1', 'facets { category(limit: 1) { hasMore buckets { value label count } } }'],
  [
    'facets[status][keep_own_filter]&facets[category][limit]=',
    `facets { status(keepOwnFilter: true) { ${BUCKETS} } }`,
  ],
  [
    'facets[createdAt][by]=day&facets[createdAt][totals]=price&totals=views',
    `facets { createdAt(by: DAY) { hasMore buckets { value count totals { price ${ALL} } } } } totals { views ${ALL} }`,
  ],
  [
    'facets[category][sort]=-Totals.views.sum,label&facets[category][bucket_count]&facets[status][sort]=',
    'facets { category(sort: [{ totals: { views: { sum: DESC } } }, { label: ASC }]) { bucketCount hasMore buckets { value label count } } }',
  ],
  [
    'facets[createdAt][sort][1]=-value&facets[createdAt][sort][0][count]=asc&facets[createdAt][bucketCount]=0',
    `facets { createdAt(sort: [{ count: ASC }, { value: DESC }]) { ${BUCKETS} } }`,
  ],
  [
    'facets=createdAt:quarter&facets[createdAt][withEmpty]=true',
    `facets { createdAt(by: QUARTER, withEmpty: true) { ${BUCKETS} } }`,
  ],
  [
    'facets[status][facets]=createdAt:week,views&facets[status][facets][createdAt][limit]=2&facets[status][facets][createdAt][totals]=views',
    `facets { status { hasMore buckets { value count facets { views { min max } createdAt(by: WEEK, limit: 2) { hasMore buckets { value count totals { views ${ALL} } } } } } } }`,
  ],
  [
    'facets[band][edges]=10,150&facets[cost][edges][]=9.995',
    `facets { band(edges: [10, 150]) { ${BANDS} } cost(edges: ["9.995"]) { ${BANDS} } }`,
  ],
  ['totals=price,secret&facets=', `totals { price ${ALL} secret ${ALL} }`],
])('%s gives what GraphQL does', async (query, selection) => {
  const { data } = await graphqlClient(schema)(
    `{ posts(filter: { status: { eq: PUBLISHED } }) { ${selection} } }`,
    {},
    ADMIN,
  );
  const { body } = await get(`/api/posts?filter[status]=published&${query}`, ADMIN);
  expect(body.meta).toEqual({ perPage: 20, ...data.posts });
});

test.each([
  ['facets=stats', 400, 'Did you mean "status"? Allowed: status, views, createdAt, category, band, cost.'],
  ['facets[price][limit]=1', 400, 'Unknown facet "price"'],
  ['facets=__proto__', 400, 'Unknown facet'],
  ['totals=status', 400, 'Unknown total "status"'],
  ['totals[views]=sum', 400, 'Expected a list of names'],
  ['facet=status', 400, 'Did you mean "facets"?'],
  ['facets=status:month', 400, '"status" has no periods.'],
  ['facets=createdAt:hour', 400, 'one of DAY, MONTH, QUARTER, WEEK, YEAR'],
  ['facets=createdAt:day,createdAt:year', 400, 'two different values'],
  [
    'facets[status][top]=1',
    400,
    'Allowed: keepOwnFilter, limit, sort, withEmpty, bucketCount, totals, facets.',
  ],
  ['facets[views][limit]=1', 400, 'Allowed: keepOwnFilter.'],
  ['facets[views][totals]=views', 400, 'Allowed: keepOwnFilter.'],
  ['facets[status][limit][x]=1', 400, 'Unknown option'],
  ['facets[status][limit]=-1', 400, 'Expected a whole number'],
  ['facets[Status][limit]=1001', 400, 'limit of 1000 buckets'],
  ['facets[status][limit]=99999999999', 400, 'limit of 1000 buckets'],
  ['facets[status][keepOwnFilter]=maybe', 400, 'true or false'],
  ['totals=views&facets=status,views,createdAt,category', 400, 'limit of 4 facets'],
  ['facets[status][sort]=size', 400, 'Unknown sort "size"'],
  ['facets[status][sort]=label', 400, 'label'],
  ['facets[status][sort]=totals.views', 400, 'Write totals.<name>.<statistic>.'],
  ['facets[status][sort]=totals.x.sum', 400, 'Allowed: views, price.'],
  ['facets[status][sort]=count.x', 400, 'Expected nothing after "count"'],
  ['facets[status][sort]=count:up', 400, 'not "up"'],
  ['facets[band][edges]=20,10', 400, 'greater than the one before'],
  ['facets[band][edges]=1.5', 400, 'Expected a whole number'],
  ['facets[status][facets]=price', 400, 'Unknown facet "price"'],
  ['facets[status][facets][category][facets]=views', 400, 'only one level'],
  ['facets[status][facets]=views,createdAt,category,band', 400, 'limit of 4 facets'],
  ['facets[status][facets]=secret', 403, 'You may not see the facet "secret".'],
  ['facets[status][sort]=totals.secret.sum', 403, '"secret"'],
  ['facets=status,secret', 403, 'You may not see the facet "secret".'],
  ['facets[SECRET][limit]=1', 403, 'You may not see the facet "secret".'],
  ['totals[]=secret', 403, 'You may not see the totals of "secret".'],
  ['facets[status][totals]=secret', 403, 'You may not see the totals of "secret".'],
])('%s is a %i before any query', async (query, status, detail) => {
  let answer = {};
  const queries = await blog.queriesOf(async () => (answer = await get(`/api/posts?${query}`)));
  expect([answer.status, queries, answer.body.errors]).toMatchObject([
    status,
    [],
    [{ parameter: query.split('=')[0], detail: expect.stringContaining(detail) }],
  ]);
});

test.each(['page[size]=2', 'page=1&per_page=2'])('the links of %s keep them', async (paging) => {
  const first = (await get(`/api/posts?facets[status][limit]=1&totals=views&${paging}`)).body;
  const next = (await get(first.links.next)).body;
  expect([next.data, next.meta.facets, next.meta.totals.views.sum]).toEqual([
    [{ id: 3 }, { id: 4 }],
    first.meta.facets,
    850,
  ]);
});

describe('the names `facets` and `totals`', () => {
  const flat = restClient({ schema, resources, url: { flat: true } });

  test('are left alone where none are declared, or stay the names of filters', async () => {
    expect((await get('/api/users?facets=x&totals[=1&facet=y')).body.meta).toEqual({ perPage: 20 });
    expect((await flat('/api/users?totals=2')).body.data).toEqual([{ id: 2 }]);
    expect((await flat('/api/users?facets=x')).body.detail).toContain('Unknown filter "facets"');
    const input = { filter: { totals: { eq: 2 } } };
    expect(parseQuery(users, 'totals=2', { flat: true })).toEqual(input);
    expect(parseQuery(users, stringifyQuery(input, { flat: true }), { flat: true })).toEqual(input);
    expect(parseQuery(users, 'facets[id]=2', { keys: { filter: 'facets' } })).toEqual({
      filter: { id: { eq: 2 } },
    });
  });

  test('are no part of a parsed input', async () => {
    for (const options of [{}, { flat: true }])
      expect(parseQuery(posts, 'facets=status&totals=views', options)).toEqual({});
    expect((await flat('/api/posts?id=1&totals=views')).body.meta.totals.views.sum).toBe(100);
  });

  test('can be changed, and must be where they are taken', async () => {
    const url = { keys: { fields: 'totals', facets: 'counts', totals: 'stats' } };
    const { meta } = (
      await restClient({ schema, resources, url })('/api/posts?counts=views&stats=views&facets=x')
    ).body;
    expect([meta.facets, meta.totals.views.sum]).toEqual([{ views: { min: 0, max: 300 } }, 850]);
    for (const taken of [{ keys: { fields: 'totals' } }, { aliases: { totals: 'id' } }]) {
      expect(() => restClient({ schema, resources, url: taken })).toThrow('Rename it with `url.keys.totals`');
      expect(
        (await restClient({ schema, resources: { users: resources.users }, url: taken })('/api/users'))
          .status,
      ).toBe(200);
    }
  });
});

test('OpenAPI lists what is served, and only where it is', async () => {
  const { body } = await get('/api/openapi.json');
  expect(await new Validator().validate(structuredClone(body))).toEqual({ valid: true });
  const listed = (path) =>
    body.paths[path].get.parameters.filter(({ name }) => /^(facets|totals)/.test(name));
  const queries = listed('/api/posts').flatMap(({ name, schema }) =>
    (schema.items?.enum ?? [1]).map((value) => `${name}=${value}`),
  );
  expect(queries).toEqual(expect.arrayContaining(['facets=createdAt:day', 'facets[status][totals]=price']));
  for (const query of queries)
    expect([query, (await get(`/api/posts?${query}`, ADMIN)).status]).toEqual([query, 200]);
  expect([listed('/api/users'), body.components.schemas.PostCategoryBucket.required]).toEqual([
    [],
    ['count', 'label', 'value'],
  ]);
});
