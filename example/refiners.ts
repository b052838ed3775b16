import { sql } from 'pothos-plugin-refiner';
import type { Context } from './context.js';
import { createRefiners } from './database.js';

export const refiners = createRefiners<{ Context: Context }>({ sql: true, limits: { maxScans: 64 } });
const { refiner } = refiners;
const isAdmin = (context: Context): boolean => context.isAdmin;

export const postRefiner = refiner('Post', {
  scope: ({ isAdmin, userId }) => {
    if (isAdmin) return {};
    return userId === undefined
      ? { status: { not: 'DRAFT' } }
      : { OR: [{ status: { not: 'DRAFT' } }, { authorId: userId }] };
  },
  definitions: (r) => ({
    id: r.column('id', { filter: true, sort: true }),
    title: r.column('title', {
      filter: true,
      sort: true,
      defaultOperator: 'contains',
      operators: { like: true },
    }),
    subtitle: r.column('subtitle', { filter: true }),
    status: r.column('status', { filter: true, facet: true }),
    featured: r.column('featured', { filter: true, facet: true }),
    views: r.column('views', { filter: true, sort: true, facet: 'range', totals: true }),
    rating: r.column('rating', { filter: true, sort: true, facet: true, totals: true }),
    price: r.column('price', { filter: true, sort: true }),
    createdAt: r.column('createdAt', { filter: true, sort: true, facet: true }),
    publishedAt: r.column('publishedAt', { filter: true, sort: true }),
    author: r.relation('author', { filter: true, sort: true, facet: { value: 'id', label: 'name' } }),
    category: r.relation('category', { filter: true, sort: true, facet: { value: 'slug', label: 'name' } }),
    tags: r.relation('tags', { filter: true, facet: { value: 'name' } }),
    comments: r.relation('comments', { filter: true, sort: true }),
    commentCount: r.count('comments', { filter: true, sort: true, facet: true }),
    approvedCount: r.count('comments', {
      where: { approved: true },
      filter: true,
      sort: true,
      description: 'The number of approved comments.',
    }),
    tagCount: r.count('tags', { filter: true, sort: true }),
    averageScore: r.avg('comments.score', { filter: true, sort: true }),
    lastCommentAt: r.max('comments.createdAt', { filter: true, sort: true }),
    titleLength: r.computed({
      description: 'The number of characters in the title.',
      type: 'Int',
      nullable: false,
      sql: {
        sqlite: (c) => sql`length(${c.title})`,
        postgresql: (c) => sql`char_length(${c.title})`,
        mysql: (c) => sql`char_length(${c.title})`,
      },
      filter: true,
      sort: true,
    }),

    hasCategory: r.exists('category'),
    hasComments: r.exists('comments'),
    search: r.search(['title', 'body', 'author.name']),
    trashed: r.softDelete('deletedAt', { authorize: isAdmin }),
    allTags: r.hasAll('tags.name', { description: 'Has every one of these tags.' }),
    popular: r.filter({
      description: 'Whether the post has 200 views or more, or a rating of 5.',
      operand: 'Boolean',
      where: (wanted) =>
        wanted
          ? { OR: [{ views: { gte: 200 } }, { rating: 5 }] }
          : { views: { lt: 200 }, OR: [{ rating: null }, { rating: { not: 5 } }] },
    }),
    best: r.sort({
      description: 'ASC puts the best first: by rating, then by views.',
      orderBy: [{ rating: 'desc' }, { views: 'desc' }],
    }),
  }),
  defaultSort: [{ createdAt: 'DESC' }],
});

export const userRefiner = refiner('User', {
  definitions: (r) => ({
    id: r.column('id', { filter: true, sort: true }),
    name: r.column('name', { filter: true, sort: true }),
    email: r.column('email', { filter: true, authorize: isAdmin }),
    posts: r.relation('posts', { filter: true }),
    postCount: r.count('posts', { filter: true, sort: true }),
    totalViews: r.sum('posts.views', { filter: true, sort: true }),
    commentsReceived: r.count('posts.comments', { filter: true, sort: true }),
  }),
});

export const commentRefiner = refiner('Comment', {
  definitions: (r) => ({
    id: r.column('id', { filter: true, sort: true }),
    score: r.column('score', { filter: true, sort: true }),
    approved: r.column('approved', { filter: true }),
    createdAt: r.column('createdAt', { filter: true, sort: true }),
    post: r.relation('post', { filter: true, sort: true }),
    author: r.relation('author', { filter: true }),
  }),
});

export const categoryRefiner = refiner('Category', {
  definitions: (r) => ({
    id: r.column('id', { filter: true }),
    name: r.column('name', { filter: true, sort: true }),
    slug: r.column('slug', { filter: true }),
  }),
});

export const tagRefiner = refiner('Tag', {
  definitions: (r) => r.columns({ except: [], filter: true }),
});
