import {
  createRefiners,
  type DefinitionBuilder,
  defineOperator,
  type FilterInput,
  type Refiners,
  type RefinerTypes,
  type SortInput,
} from 'pothos-plugin-refiner';
import { parseQuery, stringifyQuery } from 'pothos-plugin-refiner/url';
import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import type { PrismaClient } from '../../example/generated/postgresql/client/client.js';
import type Blog from '../../example/generated/postgresql/pothos.js';
import { getDatamodel } from '../../example/generated/postgresql/pothos.js';
import type Catalog from '../catalog/generated/postgresql/pothos.js';

const settings = { datamodel: getDatamodel(), provider: 'postgresql' } as const;
export const refiners = createRefiners<{ PrismaTypes: Blog; Context: { isAdmin: boolean } }>(settings);
const { refiner, group } = refiners;

// @ts-expect-error: no such model
refiner('Psot', {});
// @ts-expect-error: no such column in a scope
refiner('Post', { scope: () => ({ stauts: 'DRAFT' }) });

refiner('Post', {
  definitions: (r) => ({
    // @ts-expect-error: no such column
    a: r.column('titel', { filter: true }),
    // @ts-expect-error: a relation is no column
    b: r.column('author', { filter: true }),
    // @ts-expect-error: no such column behind the relation
    c: r.column('author.nmae', { filter: true }),
    // @ts-expect-error: a to-many path
    d: r.column('tags.name', { filter: true }),
    // @ts-expect-error: a text operator on a number
    e: r.column('views', { filter: ['contains'] }),
    // @ts-expect-error: the column is required
    f: r.column('title', { filter: ['isNull'] }),
    // @ts-expect-error: an enum has no order operators
    g: r.column('status', { filter: ['gt'] }),
    // @ts-expect-error: a column is no relation
    h: r.relation('title', { filter: true }),
    // @ts-expect-error: no such relation
    i: r.exists('coments'),
    // @ts-expect-error: no such path
    j: r.search(['title', 'author.nmae']),
    // @ts-expect-error: no such value
    k: r.column('status', { filter: true, default: { eq: 'GONE' } }),
    // @ts-expect-error: no such option
    l: r.column('title', { filter: true, authorise: () => true }),
    // @ts-expect-error: the operand is a number
    m: r.filter({ operand: 'Int', where: (value) => ({ title: value }) }),
    // @ts-expect-error: a date is no UUID
    n: r.column('createdAt', { native: 'uuid' }),
    // @ts-expect-error: the schema is for text
    o: r.column('views', { filter: true, validate: z.string() }),
    // @ts-expect-error: no such default operator
    p: r.column('views', { filter: true, defaultOperator: 'contains' }),
    // @ts-expect-error: the exclusions are required
    ...r.columns({ filter: true }),
  }),
});

refiner('Post', {
  definitions: (r) => ({
    title: r.column('title', { filter: true }),
    views: r.column('views', { sort: true }),
  }),
  // @ts-expect-error: not sortable
  defaultSort: [{ title: 'ASC' }],
});

export const dated = group(['Post', 'Comment'], (r) => ({
  createdAt: r.column('createdAt', { filter: true, sort: true }),
}));
// @ts-expect-error: comments have no title
group(['Post', 'Comment'], (r) => ({ title: r.column('title', { filter: true }) }));

export const posts = refiner('Post', {
  definitions: (r) => ({
    ...dated,
    title: r.column('title', { filter: ['contains', 'like'], sort: true }),
    subtitle: r.column('subtitle', { filter: true }),
    views: r.column('views', { sort: true }),
    id: r.column('id', { filter: ['eq'], input: 'ID', map: (id) => Number(id.slice(5)) }),
    author: r.relation('author', { filter: true, sort: true }),
    comments: r.relation('comments', { sort: true }),
    near: r.filter({
      operand: {
        fields: { views: 'Int', tags: ['String'], mood: { enum: ['UP', 'DOWN'] }, since: 'DateTime' },
        optional: ['mood'],
      },
      where(operand, context) {
        expectTypeOf(operand.views).toEqualTypeOf<number>();
        expectTypeOf(operand.tags).toEqualTypeOf<string[]>();
        expectTypeOf(operand.mood).toEqualTypeOf<'UP' | 'DOWN' | undefined>();
        expectTypeOf(context).toEqualTypeOf<{ isAdmin: boolean }>();
        return { createdAt: operand.since };
      },
    }),
    floor: r.filter({
      operand: 'BigInt',
      always: true,
      where(operand) {
        expectTypeOf(operand).toEqualTypeOf<bigint | undefined>();
        return {};
      },
    }),
  }),
  defaultSort: [{ createdAt: 'DESC' }],
  afterCompile: ({ input }) => console.log(input.filter?.title?.contains),
});

export const users = refiner('User', {
  definitions: (r) => ({
    ...r.columns({ except: ['passwordHash'], filter: true, sort: true }),
    posts: r.relation('posts', { filter: true }),
  }),
});

