import { describe, expect, test } from 'vitest';
import { asking, faultOf, refusalOf } from '../support/asking.js';
import { blogRefiners, GUEST, openBlog } from '../support/blog.js';
import { openDatabase } from '../support/database.js';

test('without extendSqlite, a wildcard is refused with the fix, and other text still works', async () => {
  const blog = await openBlog();
  const { posts } = blogRefiners(blog.declare({ provider: 'sqlite' }));
  expect(
    (await refusalOf(() => posts.compile({ filter: { title: { contains: '100%' } } }, GUEST))).message,
  ).toContain('extendSqlite()');
  expect(await asking(blog.prisma).ids(posts, { filter: { title: { endsWith: 'p\\' } } })).toEqual([5]);
});

describe('dates that another tool spelled with a space', async () => {
  const DATES = [
    '01 00:00:00',
    '01 00:00:00',
    '01 09:30:00',
    '01 09:30:00',
    '01 23:59:59.500',
    '02 00:00:00',
    '03 12:00:00',
  ];
  async function open(options) {
    const db = await openDatabase('blog', options);
    await db.prisma.user.create({ data: { id: 1, name: 'a', email: 'a', passwordHash: 'a' } });
    const rows = DATES.map((date) => `('a', '', 'PUBLISHED', 1, '2024-03-${date}')`);
    await db.sql(`INSERT INTO "Post" ("title", "body", "status", "authorId", "createdAt") VALUES ${rows}`);
    return { ...asking(db.prisma), posts: blogRefiners(db.refiners()).posts, prisma: db.prisma };
  }
  const [plain, told] = [await open({}), await open({ dates: 'sqlite' })];

  test('give the right rows once the adapter is told', async () => {
    expect(await told.ids(told.posts, { filter: { createdAt: { eq: '2024-03-01' } } })).toEqual([
      1, 2, 3, 4, 5,
    ]);
    expect(await told.ids(told.posts, { filter: { createdAt: { eq: '2024-03-01T09:30:00Z' } } })).toEqual([
      3, 4,
    ]);
    expect(await told.ids(told.posts, { filter: { createdAt: { gt: '2024-03-01T23:59:59Z' } } })).toEqual([
      5, 6, 7,
    ]);
    expect((await told.prisma.post.findUnique({ where: { id: 3 } })).createdAt).toEqual(
      new Date('2024-03-01T09:30:00Z'),
    );
    for (const backward of [false, true]) {
      expect(await told.walk(told.posts, { sort: [{ createdAt: 'DESC' }] }, { size: 1, backward })).toEqual([
        7, 6, 5, 4, 3, 2, 1,
      ]);
    }
  });

  test.each([1, 2, 3])(
    'otherwise stop a walk in pages of %i with the remedy, where it would never end',
    async (size) => {
      expect(
        await faultOf(() => plain.walk(plain.posts, { sort: [{ createdAt: 'DESC' }] }, { size })),
      ).toContain("dates: 'sqlite'");
    },
  );
});
