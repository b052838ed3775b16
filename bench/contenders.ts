import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import PrismaUtilsPlugin from '@pothos/plugin-prisma-utils';
import RelayPlugin from '@pothos/plugin-relay';
import { execute, parse } from 'graphql';
import { DateTimeResolver } from 'graphql-scalars';
import RefinerPlugin, { createRefiners } from 'pothos-plugin-refiner';

/** What the refiner's scope and soft delete add, for the contenders to add by hand. */
export const VISIBLE = [{ status: { not: 'DRAFT' } }, { deletedAt: null }];
const NEWEST_FIRST = [{ createdAt: 'desc' }, { id: 'desc' }];

export function declareRefiners(
  { datamodel, adapter, enums, createRefiners: generated },
  { sql = false } = {},
) {
  const refiners = sql ? generated({ sql }) : createRefiners({ datamodel, provider: adapter, enums });
  const both = { filter: true, sort: true };
  const users = refiners.refiner('User', {
    definitions: (r) => ({
      ...r.columns({ except: ['passwordHash'], filter: true }),
      ...(sql && { posts: r.relation('posts', { filter: true }) }),
    }),
  });
  const posts = refiners.refiner('Post', {
    scope: () => ({ status: { not: 'DRAFT' } }),
    definitions: (r) => ({
      ...r.columns({ except: ['deletedAt'], ...both }),
      author: r.relation('author', { filter: true }),
      trashed: r.softDelete('deletedAt'),
      ...(sql && {
        commentCount: r.count('comments', both),
        totalScore: r.sum('comments.score', both),
        averageScore: r.avg('comments.score', both),
        status: r.column('status', { ...both, facet: true }),
        featured: r.column('featured', { ...both, facet: true }),
        rating: r.column('rating', { ...both, facet: true }),
        createdAt: r.column('createdAt', { ...both, facet: true }),
        views: r.column('views', { ...both, totals: true }),
        author: r.relation('author', { filter: true, facet: { value: 'id', label: 'name' } }),
      }),
    }),
    defaultSort: [{ createdAt: 'DESC' }],
  });
  return { refiners, posts, users };
}

function builderWith(db, plugins, options, userFields) {
  const builder = new SchemaBuilder({
    plugins: [PrismaPlugin, RelayPlugin, ...plugins],
    prisma: { client: db.prisma, dmmf: db.datamodel },
    relay: { nodesOnConnection: true },
    ...options,
  });
  builder.prismaObject('Post', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      title: t.exposeString('title'),
      views: t.exposeInt('views'),
      author: t.relation('author'),
    }),
  });
  builder.prismaObject('User', { fields: (t) => ({ name: t.exposeString('name'), ...userFields(t) }) });
  return builder;
}

function list(db, query, conditions) {
  return db.prisma.post.findMany({
    ...query,
    where: { AND: [...VISIBLE, ...conditions] },
    orderBy: NEWEST_FIRST,
    take: 20,
  });
}

/** The very query that the refiner compiles from the typical filter. */
function byHand(db, query, { views, rating, title, before, author }) {
  const mode = db.provider === 'postgresql' ? { mode: 'insensitive' } : {};
  return list(db, query, [
    { author: { is: { name: { startsWith: author, ...mode } } } },
    { createdAt: { lt: new Date(before) } },
    { rating: { gte: rating } },
    { title: { contains: title, ...mode } },
    { views: { gte: views } },
  ]);
}

export function refinedSchema(db, options = {}) {
  const { refiners, posts, users } = declareRefiners(db, options);
  const builder = builderWith(db, [RefinerPlugin], { refiner: { refiners } }, (t) => ({
    posts: t.refinedRelation('posts', { perParent: true }),
  }));
  builder.queryType({
    fields: (t) => ({
      posts: t.refinedField({ refiner: posts }),
      page: t.refinedConnection({ refiner: posts }),
      // Shows what graphql-js spends on the input type before the compiler is called.
      inputOnly: t.prismaField({
        type: ['Post'],
        args: { filter: t.arg({ type: builder.filterInput(posts) }) },
        resolve: (query, _, { filter: { views, rating, title, createdAt, author } }) =>
          byHand(db, query, {
            views: views.gte,
            rating: rating.gte,
            title: title.contains,
            before: createdAt.lt,
            author: author.name.startsWith,
          }),
      }),
      users: t.refinedField({ refiner: users }),
    }),
  });
  return builder.toSchema();
}

/** The same fields with Pothos alone. */
export function plainSchema(db) {
  const { prisma } = db;
  const builder = builderWith(db, [PrismaUtilsPlugin], {}, (t) => ({
    posts: t.relation('posts', {
      args: { limit: t.arg.int() },
      query: ({ limit }) => ({ where: { AND: VISIBLE }, orderBy: NEWEST_FIRST, take: limit }),
    }),
  }));
  builder.addScalarType('DateTime', DateTimeResolver);
  const filterOn = (type, ...ops) => builder.prismaFilter(type, { ops });
  const [int, text] = [filterOn('Int', 'gte'), filterOn('String', 'contains', 'startsWith')];
  const postWhere = builder.prismaWhere('Post', {
    fields: {
      views: int,
      rating: int,
      title: text,
      createdAt: filterOn('DateTime', 'lt'),
      author: builder.prismaWhere('User', { fields: { name: text } }),
    },
  });

  builder.queryType({
    fields: (t) => ({
      byHand: t.prismaField({
        type: ['Post'],
        args: {
          views: t.arg.int(),
          rating: t.arg.int(),
          title: t.arg.string(),
          before: t.arg.string(),
          author: t.arg.string(),
        },
        resolve: (query, _, args) => byHand(db, query, args),
      }),
      byUtils: t.prismaField({
        type: ['Post'],
        args: { where: t.arg({ type: postWhere }) },
        resolve: (query, _, args) => list(db, query, [args.where]),
      }),
      page: t.prismaConnection({
        type: 'Post',
        cursor: 'id',
        resolve: (query) =>
          prisma.post.findMany({ ...query, where: { AND: VISIBLE }, orderBy: NEWEST_FIRST }),
      }),
      users: t.prismaField({
        type: ['User'],
        resolve: (query) => prisma.user.findMany({ ...query, orderBy: { id: 'asc' }, take: 20 }),
      }),
    }),
  });
  return builder.toSchema();
}

/** An operation that is parsed once, and throws on any error. */
export function operation(schema, source) {
  const document = parse(source);
  return async (variableValues = {}) => {
    const { data, errors } = await execute({ schema, document, variableValues, contextValue: {} });
    if (errors) throw errors[0];
    return data;
  };
}
