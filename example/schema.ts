import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import RelayPlugin from '@pothos/plugin-relay';
import RefinerPlugin from 'pothos-plugin-refiner';
import type { Context } from './context.js';
import { $Enums, datamodel, type PrismaTypes, prisma } from './database.js';
import { commentRefiner, postRefiner, refiners, userRefiner } from './refiners.js';

const builder = new SchemaBuilder<{
  PrismaTypes: PrismaTypes;
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: { DateTime: { Input: never; Output: Date } };
}>({
  plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],
  defaultFieldNullability: false,
  prisma: { client: prisma, dmmf: datamodel },
  relay: { nodeQueryOptions: false, nodesQueryOptions: false },
  refiner: { refiners, maxRows: 20_000 },
});

builder.scalarType('DateTime', {
  description: 'An instant, in ISO 8601.',
  serialize: (date) => date.toISOString(),
  extensions: { jsonSchema: { type: 'string', format: 'date-time' } },
});

const PostStatus = builder.enumType('PostStatus', {
  description: 'A draft is seen only by its author and the admin.',
  values: Object.values($Enums.PostStatus),
});

builder.prismaObject('Post', {
  fields: (t) => ({
    id: t.exposeInt('id'),
    title: t.exposeString('title'),
    subtitle: t.exposeString('subtitle', { nullable: true }),
    body: t.exposeString('body'),
    status: t.expose('status', { type: PostStatus }),
    featured: t.exposeBoolean('featured'),
    views: t.exposeInt('views'),
    rating: t.exposeInt('rating', { nullable: true }),
    price: t.string({ nullable: true, resolve: (post) => post.price?.toFixed(2) }),
    createdAt: t.expose('createdAt', { type: 'DateTime' }),
    publishedAt: t.expose('publishedAt', { type: 'DateTime', nullable: true }),
    author: t.refinedRelation('author'),
    category: t.refinedRelation('category'),
    tags: t.refinedRelation('tags'),
    comments: t.refinedRelation('comments'),
    commentCount: t.refinedCount('comments'),
    approvedCount: t.refinedValue('approvedCount'),
    tagCount: t.refinedValue('tagCount'),
    averageScore: t.refinedValue('averageScore'),
    lastCommentAt: t.refinedValue('lastCommentAt', { type: 'DateTime' }),
    titleLength: t.refinedValue('titleLength'),
    viewsGap: t.refinedValue('viewsGap'),
  }),
});

builder.prismaObject('User', {
  fields: (t) => ({
    id: t.exposeInt('id'),
    name: t.exposeString('name'),
    email: t.string({
      description: 'Null unless the viewer is the admin.',
      nullable: true,
      resolve: (user, _, context) => (context.isAdmin ? user.email : null),
    }),
    posts: t.refinedRelation('posts'),
    postCount: t.refinedCount('posts'),
    totalViews: t.refinedSum('posts', 'views'),
    commentsReceived: t.refinedValue('commentsReceived'),
    weightedViews: t.refinedValue('weightedViews'),
    ratingsUsed: t.refinedValue('ratingsUsed'),
    viewsPerPost: t.refinedValue('viewsPerPost'),
  }),
});

builder.prismaObject('Comment', {
  fields: (t) => ({
    id: t.exposeInt('id'),
    body: t.exposeString('body'),
    score: t.exposeInt('score', { nullable: true }),
    approved: t.exposeBoolean('approved'),
    createdAt: t.expose('createdAt', { type: 'DateTime' }),
    post: t.refinedRelation('post', { description: 'Null if the viewer may not see the post.' }),
    author: t.refinedRelation('author'),
  }),
});

builder.prismaObject('Category', {
  fields: (t) => ({ id: t.exposeInt('id'), name: t.exposeString('name'), slug: t.exposeString('slug') }),
});

builder.prismaObject('Tag', {
  fields: (t) => ({ id: t.exposeInt('id'), name: t.exposeString('name') }),
});

builder.queryType({
  fields: (t) => ({
    posts: t.refinedField({ refiner: postRefiner }),
    users: t.refinedField({ refiner: userRefiner }),
    comments: t.refinedField({ refiner: commentRefiner }),
    post: t.refinedRow({ refiner: postRefiner }),
    user: t.refinedRow({ refiner: userRefiner }),
    comment: t.refinedRow({ refiner: commentRefiner }),
    postsConnection: t.refinedConnection({ refiner: postRefiner }),
    usersConnection: t.refinedConnection({ refiner: userRefiner }),
    commentsConnection: t.refinedConnection({ refiner: commentRefiner }),
  }),
});

export const schema = builder.toSchema();
