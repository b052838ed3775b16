import { describe, expect, test } from 'vitest';
import { idOf, refusalOf, times } from '../support/asking.js';
import { ADMIN, GUEST, openBlog } from '../support/blog.js';
import { blogBuilder } from '../support/blog-schema.js';
import { blogValues } from '../support/blog-values.js';
import { openCatalog, uuid } from '../support/catalog.js';
import { builderFor, graphqlClient } from '../support/serve.js';

const [blog, shop] = [await openBlog(), await openCatalog()];
const { prisma, queriesOf } = blog;

describe('one row', () => {
  test('is null where it is hidden, as where it is absent', async () => {
    const builder = blogBuilder(blog);
    builder.queryField('post', (t) => t.refinedRow({ refiner: blog.posts }));
    const graphql = graphqlClient(builder.toSchema());
    const query =
      '{ a: post(id: 1) { title author { name } } draft: post(id: 7) { id } deleted: post(id: 8) { id } absent: post(id: 99) { id } }';
    expect(await graphql(query)).toEqual({
      data: {
        a: { title: '100% cotton', author: { name: 'Ada' } },
        draft: null,
        deleted: null,
        absent: null,
      },
    });
    expect((await graphql(query, {}, ADMIN)).data).toMatchObject({ draft: { id: 7 }, deleted: null });
  });

  test('is found wherever some list could show it, and nowhere else', async () => {
    const status = (options) => (r) => ({ status: r.column('status', { filter: true, ...options }) });
    const published = { default: { eq: 'PUBLISHED' } };
    const finds = async (refiner, options?) =>
      (await refiner.findUnique(prisma, { id: 4 }, GUEST, options)) !== null;
    const defaulted = blog.posts.extend('Defaulted', { definitions: status(published) });
    expect([
      await finds(defaulted),
      await finds(blog.posts.extend('Required', { definitions: status({ required: true }) })),
    ]).toEqual([true, true]);
    for (const [refiner, options] of [
      [defaulted.pick('Picked', ['title'])],
      [defaulted, { only: ['title'] }],
      [blog.posts.extend('Guarded', { definitions: status({ ...published, authorize: () => false }) })],
      [
        blog.posts.extend('Always', {
          definitions: (r) => ({
            mine: r.filter({ operand: 'Boolean', always: true, where: () => ({ authorId: 1 }) }),
          }),
        }),
      ],
      [blog.posts.extend('Hooked', { afterCompile: () => ({ authorId: 1 }) })],
      [blog.posts, { where: { authorId: 1 } }],
    ])
      expect([refiner.name, await finds(refiner, options)]).toEqual([refiner.name, false]);
  });

  test('takes compound, text and BigInt keys, and refuses a part of one', async () => {
    const refiners = shop.refiners({ sql: false });
    const [products, makers] = ['Product', 'Maker'].map((model) => refiners.refiner(model, {}));
    // The argument takes the definition's name, and findUnique the column's.
    const stock = refiners.refiner('Stock', {
      definitions: (r) => ({ place: r.column('site', { sort: true }) }),
    });
    await shop.prisma.stock.create({ data: { productId: 2, site: ' a/b', units: 9 } });
    const builder = builderFor(shop, refiners);
    for (const model of ['Product', 'Maker'])
      builder.prismaObject(model, { fields: (t) => ({ name: t.exposeString('name') }) });
    builder.prismaObject('Stock', { fields: (t) => ({ units: t.exposeInt('units') }) });
    builder.queryType({
      fields: (t) => ({
        product: t.refinedRow({ refiner: products }),
        maker: t.refinedRow({ refiner: makers }),
        stock: t.refinedRow({ refiner: stock }),
      }),
    });
    expect(
      await graphqlClient(builder.toSchema())(
        `{ product(id: "3") { name } maker(id: "${uuid(2)}") { name } stock(productId: 2, place: " a/b") { units } }`,
      ),
    ).toEqual({
      data: { product: { name: 'Saw' }, maker: { name: 'Bolt' }, stock: { units: 9 } },
    });
    expect(
      await stock.findUnique(shop.prisma, { productId: 1n, site: 'west' }, {}, { select: { units: true } }),
    ).toEqual({ units: 7 });
    for (const key of [
      { productId: 1 },
      { productId: 1, site: undefined },
      { productId: { gt: 0 }, site: 'west' },
      { productId: 1, site: 'west', units: 7 },
    ])
      expect((await refusalOf(() => stock.findUnique(shop.prisma, key, {}))).status).toBe(400);
  });
});

describe('every row', async () => {
  const db = await openBlog();
  await db.prisma.post.createMany({
    data: times(2100, (index) => ({
      id: 10 + index,
      title: 'x',
      body: '',
      status: 'PUBLISHED',
      authorId: 1,
      rating: index % 3 || null,
    })),
  });
  const { posts } = blogValues(db.declare({ sql: true }));

  test.each([[{ rating: 'DESC' }], [{ commentCount: 'ASC' }]])('is met once, by %j', async (term) => {
    const met = [];
    for await (const row of posts.iterate(db.prisma, { filter: { id: { neq: 2 } }, sort: [term] }, GUEST, {
      select: { id: true },
    }))
      met.push(row);
    expect([met.length, new Set(met.map(idOf)).size, Object.keys(met[0])]).toEqual([2105, 2105, ['id']]);
    expect(met.slice(990, 1010)).toEqual(
      await posts.findMany(db.prisma, { filter: { id: { neq: 2 } }, sort: [term], offset: 990 }, GUEST, {
        select: { id: true },
      }),
    );
  });

  test('is read only as far as the consumer goes', async () => {
    const queries = await db.queriesOf(async () => {
      for await (const { id } of posts.iterate(db.prisma, {}, GUEST)) if (id === 500) break;
    });
    expect(queries).toHaveLength(1);
  });

  test('takes no paging', async () => {
    expect(
      await queriesOf(async () =>
        expect(
          (await refusalOf(() => blog.posts.iterate(prisma, { limit: 5 }, GUEST).next())).issues[0].path,
        ).toEqual(['limit']),
      ),
    ).toEqual([]);
  });
});
