import fc from 'fast-check';

const { constantFrom: oneOf } = fc;
export const some = (fields) =>
  fc.oneof(...Object.entries(fields).map(([name, value]) => value.map((chosen) => ({ [name]: chosen }))));
export const listOf = (value) => fc.array(value, { maxLength: 3 });

const equality = (value) => ({ eq: value, neq: value });
export const discrete = (value) => ({ ...equality(value), in: listOf(value), notIn: listOf(value) });
export const nullable = (operators) => ({ ...operators, isNull: fc.boolean() });

export function ordered(value) {
  const range = fc.record({ from: value, to: value }, { requiredKeys: [], noNullPrototype: true });
  return {
    ...discrete(value),
    lt: value,
    lte: value,
    gt: value,
    gte: value,
    between: range,
    notBetween: range,
  };
}

export function textual(value) {
  const matching = ['contains', 'notContains', 'startsWith', 'notStartsWith', 'endsWith', 'notEndsWith'];
  return { ...discrete(value), ...Object.fromEntries(matching.map((name) => [name, value])) };
}

const FRAGMENTS = oneOf(
  '100%',
  '100 cotton',
  'e_c',
  'SNAKE',
  '\\',
  '東京',
  "'",
  '',
  'soft',
  'Ada',
  'a',
  '%',
  '_',
);

/** Filters for the refiners of blog.ts. */
export function blogFilters(text = FRAGMENTS) {
  const date = oneOf('2024', '2024-03', '2024-02-29', '2024-03-01T00:00:00Z', '2024-01-01T01:00:00+01:00');
  const score = some(nullable(ordered(oneOf(1, 3, 4, 5))));

  return fc.letrec((tie) => {
    const quantified = (model) => some({ some: tie(model), every: tie(model), none: tie(model) });
    const filter = (model, columns, relations = {}) => {
      const leaf = some(columns);
      const branch = some({ and: listOf(tie(model)), or: listOf(tie(model)), not: tie(model), ...relations });
      const key = fc.oneof({ maxDepth: 3, depthIdentifier: 'filter' }, leaf, {
        arbitrary: branch,
        weight: 2,
      });
      return fc.oneof(
        { arbitrary: key, weight: 8 },
        { arbitrary: fc.tuple(key, key).map(([a, b]) => ({ ...a, ...b })), weight: 3 },
        fc.constant({}),
      );
    };
    return {
      posts: filter(
        'posts',
        {
          title: some({ ...textual(text), like: fc.oneof(text, oneOf('*', 's*e', '*o*o*', '1*n')) }),
          subtitle: some(nullable(textual(text))),
          status: some(discrete(oneOf('DRAFT', 'PUBLISHED', 'ARCHIVED'))),
          featured: some(equality(fc.boolean())),
          views: some(ordered(oneOf(-1, 0, 100, 250))),
          rating: score,
          price: some(nullable(ordered(oneOf('0', '9.99', '10.10')))),
          createdAt: some(ordered(date)),
          publishedAt: some(nullable(ordered(date))),
          hasCategory: fc.boolean(),
          hasComments: fc.boolean(),
          search: text,
        },
        {
          author: tie('users'),
          category: tie('categories'),
          comments: quantified('comments'),
          tags: quantified('tags'),
        },
      ),
      users: filter(
        'users',
        { name: some(textual(text)), hasPosts: fc.boolean(), search: text },
        { posts: quantified('posts') },
      ),
      comments: filter(
        'comments',
        { score, approved: some(equality(fc.boolean())), hasPost: fc.boolean() },
        { post: tie('posts'), author: tie('users') },
      ),
      categories: filter('categories', { slug: some(discrete(oneOf('news', 'guides'))) }),
      tags: filter('tags', { name: some(discrete(oneOf('sql', 'api'))) }),
    };
  });
}

export const direction = oneOf(
  'ASC',
  'DESC',
  'ASC_NULLS_FIRST',
  'ASC_NULLS_LAST',
  'DESC_NULLS_FIRST',
  'DESC_NULLS_LAST',
);

