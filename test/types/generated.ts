import { type Buckets, type FilterInput, type SortInput, type Statistics, sql } from 'pothos-plugin-refiner';
import { expectTypeOf } from 'vitest';
import type { Post, Prisma, PrismaClient } from '../../example/generated/postgresql/client/client.js';
import { createRefiners } from '../../example/generated/postgresql/refiner.js';
import type { PrismaClient as CatalogClient } from '../catalog/generated/postgresql/client/client.js';
import { createRefiners as forCatalog } from '../catalog/generated/postgresql/refiner.js';
import { createRefiners as forOddities } from '../odd/generated/postgresql/refiner.js';
import { createRefiners as forNatives } from './generated/refiner.js';

type Operators<Filter> = keyof NonNullable<Filter>;
const both = { filter: true, sort: true } as const;

export const products = forCatalog({ sql: true }).refiner('Product', {
  definitions: (r) => ({
    ...r.columns({ except: [], ...both }),
    owner: r.column('maker.id', { filter: true }),
    opens: r.column('opensAt', {
      facet: true,
      map: (time) => expectTypeOf(time).toEqualTypeOf<Date>() && time,
    }),
    made: r.column('madeOn', { facet: true, map: (days) => days.gte }),
    // @ts-expect-error: a UUID is no text
    a: r.column('makerId', { filter: ['contains'] }),
    // @ts-expect-error: nor is it behind a relation
    b: r.column('maker.id', { filter: ['contains'] }),
  }),
});
type Product = FilterInput<typeof products>;
expectTypeOf<Operators<Product['makerId']>>().toEqualTypeOf<'eq' | 'neq' | 'in' | 'notIn' | 'isNull'>();
expectTypeOf<Operators<Product['owner']>>().toEqualTypeOf<Operators<Product['makerId']>>();
expectTypeOf<'contains'>().toExtend<Operators<Product['name']>>();
expectTypeOf<'between'>().toExtend<Operators<Product['madeOn']> & Operators<Product['opensAt']>>();
expectTypeOf<keyof SortInput<typeof products> & ('labels' | 'token' | 'meta')>().toBeNever();

export const makers = forCatalog({ sql: true }).refiner('Maker', {
  definitions: (r) => ({
    earliest: r.min('products.opensAt', {
      filter: true,
      map: (time) => expectTypeOf(time).toEqualTypeOf<Date>() && time,
    }),
  }),
});

export const oddities = forOddities().refiner('Oddity', {
  definitions: (r) => r.columns({ except: [], filter: true }),
});
expectTypeOf<Operators<FilterInput<typeof oddities>['address']>>().toEqualTypeOf<
  Operators<Product['makerId']>
>();

const natives = forNatives();
export const sensors = natives.refiner('sensor', {
  name: 'Sensor',
  definitions: (r) => ({
    ...r.columns({ except: [], filter: true }),
    parent: r.relation('parent', { filter: true }),
    // @ts-expect-error: the database cannot compare XML
    a: r.column('report'),
    // @ts-expect-error: an unsigned number is no text
    b: r.column('serial', { filter: ['contains'] }),
  }),
});
expectTypeOf<'report'>().not.toExtend<keyof FilterInput<typeof sensors>>();
export const sensorFilters: FilterInput<typeof sensors, typeof sensors>[] = [
  { serial: { gte: 4_000_000_000 }, parent: { id: { eq: 1 } } },
  // @ts-expect-error: a relation is typed by its model's refiner, whatever that is called
  { parent: { id: { eq: 'one' } } },
];

export const refiners = createRefiners<{ Context: { isAdmin: boolean } }>({ sql: true });
export const posts = refiners.refiner('Post', {
  definitions: (r) => ({
    status: r.column('status', { filter: true, facet: true }),
    featured: r.column('featured', { facet: true }),
    views: r.column('views', { facet: 'range', totals: true }),
    price: r.column('price', { totals: true }),
    createdAt: r.column('createdAt', { facet: true }),
    category: r.relation('category', { facet: { value: 'slug', label: 'name' } }),
    commenters: r.relation('comments.author', { filter: true, facet: { value: 'id' } }),
    comments: r.count('comments', {
      ...both,
      facet: true,
      where: ({ isAdmin }) => (isAdmin ? {} : { approved: true }),
    }),
    score: r.avg('comments.score', both),
    latest: r.max('comments.createdAt', both),
    authorsTakings: r.sum('author.posts.price', { ...both, totals: true }),
    shout: r.computed({ type: 'String', nullable: false, sql: (c) => sql`upper(${c.title})`, ...both }),
    gross: r.computed({ type: 'Decimal', sql: (c) => sql`${c.price} * 1.2`, filter: true, totals: true }),
  }),
});

