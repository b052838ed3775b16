import { RefinerError, sql } from 'pothos-plugin-refiner';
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
      argument: 'comments',
      filter: true,
      sort: true,
      description: 'The number of approved comments.',
    }),
    tagCount: r.count('tags', { filter: true, sort: true }),
    averageScore: r.avg('comments.score', { argument: 'comments', filter: true, sort: true }),
    lastCommentAt: r.max('comments.createdAt', { argument: 'comments', filter: true, sort: true }),
    titleLength: r.computed({
      description: 'The number of characters in the title.',
      type: 'Int',
      facet: { edges: [10, 20] },
      nullable: false,
      sql: {
        sqlite: (c) => sql`length(${c.title})`,
        postgresql: (c) => sql`char_length(${c.title})`,
        mysql: (c) => sql`char_length(${c.title})`,
      },
      filter: true,
      sort: true,
    }),
    viewsGap: r.computed({
      description: 'How far the views are from the argument, which is 0 if left out.',
      type: 'Int',
      nullable: false,
      argument: 'Int',
      sql(c, _, target = 0) {
        // Or the gap might be no Int.
        if (target < -1e9) throw new RefinerError('The target of viewsGap must be -1,000,000,000 or more.');
        return sql`abs(${c.views} - ${target})`;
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
  definitions(r) {
    const postCount = r.count('posts', { filter: true, sort: true });
    const totalViews = r.sum('posts.views', { filter: true, sort: true });
    return {
      id: r.column('id', { filter: true, sort: true }),
      name: r.column('name', { filter: true, sort: true }),
      email: r.column('email', { filter: true, authorize: isAdmin }),
      posts: r.relation('posts', { filter: true }),
      postCount,
      totalViews,
      commentsReceived: r.count('posts.comments', { argument: 'posts', filter: true, sort: true }),
      weightedViews: r.sum('posts', {
        description: 'The sum of each post’s views times its rating.',
        type: 'Int',
        sql: (c) => sql`${c.views} * ${c.rating}`,
        argument: 'posts',
        filter: true,
        sort: true,
      }),
      ratingsUsed: r.count('posts.rating', { distinct: true, filter: true, sort: true }),
      viewsPerPost: r.computed({
        description: 'The views of an average post.',
        type: 'Float',
        sql: () => sql`${totalViews} / NULLIF(${postCount}, 0)`,
        filter: true,
        sort: true,
      }),
    };
  },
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