/** Sorts by these dotted paths. */
export function sortsBy(...paths) {
  const term = fc
    .tuple(oneOf(...paths), direction)
    .map(([path, way]) => path.split('.').reduceRight((inner, key) => ({ [key]: inner }), way));
  return fc.array(term, { minLength: 1, maxLength: 3 });
}

export const postSorts = sortsBy(
  'status',
  'featured',
  'views',
  'rating',
  'price',
  'createdAt',
  'publishedAt',
  'subtitle',
  'author.name',
  'category.name',
  'comments.count',
)
  // Prisma alone cannot both count and move the rows that lack a relation.
  .filter(
    (sort) =>
      !(sort.some((term) => term.comments) && sort.some((term) => term.category?.name.includes('NULLS'))),
  );

export const seed = Number(process.env.TEST_SEED ?? 2024);

/** Seeded, so that a failure repeats. */
export const holds = (numRuns, ...rest) => fc.assert(fc.asyncProperty(...rest), { seed, numRuns });

/** Filters on each column type of the catalog. */
export function catalogFilters(provider) {
  const uuids = oneOf(...[1, 2, 9].map((digit) => `0000000${digit}-0000-4000-8000-00000000000a`));
  const listOperators = (member) => ({
    has: member,
    hasSome: listOf(member),
    hasEvery: listOf(member),
    isEmpty: fc.boolean(),
  });
  const flags = listOf(oneOf('READ', 'WRITE', 'SHARE'));
  const isSqlite = provider === 'sqlite';
  const leaf = some({
    id: some(ordered(oneOf('1', '3', '110'))),
    blurb: some(nullable(textual(oneOf('galvanised', 'NAILS', '')))),
    grade: some(nullable(discrete(oneOf('LOW', 'MEDIUM', 'HIGH')))),
    inStock: some(nullable(equality(fc.boolean()))),
    weight: some(nullable(ordered(oneOf(0.1, 0.3, 0.30000000000000004, 1e-7, 2)))),
    price: some(nullable(ordered(oneOf('0.1', '1e-8', '100', '-2.5')))),
    shelf: some(nullable(ordered(oneOf(1, 2)))),
    token: some(nullable(discrete(oneOf('+/8=', 'AQ==')))),
    madeOn: some(nullable(ordered(oneOf('2024', '2024-03', '2024-03-05', '9999-12-31')))),
    opensAt: some(
      nullable(ordered(isSqlite ? oneOf('1970') : oneOf('09:00', '17:30:15.250', '23:59:59.999'))),
    ),
    seenAt: some(nullable(ordered(oneOf('2024-01', '2024-02-01T22:00:00Z')))),
    makerId: some(nullable(discrete(uuids))),
    colour: some(nullable(textual(oneOf('Red 5%', 'Red 50', '5%', 'd 5')))),
    width: some(nullable((isSqlite ? discrete : ordered)(oneOf(4, 5, 10)))),
    fragile: some(nullable(equality(fc.boolean()))),
    can: some({ hasAll: flags, hasAny: flags }),
    maker: some({
      tenant: some(nullable(ordered(oneOf(1, 2)))),
      parent: some({ id: some(discrete(uuids)) }),
    }),
    stock: some(
      Object.fromEntries(
        ['some', 'every', 'none'].map((name) => [name, some({ units: some(ordered(oneOf(5, 7))) })]),
      ),
    ),
    ...(!isSqlite && { uses: some(listOperators(oneOf('home', 'site', 'none'))) }),
    ...(provider === 'postgresql' && { labels: some(listOperators(oneOf('new', 'sale', 'none'))) }),
  });
  return fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: leaf, weight: 2 },
      some({ and: listOf(tie('filter')), or: listOf(tie('filter')), not: tie('filter') }),
    ),
  })).filter;
}

/** Filters on a number that is near one of these. */
export const numberFilters = (...values) => some(ordered(oneOf(...values)));
