import { createRestHandler } from 'pothos-plugin-refiner/rest';
import { contextOf } from './context.js';
import { schema } from './schema.js';

const csv = { maxRows: 200_000 };
const author = { fields: ['id', 'name'] };
const comment = { fields: ['id', 'body', 'score', 'approved', 'createdAt'] };
const post = {
  fields: ['id', 'title', 'status', 'featured', 'views', 'rating', 'price', 'createdAt', 'publishedAt'],
  optionalFields: [
    'subtitle',
    'body',
    'commentCount',
    'approvedCount',
    'tagCount',
    'averageScore',
    'lastCommentAt',
    'titleLength',
    'viewsGap',
  ],
};

export const rest = createRestHandler({
  schema,
  context: contextOf,
  headers: ({ meta }) => ({ 'X-Total-Count': meta?.total }),
  info: { title: 'Example blog', version: '1' },
  resources: {
    posts: {
      connection: 'postsConnection',
      row: 'post',
      csv,
      ...post,
      include: {
        author,
        category: { fields: ['id', 'name', 'slug'] },
        tags: { fields: ['id', 'name'] },
        comments: { ...comment, include: { author } },
      },
    },
    users: {
      connection: 'usersConnection',
      row: 'user',
      csv,
      ...author,
      optionalFields: [
        'email',
        'postCount',
        'totalViews',
        'commentsReceived',
        'weightedViews',
        'ratingsUsed',
        'viewsPerPost',
      ],
      include: { posts: post },
    },
    comments: {
      connection: 'commentsConnection',
      row: 'comment',
      csv,
      ...comment,
      include: { author, post },
    },
  },
});
