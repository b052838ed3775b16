import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startExample } from '../../test/support/example.js';
import { scratchDatabase } from '../../test/support/scratch-database.js';
import { duration, type Report } from '../measure.js';
import { times } from '../times.js';

const MAX_ROWS = 20_000;
const [USERS, POSTS_EACH] = [400, 100];

/** Each post has two tags, and one comment by the next user in turn. */
function seed() {
  const posts = times(USERS * POSTS_EACH, (index) => ({
    id: index + 1,
    title: `Post ${index}`,
    body: 'Some words. '.repeat(20),
    status: 'PUBLISHED',
    authorId: Math.floor(index / POSTS_EACH) + 1,
    categoryId: 1,
    tagIds: [1, 2],
  }));
  return {
    users: times(USERS, (index) => ({
      id: index + 1,
      name: `U${index}`,
      email: `${index}@x.test`,
      passwordHash: '',
    })),
    categories: [{ id: 1, name: 'News', slug: 'news' }],
    tags: times(2, (index) => ({ id: index + 1, name: `t${index}` })),
    posts,
    comments: posts.map(({ id }) => ({ id, body: 'Hi', postId: id, authorId: (id % USERS) + 1 })),
  };
}

const aliases = (field: string): string => times(15, (index) => `a${index}: ${field}`).join(' ');
const COLUMNS = 'id title subtitle body status featured views rating price createdAt publishedAt';
const VALUES = 'commentCount approvedCount tagCount averageScore lastCommentAt titleLength';
const RELATIONS = 'author { id } category { id } tags { id } comments { id }';

/** For each of its users, this leads to 99 others, and has 298 rows. */
const commenters = (users: number, below: string): string =>
  `{ users(limit: ${users}) { id posts(limit: 99) { id comments { id author { id ${below} } } } } }`;
/** 10,000 rows for each user. */
const posts = (users: number, fields: string): string => commenters(users, `posts(limit: 98) { ${fields} }`);
/** Few rows, each many times. */
const cycle = (fields: string): string =>
  `{ posts(limit: 100) { ${fields} author { posts(limit: 100) { ${fields} author { posts(limit: 100) { id ${fields} } } } } } }`;

const ANSWERED = {
  'Every column': posts(2, COLUMNS),
  'Every column and value': posts(2, `${COLUMNS} ${VALUES}`),
  'Every column and value, and 15 more counts': posts(2, `${COLUMNS} ${VALUES} ${aliases('commentCount')}`),
};

const REFUSED = {
  'Ten times the rows': posts(20, COLUMNS),
  'Ten times, with every value and 15 more counts': posts(
    20,
    `${COLUMNS} ${VALUES} ${aliases('commentCount')}`,
  ),
  '15 lists on each of 400 users': commenters(5, aliases('posts(limit: 100) { body }')),
  '15 lists on each of 10,000 posts': `{ users(limit: 100) { posts(limit: 100) { ${aliases('comments { body }')} } } }`,
  'A cycle of lists': cycle(''),
  'A cycle, with values and relations': cycle(`${VALUES} category { id } tags { id }`),
  'A cycle, with 15 aliases': `{ posts(limit: 100) { author { posts(limit: 100) { author { ${aliases('posts(limit: 100) { id }')} } } } } }`,
  '15 to-one fields on each row': `{ users(limit: 100) { posts(limit: 100) { ${VALUES} ${RELATIONS} ${aliases('author { postCount totalViews commentsReceived }')} } } }`,
};

const rowsIn = (value): number =>
  value && typeof value === 'object'
    ? Object.values(value).reduce((sum: number, inner) => sum + rowsIn(inner), Number('id' in value))
    : 0;

/** The largest operations within the example's limits, and operations far past its limit on rows. */
export async function answers(report: Report, databases): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'refiner-seed-'));
  const SEED_FILE = join(folder, 'seed.json');
  writeFileSync(SEED_FILE, JSON.stringify(seed()));
  try {
    for (const database of databases) {
      const { url, drop } = await scratchDatabase(database);
      await askAll(report, database, { DATABASE_URL: url, SEED_FILE }).finally(drop);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function askAll(report: Report, database: string, env): Promise<void> {
  const server = await startExample(env, ['--max-old-space-size=256']);
  try {
    for (const [name, query] of Object.entries({ ...ANSWERED, ...REFUSED })) {
      const start = performance.now();
      const { data, errors } = await server.graphql(query);
      const elapsed = performance.now() - start;
      const outcome = errors?.map(({ message }) => message.split('.')[0]) ?? rowsIn(data);
      const expected =
        name in ANSWERED ? MAX_ROWS : [`The answer has more rows than the limit of ${MAX_ROWS}`];
      assert.deepEqual(outcome, expected, `${name}: ${outcome}`);
      assert.equal((await server.get('/api/posts')).status, 200);
      report.add('The limit on rows, under a 256 MB heap', {
        Database: database,
        Operation: name,
        Outcome: `${errors ? 'Refused' : 'Answered'} in ${duration(elapsed)}`,
      });
    }
  } finally {
    await server.stop();
  }
}
