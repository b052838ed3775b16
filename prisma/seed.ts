import type { Prisma, PrismaClient } from '../example/generated/sqlite/client/client.js';

export interface Seed {
  users: Prisma.UserCreateManyInput[];
  categories: Prisma.CategoryCreateManyInput[];
  tags: Prisma.TagCreateManyInput[];
  posts: (Prisma.PostCreateManyInput & { id: number; tagIds?: number[] })[];
  comments: Prisma.CommentCreateManyInput[];
}

const ROWS_PER_INSERT = 1000;
const TABLES = ['User', 'Category', 'Tag', 'Post', 'Comment'];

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
  const quoted = (name: string): string => (provider === 'mysql' ? `\`${name}\`` : `"${name}"`);
  const links = posts.flatMap(({ id, tagIds = [] }) =>
    tagIds.map((tagId) => `(${Number(id)}, ${Number(tagId)})`),
  );

  await prisma.$transaction(
    async (tx) => {
      await inChunks(users, (data) => tx.user.createMany({ data }));
      await inChunks(categories, (data) => tx.category.createMany({ data }));
      await inChunks(tags, (data) => tx.tag.createMany({ data }));
      await inChunks(posts, (rows) =>
        tx.post.createMany({ data: rows.map(({ tagIds: _, ...post }) => post) }),
      );
      await inChunks(comments, (data) => tx.comment.createMany({ data }));
      // Prisma has no bulk insert for an implicit many-to-many relation.
      await inChunks(links, (pairs) =>
        tx.$executeRawUnsafe(
          `INSERT INTO ${quoted('_PostToTag')} (${quoted('A')}, ${quoted('B')}) VALUES ${pairs.join()}`,
        ),
      );
      // PostgreSQL's sequences do not follow explicit ids.
      for (const table of provider === 'postgresql' ? TABLES : []) {
        await tx.$queryRawUnsafe(
          `SELECT setval(pg_get_serial_sequence('"${table}"', 'id'), MAX(id)) FROM "${table}"`,
        );
      }
    },
    { timeout: 600_000 },
  );
}

async function inChunks<Row>(rows: Row[], insert: (rows: Row[]) => Promise<unknown>): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT)
    await insert(rows.slice(start, start + ROWS_PER_INSERT));
}
