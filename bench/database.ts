import { join } from 'node:path';
import { adapterFor } from '../example/adapter.js';
import { migrate } from '../prisma/migrate.js';
import { scratchDatabase } from '../test/support/scratch-database.js';
import { progress } from './measure.js';

export const LABELS = { sqlite: 'SQLite', postgresql: 'PostgreSQL', mysql: 'MariaDB' };
export type Provider = keyof typeof LABELS;
export type BenchDatabase = Awaited<ReturnType<typeof openBlog>>;

export const POSTS_PER_AUTHOR = 1000;

export const MINUTES_AFTER_START = {
  sqlite: (minutes: string) =>
    `strftime('%Y-%m-%dT%H:%M:%f+00:00', '2022-01-01', '+' || (${minutes}) || ' minutes')`,
  postgresql: (minutes: string) => `TIMESTAMP '2022-01-01' + (${minutes}) * INTERVAL '1 minute'`,
  mysql: (minutes: string) => `TIMESTAMP '2022-01-01 00:00:00' + INTERVAL (${minutes}) MINUTE`,
};

/** A subquery of the numbers 1 to `count`, in SQL that all three databases take. */
export function numbers(count: number): string {
  const digits = Array.from({ length: 10 }, (_, digit) => `SELECT ${digit} AS d`).join(' UNION ALL ');
  const places = Array.from({ length: String(count - 1).length }, (_, place) => place);
  const sum = places.map((place) => `p${place}.d * ${10 ** place}`).join(' + ');
  return `(SELECT ${sum} + 1 AS n FROM ${places.map((place) => `(${digits}) p${place}`).join(', ')}) numbers WHERE n <= ${count} ORDER BY n`;
}

/** `createdAt` is unique, `views` has 10 values, and `rating` has 5 and is NULL in 2 rows of 13. */
function fillingSql(provider: Provider, posts: number): string[] {
  const authors = posts / POSTS_PER_AUTHOR;
  const text = (start: string): string =>
    provider === 'sqlite' ? `'${start}' || n` : `CONCAT('${start}', n)`;
  const status = `(CASE WHEN n % 17 = 0 THEN 'DRAFT' ELSE 'PUBLISHED' END)${provider === 'postgresql' ? '::"PostStatus"' : ''}`;
  const date = MINUTES_AFTER_START[provider];
  return [
    `INSERT INTO "User" ("id", "name", "email", "passwordHash") SELECT n, ${text('Author ')}, ${text('user')}, 'x' FROM ${numbers(authors)}`,
    `INSERT INTO "Post" ("id", "title", "body", "status", "featured", "views", "rating", "createdAt", "deletedAt", "authorId")
     SELECT n, ${text('Post number ')}, ${text('The text of a post, about as long as a sentence. Its number is ')}, ${status}, n % 7 = 0, (n * 7 % 10) * 100,
       CASE WHEN n % 13 < 2 THEN NULL ELSE n % 11 % 5 + 1 END, ${date('n')}, CASE WHEN n % 97 = 0 THEN ${date('n')} END, n % ${authors} + 1
     FROM ${numbers(posts)}`,
    `INSERT INTO "Comment" ("id", "body", "score", "approved", "createdAt", "postId", "authorId")
     SELECT n, 'A remark', n % 5 + 1, n % 3 > 0, ${date('n')}, n * 9, n % ${authors} + 1 FROM ${numbers(posts / 10)}`,
  ];
}

/** The example's schema with generated posts. */
export async function openBlog(provider: Provider, posts: number) {
  progress(`${LABELS[provider]}: generating ${posts.toLocaleString('en')} posts`);
  const schema = { generated: 'example/generated', migrations: 'prisma/migrations' };
  return { ...(await openFilled(provider, schema, fillingSql(provider, posts))), posts };
}

/** A migrated database that these `INSERT`s have filled, and that `close` drops. */
export async function openFilled(
  provider: Provider,
  schema: { generated: string; migrations: string },
  inserts: readonly string[],
) {
  const tables = inserts.map((sql) => sql.split(' ')[2]);
  const analyze = {
    sqlite: 'ANALYZE',
    postgresql: 'VACUUM ANALYZE',
    mysql: `ANALYZE TABLE ${tables.join()}`,
  };
  const generated = join(import.meta.dirname, '..', schema.generated, provider);
  const { PrismaClient, $Enums } = await import(join(generated, 'client/client.ts'));
  const { getDatamodel } = await import(join(generated, 'pothos.ts'));
  const { createRefiners } = await import(join(generated, 'refiner.ts'));
  const { url, drop } = await scratchDatabase(provider);
  const adapter = await adapterFor(url, 0);
  const prisma = new PrismaClient({ adapter });
  const close = async (): Promise<void> => {
    await prisma.$disconnect();
    await drop();
  };

  try {
    await migrate(prisma, join(import.meta.dirname, '..', schema.migrations, provider));
    for (const sql of [...inserts, analyze[provider]])
      await prisma.$executeRawUnsafe(provider === 'mysql' ? sql.replaceAll('"', '`') : sql);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    provider,
    label: LABELS[provider],
    url,
    adapter,
    prisma,
    PrismaClient,
    enums: $Enums,
    datamodel: getDatamodel(),
    createRefiners,
    close,
    /** Runs SQL that is written with double-quoted names. */
    query: (sql: string) => prisma.$queryRawUnsafe(provider === 'mysql' ? sql.replaceAll('"', '`') : sql),
  };
}
