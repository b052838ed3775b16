import { sql } from 'pothos-plugin-refiner/core';
import { blogRefiners } from './blog.js';

const both = { filter: true, sort: true };

/** The blog's refiners with aggregates and computed values. `more` adds to Post's definitions. */
export function blogValues(refiners, more = () => ({}), postOptions = {}) {
  return blogRefiners(refiners, postOptions, {
    Post(r) {
      const shout = r.computed({
        type: 'String',
        sql: {
          sqlite: (c) => sql`${c.title} || '!'`,
          postgresql: (c) => sql`${c.title} || '!'`,
          mysql: (c) => sql`CONCAT(${c.title}, '!')`,
        },
        compute: (post) => `${post.title}!`,
        ...both,
      });
      return {
        commentCount: r.count('comments', both),
        approvedCount: r.count('comments', { where: { approved: true }, ...both }),
        tagCount: r.count('tags', both),
        siblings: r.count('author.posts', both),
        averageScore: r.avg('comments.score', both),
        lastCommentAt: r.max('comments.createdAt', both),
        shout,
        loud: r.search([shout, 'body']),
        isMine: r.computed({
          type: 'Boolean',
          sql: (c, { userId = 0 }) => sql`${c.authorId} = ${userId}`,
          ...both,
        }),
        longerThan: r.filter({ operand: 'Int', sql: (length, c) => sql`length(${c.title}) > ${length}` }),
        ...more(r),
      };
    },
    User: (r) => ({
      posts: r.relation('posts', both),
      postCount: r.count('posts', both),
      secretCount: r.count('posts', { ...both, authorize: (context) => context.isAdmin === true }),
      totalViews: r.sum('posts.views', both),
      totalPrice: r.sum('posts.price', both),
      meanViews: r.avg('posts.views', both),
      firstTitle: r.min('posts.title', both),
      lastPostAt: r.max('posts.createdAt', both),
      commentsReceived: r.count('posts.comments', both),
      tagsUsed: r.count('posts.tags', both),
    }),
    Comment: (r) => ({ post: r.relation('post', both) }),
  });
}