type Cycle = typeof posts | typeof users;
export const filters: FilterInput<typeof posts, Cycle>[] = [
  {
    author: { posts: { some: { author: { name: { eq: 'Ada' } } } } },
    or: [{ not: { title: { like: 'a*' } } }],
  },
  {
    subtitle: { isNull: true },
    id: { eq: 'Post:1' },
    createdAt: { between: { from: '2024', to: new Date() } },
  },
  // @ts-expect-error: types hold around the cycle
  { author: { posts: { some: { author: { name: { eq: 1 } } } } } },
  // @ts-expect-error: excluded
  { author: { passwordHash: { eq: 'a' } } },
  // @ts-expect-error: not listed
  { title: { eq: 'a' } },
  // @ts-expect-error: `like` is opt-in
  { subtitle: { like: 'a' } },
  // @ts-expect-error: only sortable
  { views: { eq: 1 } },
];

export const sorts: SortInput<typeof posts, Cycle>[] = [
  { author: { name: 'ASC' } },
  { comments: { count: 'DESC_NULLS_LAST' } },
  // @ts-expect-error: no such direction
  { views: 'UP' },
];

stringifyQuery<typeof posts>(parseQuery(posts, ''));
// @ts-expect-error: no such filter
stringifyQuery<typeof posts>({ filter: { titel: { contains: 'a' } } });
// @ts-expect-error: the context lacks isAdmin
posts.compile({}, {});
// @ts-expect-error: not picked
posts.pick('Slim', ['title']).compile({ filter: { subtitle: { eq: 'a' } } }, { isAdmin: true });
posts
  .extend('Rated', {
    definitions: (r) => ({ rating: r.column('rating', { filter: true }) }),
    defaultSort: [{ title: 'ASC' }],
  })
  .compile({ filter: { rating: { gt: 1 }, title: { contains: 'a' } } }, { isAdmin: true });

export async function rows(prisma: PrismaClient) {
  const context = { isAdmin: true };
  await prisma.post.findMany(await posts.compile({}, context));
  expectTypeOf((await posts.paginate(prisma.post, {}, context)).nodes[0].views).toEqualTypeOf<number>();
  expectTypeOf(
    (await posts.paginate(prisma.post, {}, context, { select: { id: true } })).nodes,
  ).toEqualTypeOf<{ id: number }[]>();
  expectTypeOf(
    (await posts.paginate(prisma.post, {}, context, { include: { author: true }, where: { id: 1 } })).nodes[0]
      .author.name,
  ).toEqualTypeOf<string>();
}

export const operators = {
  String: {
    endsWith: false,
    anyOf: defineOperator({
      description: '',
      operand: ['String'],
      where: (words, column) => ({ [column]: { in: words } }),
    }),
  },
} as const;

export const products = createRefiners<{ PrismaTypes: Catalog; Operators: typeof operators }>({
  ...settings,
  operators,
}).refiner('Product', {
  definitions: (r) => ({
    name: r.column('name', { filter: ['anyOf', 'eq'] }),
    labels: r.column('labels', { filter: ['hasSome'] }),
    price: r.column('price', { filter: true }),
    width: r.json('meta', { path: ['width'], type: 'Int' }),
    can: r.flags('flags', { flags: { READ: 1 } }),
    // @ts-expect-error: switched off everywhere
    a: r.column('name', { filter: ['endsWith'] }),
    // @ts-expect-error: a UUID is no text
    b: r.column('makerId', { filter: ['contains'], native: 'uuid' }),
    // @ts-expect-error: not a Json column
    c: r.json('name', { path: ['a'], type: 'Int' }),
  }),
});

export const productFilters: FilterInput<typeof products>[] = [
  {
    name: { anyOf: ['a'] },
    labels: { hasSome: ['a'] },
    price: { gt: '1.5' },
    width: { gte: 1, isNull: false },
    can: { hasAll: ['READ'] },
  },
  // @ts-expect-error: no such flag
  { can: { hasAny: ['WRITE'] } },
];

export const slim = posts
  .pick('Slim', ['title'])
  .extend('Slimmer', { definitions: (r) => ({ tags: r.hasAll('tags.name') }) });
export const parsed = parseQuery(posts, '');
export const compiled = posts.compile(parsed, { isAdmin: true });
export const inMemory = posts.inMemory(parsed, { isAdmin: true });

// Helpers that are generic in the model, or in the whole schema.
const authored = <Model extends 'Post' | 'Comment'>(
  r: DefinitionBuilder<{ PrismaTypes: Blog; Context: { isAdmin: boolean } }, Model>,
) => ({
  ...r.columns({ except: ['body'], filter: true }),
  author: r.relation('author', { filter: true }),
  hasAuthor: r.exists('author'),
  trashed: r.softDelete('createdAt'),
});
refiner('Comment', { definitions: authored });
export function bare<Types extends RefinerTypes>(
  all: Refiners<Types>,
  model: keyof Types['PrismaTypes'] & string,
): void {
  all.refiner(model, {});
}

const byGlobalId = refiner('Comment', {
  name: 'ByGlobalId',
  definitions: (r) => ({ postId: r.column('postId', { filter: true, globalId: 'Post' }) }),
});
export const globalIds: FilterInput<typeof byGlobalId>[] = [
  { postId: { in: ['UG9zdDox'] } },
  // @ts-expect-error: a global ID is a text
  { postId: { eq: 1 } },
  // @ts-expect-error: and has no order
  { postId: { gt: 'UG9zdDox' } },
];
