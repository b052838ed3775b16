import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blogFilters, catalogFilters, holds, postSorts, sortsBy } from '../support/arbitraries.js';
import { asking, delegateOf, faultOf, forcedToSql, idOf, times } from '../support/asking.js';
import { ADMIN, blogObjects, blogRefiners, GUEST, generatedBlog, openBlog } from '../support/blog.js';
import { manyProducts, openCatalog } from '../support/catalog.js';
import { provider } from '../support/database.js';

const [blog, shop] = [await openBlog(generatedBlog(40)), await openCatalog()];
await shop.prisma.product.createMany({ data: manyProducts(20) });

/** Asks Prisma alone, SQL alone and memory, and gives the rows on which they agree. */
async function agreed(db, refiner, inSql, objects, input, context = {}) {
  const whole = { ...input, limit: 100 };
  let bySql = [];
  const queries = await db.queriesOf(
    async () => (bySql = (await inSql.findMany(db.prisma, whole, context)).map(idOf)),
  );
  // A filter that no row can pass folds to a constant, which Prisma serves.
  expect(queries.map(({ query }) => query).join()).toMatch(/picked|WHERE 1=0/);
  expect(bySql).toEqual((await refiner.findMany(delegateOf(db.prisma, refiner), whole, context)).map(idOf));
  if (objects)
    expect((await refiner.inMemory(whole, context)).apply(objects.toReversed()).map(idOf)).toEqual(bySql);
  return bySql;
}

test('Prisma, SQL and memory agree on the blog', async () => {
  const refiners = blogRefiners(blog.declare({ sql: true }));
  const objects = await blogObjects(blog.prisma);
  // MySQL's default collation makes `eq` ignore case, which plain objects do not.
  const filters =
    provider === 'mysql'
      ? blogFilters(fc.constantFrom('100%', 'e_c', '\\', 'soft', 'Ada', ''))
      : blogFilters();
  // With SQL on, plain directions move the rows that lack a relation too, which Prisma cannot do beside a count.
  const sorts = postSorts.filter(
    (sort) => !(sort.some((term) => term.category) && sort.some((term) => term.comments)),
  );
  const inputs = fc.oneof(
    fc.tuple(fc.constant('posts'), fc.record({ filter: filters.posts, sort: sorts, offset: fc.nat(3) })),
    ...['users', 'comments'].map((name) => fc.tuple(fc.constant(name), fc.record({ filter: filters[name] }))),
  );
  const forced = Object.fromEntries(
    ['posts', 'users', 'comments'].map((name) => [name, forcedToSql(refiners[name])]),
  );
  let narrowed = 0;
  await holds(300, inputs, fc.constantFrom(GUEST, ADMIN), async ([name, input], context) => {
    const rows = await agreed(blog, refiners[name], forced[name], objects[name], input, context);
    if (rows.length > 0 && rows.length < objects[name].length / 2) narrowed++;
  });
  expect(narrowed).toBeGreaterThan(30);
});

test('they agree on more to-many steps than are looked up for each row', async () => {
  const { posts } = blogRefiners(blog.declare({ sql: true }));
  const objects = (await blogObjects(blog.prisma)).posts;
  const inSql = forcedToSql(posts);
  const or = times(12, (index) => ({
    comments: { some: { score: { eq: 12 - index } }, none: { id: { eq: index } } },
  }));
  for (const filter of [{ or }, { not: { or } }])
    expect(await agreed(blog, posts, inSql, objects, { filter }, GUEST)).not.toEqual([]);
});