refiners.refiner('Post', {
  definitions: (r) => ({
    // @ts-expect-error: a count is never NULL
    a: r.count('comments', { filter: ['isNull'] }),
    // @ts-expect-error: the `where` is for comments
    b: r.count('comments', { where: { title: 'a' } }),
    // @ts-expect-error: no such column
    c: r.computed({ type: 'Int', sql: (c) => sql`${c.veiws}` }),
    // @ts-expect-error: the twin must give a number
    d: r.computed({ type: 'Int', sql: (c) => sql`${c.views}`, compute: (post) => post.title }),
  }),
});

export const filters: FilterInput<typeof posts>[] = [
  { comments: { gte: 3 }, score: { isNull: true }, latest: { gte: '2024' }, authorsTakings: { gt: '1.5' } },
  { shout: { contains: 'A' }, gross: { isNull: false, lt: 5 }, commenters: { some: {} } },
  // @ts-expect-error: a count is a number
  { comments: { gte: '3' } },
  // @ts-expect-error: a sum is never NULL
  { authorsTakings: { isNull: true } },
  // @ts-expect-error: promised not to be NULL
  { shout: { isNull: true } },
];

export async function results(prisma: PrismaClient, catalog: CatalogClient) {
  const context = { isAdmin: true };
  expectTypeOf(await posts.findMany(prisma, { sort: [{ score: 'DESC' }] }, context)).toEqualTypeOf<Post[]>();
  expectTypeOf(await posts.findMany(prisma, {}, context, { select: { id: true } })).toEqualTypeOf<
    { id: number }[]
  >();
  expectTypeOf(await posts.findUnique(prisma, { id: 1 }, context)).toEqualTypeOf<Post | null>();
  const found = await posts.findUnique(prisma.post, { id: 1 }, context, { include: { author: true } });
  expectTypeOf(found?.author.name).toEqualTypeOf<string | undefined>();
  for await (const row of posts.iterate(prisma, {}, context, { select: { title: true }, where: { id: 1 } }))
    expectTypeOf(row).toEqualTypeOf<{ title: string }>();
  // @ts-expect-error: the key is a number
  await posts.findUnique(prisma, { id: 'one' }, context);
  // @ts-expect-error: no such column to select
  await posts.findMany(prisma, {}, context, { select: { titel: true } });

  const { facets, totals } = await posts.facets(prisma, {}, context, {
    facets: {
      status: true,
      featured: true,
      views: true,
      createdAt: { by: 'YEAR', totals: ['views'] },
      category: true,
      comments: true,
    },
    totals: ['views', 'price', 'authorsTakings', 'gross'],
  });
  expectTypeOf(facets).toEqualTypeOf<{
    readonly status: Buckets<Post['status']>;
    readonly featured: Buckets<boolean>;
    readonly views: { readonly min: number | null; readonly max: number | null };
    readonly createdAt: Buckets<string>;
    readonly category: Buckets<string>;
    readonly comments: Buckets<number>;
  }>();
  expectTypeOf(totals.views).toEqualTypeOf<Statistics<number>>();
  expectTypeOf([totals.price.sum, totals.authorsTakings.sum, totals.gross.sum]).toEqualTypeOf<
    Prisma.Decimal[]
  >();
  const times = await products.facets(catalog, {}, {}, { facets: { opens: true, made: true } });
  expectTypeOf(times.facets).toEqualTypeOf<{
    readonly opens: Buckets<Date>;
    readonly made: Buckets<string>;
  }>();
  return { facets, totals, found };
}

// An app may export the functions of its set.
export const { refiner: declareRefiner, group, verify } = createRefiners<{ Context: { id: number } }>();
