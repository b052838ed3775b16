import { builderFor } from './serve.js';

/** The blog with every kind of refined field. `select` makes Pothos load only the columns that are asked for. */
export function blogBuilder(blog, options = {}) {
  const builder = builderFor(blog, blog.refiners, options);
  const select = { id: true };
  builder.prismaObject('Post', {
    select,
    fields: (t) => ({
      id: t.exposeInt('id'),
      title: t.exposeString('title'),
      views: t.exposeInt('views'),
      author: t.refinedRelation('author'),
      category: t.refinedRelation('category'),
      comments: t.refinedRelation('comments'),
      commentCount: t.refinedCount('comments'),
      tagsEach: t.refinedRelation('tags', { perParent: true }),
      tagCount: t.refinedCount('tags'),
      tagIdSum: t.refinedSum('tags', 'id'),
    }),
  });
  builder.prismaObject('User', {
    select,
    fields: (t) => ({
      id: t.exposeInt('id'),
      name: t.exposeString('name'),
      posts: t.refinedRelation('posts'),
      postsEach: t.refinedRelation('posts', { perParent: true }),
      pages: t.refinedRelatedConnection('posts'),
      pagesEach: t.refinedRelatedConnection('posts', { perParent: true }),
      postCount: t.refinedCount('posts'),
      totalViews: t.refinedSum('posts', 'views', { type: 'Int' }),
      totalPrice: t.refinedSum('posts', 'price'),
    }),
  });
  builder.prismaObject('Comment', {
    fields: (t) => ({
      id: t.exposeInt('id'),
      post: t.refinedRelation('post'),
      author: t.refinedRelation('author'),
    }),
  });
  builder.prismaObject('Category', { fields: (t) => ({ slug: t.exposeString('slug') }) });
  builder.prismaObject('Tag', { fields: (t) => ({ name: t.exposeString('name') }) });
  builder.queryType({
    fields: (t) => ({
      posts: t.refinedField({ refiner: blog.posts }),
      users: t.refinedField({ refiner: blog.users }),
      comments: t.refinedField({ refiner: blog.comments }),
      postPages: t.refinedConnection({ refiner: blog.posts }),
      userPages: t.refinedConnection({ refiner: blog.users }),
    }),
  });
  return builder;
}