describe('on the catalog', () => {
  const refiners = shop.refiners({ sql: true });
  const all = (r) => r.columns({ except: [], filter: true, sort: true });
  refiners.refiner('Maker', {
    scope: () => ({ NOT: { tenant: 2 } }),
    definitions: (r) => ({ ...all(r), parent: r.relation('parent', { filter: true }) }),
  });
  refiners.refiner('Stock', { definitions: all });
  const products = refiners.refiner('Product', {
    definitions: (r) => ({
      ...all(r),
      maker: r.relation('maker', { filter: true }),
      stock: r.relation('stock', { filter: true }),
      colour: r.json('meta', { path: ['colour'], type: 'String' }),
      width: r.json('meta', { path: ['size', 'width'], type: 'Int' }),
      fragile: r.json('meta', { path: ['fragile'], type: 'Boolean' }),
      ...(provider !== 'sqlite' && {
        uses: r.json('meta', { path: ['uses'], type: ['String'] }),
        words: r.search(['name', 'blurb'], { fullText: true }),
        relevance: r.sort({
          orderBy: { _relevance: { fields: ['name', 'blurb'], search: 'nails', sort: 'desc' } },
        }),
      }),
      can: r.flags('flags', { flags: { READ: 1, WRITE: 2, SHARE: 4 } }),
    }),
  });
  const inSql = forcedToSql(products);

  test('they agree for every column type', async () => {
    const objects = await shop.prisma.product.findMany({
      include: { stock: true, maker: { include: { parent: true } } },
    });
    const sorts = sortsBy(
      'grade',
      'inStock',
      'weight',
      'price',
      'shelf',
      'madeOn',
      'opensAt',
      'seenAt',
      'makerId',
    );
    const { walk } = asking(shop.prisma);
    await holds(300, catalogFilters(provider), sorts, fc.nat(9), async (filter, sort, chance) => {
      const rows = await agreed(shop, products, inSql, objects, { filter, sort });
      if (chance === 0) expect(await walk(inSql, { filter, sort }, { size: 5 })).toEqual(rows);
    });
  });

  test.skipIf(provider === 'sqlite')('and for full text and relevance', async () => {
    for (const words of ['nails', 'steel timber', 'absent'])
      for (const filter of [{ words }, { not: { words } }])
        await agreed(shop, products, inSql, undefined, { filter });
    expect(
      (await agreed(shop, products, inSql, undefined, { sort: [{ relevance: 'ASC' }] })).slice(0, 2).sort(),
    ).toEqual([1, 2]);
  });

  const path = (...keys) => (provider === 'postgresql' ? keys : `$.${keys.join('.')}`);
  const { DbNull, JsonNull, AnyNull } = shop.Prisma;
  const WHERES = [
    { meta: { path: path('size', 'width'), equals: 10 } },
    { meta: { path: path('size', 'width'), not: 10 } },
    { meta: { path: path('colour'), equals: 'Red 50' } },
    { meta: { path: path('colour'), string_starts_with: 'Red' } },
    { meta: { path: path('fragile'), equals: true } },
    { meta: { equals: DbNull } },
    { meta: { path: path('size', 'width'), equals: JsonNull } },
    { meta: { path: path('size', 'width'), equals: AnyNull } },
    { flags: { gt: shop.prisma.product.fields.shelf } },
    { madeOn: { gte: '2024-03-31T00:00:00Z' }, id: { in: [1, 2n, 3] }, grade: { not: 'LOW' } },
    { price: { lt: new shop.Prisma.Decimal('0.2') } },
    ...(provider === 'sqlite'
      ? []
      : [
          { meta: { path: path('count'), gt: 5 } },
          { meta: { path: path('uses'), array_contains: ['home'] } },
        ]),
    ...(provider === 'postgresql'
      ? [{ labels: { equals: ['sale'] } }, { name: { in: ['SAW', 'ZOO'], mode: 'insensitive' } }]
      : []),
  ];

  test.each(WHERES.map((where, index) => [index, where]))(
    'and for an app’s own where, number %i',
    async (index, where) => {
      const own = products.extend(`Own${index}`, {
        definitions: (r) => ({ own: r.filter({ operand: 'Boolean', where: () => where }) }),
      });
      const forced = forcedToSql(own);
      const [yes, no] = [
        await agreed(shop, own, forced, undefined, { filter: { own: true } }),
        await agreed(shop, own, forced, undefined, { filter: { not: { own: true } } }),
      ];
      expect([yes.length > 0, no.length > 0, yes.length + no.length]).toEqual([true, true, 24]);
    },
  );

  test('a piece that has no SQL is an error where SQL is needed, and left to Prisma where it is not', async () => {
    const where = { meta: { path: path('size'), equals: { width: 10 } } };
    expect(await faultOf(() => inSql.findMany(shop.prisma, {}, {}, { where }))).toContain(
      '`equals` on Product.meta cannot be written',
    );
    expect(
      (await products.findMany(shop.prisma, { filter: { can: { hasAll: ['READ'] } } }, {}, { where })).map(
        idOf,
      ),
    ).toEqual([1]);
  });
});
