import { loadSeed } from '../../prisma/seed.js';
import { openDatabase, provider } from './database.js';

export const GUEST = {};
export const ADMIN = { isAdmin: true };

const post = (id, title, columns) => ({
  id,
  title,
  body: 'text',
  status: 'PUBLISHED',
  views: 0,
  authorId: 1,
  ...columns,
});

/** Few enough rows to work out each answer by eye. Guests see posts 1 to 6: 7 is a draft and 8 is deleted. */
export const SMALL_BLOG = {
  users: ['Ada', 'Bo', 'Cyd', 'Dee'].map((name, index) => ({
    id: index + 1,
    name,
    email: `${name.toLowerCase()}@${index % 2 ? 'b' : 'a'}.test`,
    passwordHash: 'secret',
  })),
  categories: [
    { id: 1, name: 'News', slug: 'news' },
    { id: 2, name: 'Guides', slug: 'guides' },
  ],
  tags: [
    { id: 1, name: 'sql' },
    { id: 2, name: 'api' },
  ],
  posts: [
    post(1, '100% cotton', {
      views: 100,
      rating: 5,
      price: '9.99',
      createdAt: '2023-12-31T23:30:00Z',
      categoryId: 1,
      tagIds: [1, 2],
      subtitle: 'Soft',
      featured: true,
    }),
    post(2, '100 cotton', {
      views: 200,
      rating: 3,
      price: '10.10',
      createdAt: '2024-01-01T00:00:00Z',
      categoryId: 2,
      tagIds: [1],
    }),
    post(3, 'snake_case', {
      views: 200,
      createdAt: '2024-02-29T23:59:59.999Z',
      authorId: 2,
      tagIds: [2],
      subtitle: 'Names',
    }),
    post(4, 'snakeXcase', {
      views: 300,
      rating: 1,
      createdAt: '2024-03-01T00:00:00Z',
      authorId: 2,
      categoryId: 1,
      status: 'ARCHIVED',
    }),
    post(5, 'C:\\temp\\', {
      views: 50,
      rating: 3,
      createdAt: '2024-03-31T01:30:00Z',
      authorId: 2,
      body: 'salt, pepper',
    }),
    post(6, "O'Reilly 東京", { createdAt: '2025-06-15T12:00:00Z', price: '0' }),
    post(7, 'draft', {
      views: 999,
      rating: 5,
      createdAt: '2024-05-01T00:00:00Z',
      authorId: 3,
      status: 'DRAFT',
    }),
    post(8, 'deleted', {
      views: 888,
      createdAt: '2024-06-01T00:00:00Z',
      deletedAt: '2024-07-01T00:00:00Z',
      authorId: 3,
    }),
  ],
  comments: [
    [1, 5, true],
    [1, 2, false],
    [2, 4, true],
    [2, null, true],
    [3, 4, false],
    [7, 5, true],
    [8, 1, true],
  ].map(([postId, score, approved], index) => ({
    id: index + 1,
    body: 'hi',
    postId,
    score,
    approved,
    authorId: (index % 2) + 1,
  })),
};

/** Many ties and NULLs, the same on every run. */
export function generatedBlog(count, seed = 7) {
  let state = seed;
  const pick = (items) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length];
  };
  const titles = SMALL_BLOG.posts.map(({ title }) => title);
  const dates = SMALL_BLOG.posts.map(({ createdAt }) => createdAt);
  const posts = Array.from({ length: count }, (_, index) =>
    post(index + 1, pick(titles), {
      subtitle: pick([null, 'soft', 'names']),
      status: pick(['DRAFT', 'PUBLISHED', 'PUBLISHED', 'ARCHIVED']),
      featured: pick([true, false]),
      views: pick([0, 100, 200, 300]),
      rating: pick([null, 1, 3, 5]),
      price: pick([null, '0', '9.99', '10.10']),
      createdAt: pick(dates),
      publishedAt: pick([null, null, ...dates]),
      deletedAt: pick([null, null, null, null, null, dates[0]]),
      authorId: pick([1, 2, 3]),
      categoryId: pick([null, 1, 2]),
      tagIds: pick([[], [1], [2], [1, 2]]),
    }),
  );
  const comments = posts.map((_, index) => ({
    id: index + 1,
    body: 'hi',
    postId: pick(posts).id,
    score: pick([null, 1, 3, 5]),
    approved: pick([true, false]),
    authorId: pick([1, 2, 3]),
  }));
  return { ...SMALL_BLOG, posts, comments };
}

/** `more` adds definitions, by model. */
export function blogRefiners(refiners, postOptions = {}, more = {}) {
  const { refiner } = refiners;
  const isAdmin = (context) => context.isAdmin === true;
  const both = { filter: true, sort: true };
  return {
    refiners,
    posts: refiner('Post', {
      scope: (context) => (context.isAdmin ? {} : { status: { not: 'DRAFT' } }),
      definitions: (r) => ({
        ...r.columns({ except: ['body', 'deletedAt'], ...both }),
        title: r.column('title', { ...both, defaultOperator: 'contains', operators: { like: true } }),
        author: r.relation('author', both),
        category: r.relation('category', both),
        comments: r.relation('comments', both),
        tags: r.relation('tags', { filter: true }),
        hasCategory: r.exists('category'),
        hasComments: r.exists('comments'),
        search: r.search(['title', 'body', 'author.name']),
        trashed: r.softDelete('deletedAt', { authorize: isAdmin }),
        ...more.Post?.(r),
      }),
      ...postOptions,
    }),
    users: refiner('User', {
      definitions: (r) => ({
        id: r.column('id', both),
        name: r.column('name', both),
        email: r.column('email', { ...both, authorize: isAdmin }),
        posts: r.relation('posts', { filter: true }),
        hasPosts: r.exists('posts'),
        search: r.search(['name', 'posts.title']),
        ...more.User?.(r),
      }),
    }),
    comments: refiner('Comment', {
      definitions: (r) => ({
        ...r.columns({ except: ['body'], ...both }),
        post: r.relation('post', { filter: true }),
        hasPost: r.exists('post'),
        author: r.relation('author', { filter: true }),
        ...more.Comment?.(r),
      }),
    }),
    categories: refiner('Category', { definitions: (r) => r.columns({ except: [], ...both }) }),
    tags: refiner('Tag', { definitions: (r) => r.columns({ except: [], filter: true }) }),
  };
}

export async function openBlog(seed = SMALL_BLOG) {
  const db = await openDatabase('blog');
  await loadSeed(db.prisma, provider, seed);
  return { ...db, ...blogRefiners(db.refiners()), declare: db.refiners };
}

/** Every row as a plain object with its relations. */
export async function blogObjects(prisma) {
  const tables = {
    posts: await prisma.post.findMany({ include: { tags: true } }),
    users: await prisma.user.findMany(),
    comments: await prisma.comment.findMany(),
    categories: await prisma.category.findMany(),
  };
  const byId = (name, id) => tables[name].find((row) => row.id === id) ?? null;
  const having = (name, key, id) => tables[name].filter((row) => row[key] === id);
  for (const row of tables.users) row.posts = having('posts', 'authorId', row.id);
  for (const row of tables.comments)
    Object.assign(row, { post: byId('posts', row.postId), author: byId('users', row.authorId) });
  for (const row of tables.posts) {
    Object.assign(row, {
      author: byId('users', row.authorId),
      category: byId('categories', row.categoryId),
      comments: having('comments', 'postId', row.id),
    });
  }

  return tables;
}
