import SchemaBuilder from '@pothos/core';
import '@pothos/plugin-relay';
import '@pothos/plugin-scope-auth';
import { expectTypeOf } from 'vitest';
import type { PrismaClient } from '../../example/generated/postgresql/client/client.js';
import type Blog from '../../example/generated/postgresql/pothos.js';
import { posts, users } from './definitions.js';

declare const prisma: PrismaClient;
const builder = new SchemaBuilder<{
  PrismaTypes: Blog;
  Context: { isAdmin: boolean; id: number };
  AuthScopes: { admin: boolean };
}>({} as never);
const Teaser = builder.prismaObject('Post', { variant: 'Teaser', select: { id: true } });

builder.prismaObject('User', {
  fields: (t) => ({
    a: t.refinedRelation('posts', {
      refiner: posts,
      type: Teaser,
      perParent: true,
      authScopes: { admin: true },
    }),
    b: t.refinedCount('posts', {
      args: { views: t.arg.int({ required: true }) },
      refine: ({ views }) => ({ where: { views } }),
    }),
    c: t.refinedRelatedConnection('posts', {}, { name: 'Posts' }),
    // @ts-expect-error: no such relation
    d: t.refinedRelation('post'),
    // @ts-expect-error: a refiner of another model
    e: t.refinedRelation('posts', { refiner: users }),
    // @ts-expect-error: no number
    f: t.refinedSum('posts', 'title'),
  }),
});

// @ts-expect-error: a to-one relation has no count
builder.prismaObjectField('Post', 'count', (t) => t.refinedCount('author'));
builder.prismaObjectField('Post', 'peers', (t) =>
  t.refinedField({ refiner: posts, refine: (_, __, post) => ({ where: { authorId: post.authorId } }) }),
);

builder.prismaObjectField(Teaser, 'others', (t) =>
  t.refinedField({
    refiner: posts,
    select: { authorId: true },
    nullable: { list: true, items: false },
    resolve: () => null,
  }),
);

builder.queryFields((t) => ({
  a: t.refinedField({
    refiner: posts,
    args: { draft: t.arg.boolean({ required: true }) },
    resolve(query, _, args) {
      expectTypeOf(args.draft).toEqualTypeOf<boolean>();
      return prisma.post.findMany(query);
    },
  }),
  b: t.refinedConnection(
    { refiner: posts, authScopes: { admin: true } },
    { fields: (c) => ({ size: c.int({ resolve: async (page) => (await page.nodes).length }) }) },
  ),
  c: t.prismaField({
    type: ['Post'],
    args: {
      filter: t.arg({ type: builder.filterInput(posts) }),
      sort: t.arg({ type: [builder.sortInput(posts)] }),
    },
    resolve: async (query, _, args, context) =>
      prisma.post.findMany({ ...query, ...(await posts.compile(args, context)) }),
  }),
  // @ts-expect-error: no such filter
  d: t.refinedField({ refiner: posts, refine: () => ({ only: ['titel'] }) }),
  // @ts-expect-error: the query type has no relations
  e: t.refinedRelation('posts'),
}));

const anonymous = new SchemaBuilder<{ PrismaTypes: Blog }>({} as never);
// @ts-expect-error: this builder's context lacks what the refiner needs
anonymous.queryField('posts', (t) => t.refinedField({ refiner: posts }));
