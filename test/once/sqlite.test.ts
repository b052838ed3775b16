import { PrismaLibSql } from '@prisma/adapter-libsql';
import { extendSqlite } from 'pothos-plugin-refiner/core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { asking, faultOf, refusalOf, times } from '../support/asking.js';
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

describe('an app’s raw SQL keeps its meaning', async () => {
  const { prisma } = await openDatabase('blog');
  const LIKE = "LIKE ('%' || ? || '%')";

  test.each([
    [`SELECT '5%' ${LIKE} escape '!' AS v`, ['!%'], '1'],
    [`SELECT '5%' ${LIKE} /* mine */ -- too\n Escape '!' AS v`, ['!%'], '1'],
    [`SELECT 'ab' ${LIKE} || 'b' AS v`, ['a'], '1'],
    [`SELECT '5%' ${LIKE} COLLATE NOCASE ESCAPE '!' AS v`, ['!%'], '1'],
    [`SELECT '${LIKE.replaceAll("'", "''")}' AS v`, [], LIKE],
    [`SELECT /* it's */ '5%' ${LIKE} AS v -- it's`, ['\u001b%'], '1'],
  ])('%s', async (sql, values, expected) => {
    const [{ v }] = await prisma.$queryRawUnsafe(sql, ...values);
    expect(String(v)).toBe(expected);
  });

  test('in a quoted name and in a comment', async () => {
    expect(Object.keys((await prisma.$queryRawUnsafe(`SELECT 1 AS "${LIKE}"`))[0])).toEqual([LIKE]);
    const sql = `CREATE TABLE noted (a /* ${LIKE} */, b -- ${LIKE}\n)`;
    await prisma.$executeRawUnsafe(sql);
    expect(await prisma.$queryRaw`SELECT sql FROM sqlite_master WHERE name = 'noted'`).toEqual([{ sql }]);
  });
});

describe('an adapter that allows 98 parameters', async () => {
  const db = await openDatabase('blog');
  const users = times(150, (index) => ({ id: index + 1, name: 'a', email: `${index}`, passwordHash: 'a' }));
  await db.prisma.user.createMany({ data: users });
  await db.prisma.post.createMany({
    data: users.map(({ id }) => ({ id, title: 'a', body: '', status: 'PUBLISHED', authorId: id })),
  });

  /** Like D1's: the factory has only a name, and the connection reports the limit. */
  function limited(adapterName) {
    async function connect() {
      const connection = await new PrismaLibSql({ url: db.url }).connect();
      const queryRaw = connection.queryRaw.bind(connection);
      return Object.assign(connection, {
        getConnectionInfo: () => ({ maxBindValues: 98, supportsRelationJoins: false }),
        queryRaw: (query) =>
          query.args.length > 98 ? Promise.reject(new Error('too many SQL variables')) : queryRaw(query),
      });
    }
    return { provider: 'sqlite', adapterName, connect };
  }
  function open(adapter) {
    const prisma = new db.PrismaClient({ adapter });
    onTestFinished(() => prisma.$disconnect());
    return { prisma, posts: blogRefiners(db.refiners({ provider: adapter })).posts };
  }
  const allBut = (count) => ({ filter: { id: { notIn: times(count, (index) => index + 1) } } });

  test('keeps that limit, so that Prisma splits an include', async () => {
    const { prisma } = open(extendSqlite(limited('@prisma/adapter-d1')));
    const rows = await prisma.user.findMany({ include: { posts: true } });
    expect(rows.flatMap((user) => user.posts)).toHaveLength(150);
  });

  test.each([
    ['wrapped', extendSqlite],
    ['bare', (adapter) => adapter],
  ])('D1’s, %s, lowers the limit of values before it connects', async (_, wrap) => {
    const { prisma, posts } = open(wrap(limited('@prisma/adapter-d1')));
    expect((await refusalOf(() => posts.compile(allBut(69), GUEST))).message).toContain('limit of 68 values');
    expect(await asking(prisma).walk(posts, allBut(68), { size: 30 })).toHaveLength(82);
  });

  test('any other’s is followed once it has connected', async () => {
    const { prisma, posts } = open(extendSqlite(limited('other')));
    await prisma.$connect();
    expect((await refusalOf(() => posts.compile(allBut(100), GUEST))).message).toContain(
      'limit of 78 values',
    );
    expect(await asking(prisma).ids(posts, allBut(68))).toHaveLength(82);
  });
});
