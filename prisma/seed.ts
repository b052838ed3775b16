import type { Prisma, PrismaClient } from '../example/generated/sqlite/client/client.js';

export interface Seed {
  users: Prisma.UserCreateManyInput[];
  categories: Prisma.CategoryCreateManyInput[];
  tags: Prisma.TagCreateManyInput[];
  posts: (Prisma.PostCreateManyInput & { id: number; tagIds?: number[] })[];
  comments: Prisma.CommentCreateManyInput[];
}

const ROWS_PER_INSERT = 500;
const NOW = new Date();

/** Each table's columns, with the value for a row that leaves one out. */
const COLUMNS: Record<string, Record<string, unknown>> = {
  User: { id: null, name: null, email: null, passwordHash: null },
  Category: { id: null, name: null, slug: null },
  Tag: { id: null, name: null },
  Post: {
    id: null,
    title: null,
    subtitle: null,
    body: null,
    status: 'DRAFT',
    featured: false,
    views: 0,
    rating: null,
    price: null,
    createdAt: NOW,
    publishedAt: null,
    deletedAt: null,
    authorId: null,
    categoryId: null,
  },
  Comment: {
    id: null,
    body: null,
    score: null,
    approved: false,
    createdAt: NOW,
    postId: null,
    authorId: null,
  },
  _PostToTag: { A: null, B: null },
};

export async function isEmpty(prisma: PrismaClient): Promise<boolean> {
  // Posts and comments cannot exist without a user.
  const rows = [
    await prisma.user.findFirst(),
    await prisma.category.findFirst(),
    await prisma.tag.findFirst(),
  ];
  return rows.every((row) => row === null);
}

/** Loads everything or nothing, so that an interrupted start leaves an empty database. */
export async function loadSeed(prisma: PrismaClient, provider: string, seed: Partial<Seed>): Promise<void> {
  const { users = [], categories = [], tags = [], posts = [], comments = [] } = seed;
  const links = posts.flatMap(({ id, tagIds = [] }) => tagIds.map((tagId) => ({ A: id, B: tagId })));
  const tables = {
    User: users,
    Category: categories,
    Tag: tags,
    Post: posts,
    Comment: comments,
    _PostToTag: links,
  };

  await prisma.$transaction(
    async (tx) => {
      for (const [table, rows] of Object.entries(tables)) {
        for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
          await tx.$executeRawUnsafe(
            ...insertion(provider, table, rows.slice(start, start + ROWS_PER_INSERT)),
          );
        }
        // PostgreSQL's sequences do not follow explicit ids.
        if (provider === 'postgresql' && 'id' in COLUMNS[table]) {
          await tx.$queryRawUnsafe(
            `SELECT setval(pg_get_serial_sequence('"${table}"', 'id'), MAX(id)) FROM "${table}"`,
          );
        }
      }
    },
    { timeout: 600_000 },
  );
}

/** Plain SQL, since `createMany` takes seven times as long. */
function insertion(provider: string, table: string, rows: Record<string, unknown>[]): [string, ...unknown[]] {
  const quoted = (name: string): string => (provider === 'mysql' ? `\`${name}\`` : `"${name}"`);
  const columns = Object.entries(COLUMNS[table]);
  const values: unknown[] = [];
  const tuples = rows.map((row) => {
    const places = columns.map(([name, fallback]) => {
      const value = row[name] ?? fallback;
      values.push(name.endsWith('At') && typeof value === 'string' ? new Date(value) : value);
      return provider === 'postgresql' ? `$${values.length}` : '?';
    });
    return `(${places})`;
  });
  return [
    `INSERT INTO ${quoted(table)} (${columns.map(([name]) => quoted(name))}) VALUES ${tuples}`,
    ...values,
  ];
}
