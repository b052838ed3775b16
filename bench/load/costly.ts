import { startExample } from '../../test/support/example.js';
import { openBlog, type Provider } from '../database.js';
import { duration, median, progress, type Report } from '../measure.js';
import { times } from '../times.js';

const TIMEOUT_SECONDS = 60;

const anyOf = (count: number, make: (index: number) => object) => ({ or: times(count, make) });
const absentText = (index: number) => ({ title: { contains: `absent ${index}` } });
const absentAccented = (index: number) => ({ title: { contains: `é absent ${index}` } });
const absentLength = (index: number) => ({ titleLength: { eq: 1000 + index } });
const hops = (rounds: number, leaf: object): object =>
  rounds === 0
    ? leaf
    : { or: [{ views: { lt: 0 } }, { author: { posts: { some: hops(rounds - 1, leaf) } } }] };
const bothWays = (filter: object) => ({ ...filter, not: filter });
const AGGREGATES = ['commentCount', 'approvedCount', 'averageScore'];

/** Each is at one of the example's limits. None matches a row, so that no query can stop early. */
const FILTERS = {
  '64 `contains`': anyOf(64, absentText),
  '64 `like`': anyOf(64, (index) => ({ title: { like: `*e*o*absent ${index}*` } })),
  '64 `contains`, not ASCII': anyOf(64, absentAccented),
  '21 searches of three columns': anyOf(21, (index) => ({ search: `absent${index}` })),
  '6 hops, 61 `contains`': hops(3, anyOf(61, absentText)),
  '32 to-many steps with a `contains`': anyOf(32, (index) => ({
    author: { posts: { some: absentText(index) } },
  })),
  '64 steps to comments': anyOf(32, (index) => bothWays({ comments: { some: { score: { gt: -index } } } })),
  "48 steps to the author's posts": anyOf(24, (index) =>
    bothWays({ author: { posts: { some: { views: { gt: -index } } } } }),
  ),
  '64 aggregates': anyOf(32, (index) => bothWays({ [AGGREGATES[index % 3]]: { lt: 1000 + index } })),
  "48 of the author's aggregates": anyOf(24, (index) =>
    bothWays({ author: { commentsReceived: { lt: 1e6 + index } } }),
  ),
  "48 sums of the author's posts": anyOf(24, (index) =>
    bothWays({ author: { totalViews: { lt: 1e9 + index } } }),
  ),
  '500 computed values': anyOf(500, absentLength),
  '450 periods': anyOf(450, (index) => ({ publishedAt: { eq: String(1000 + index) } })),
  '48 to-one conditions': anyOf(48, (index) => ({
    author: { name: { eq: `absent ${index}` } },
    views: { gt: index },
  })),
};
FILTERS['Several limits at once'] = {
  or: [FILTERS["48 steps to the author's posts"], anyOf(16, absentAccented), anyOf(430, absentLength)],
};

/** The slowest filters that the example's limits let through, on 100,000 posts. */
export async function costly(report: Report, databases: readonly Provider[]): Promise<void> {
  const rows = new Map(['One `contains`', ...Object.keys(FILTERS)].map((name) => [name, { Filter: name }]));
  for (const provider of databases) {
    const db = await openBlog(provider, 100_000);
    const server = await startExample({ DATABASE_URL: db.url });
    try {
      const base = await medianTime(server, absentText(0), 9);
      rows.get('One `contains`')[db.label] = duration(base);
      for (const [name, filter] of Object.entries(FILTERS)) {
        const time = await medianTime(server, filter, 3);
        rows.get(name)[db.label] = `${(time / base).toFixed(1)}x`;
        progress(`${db.label}: ${name}: ${duration(time)}, ${rows.get(name)[db.label]}`);
      }
    } finally {
      await server.stop();
      await db.close();
    }
  }
  for (const row of rows.values()) report.add("The slowest filters within the example's limits", row);
}

async function medianTime(server, filter: object, runs: number): Promise<number> {
  const elapsed: number[] = [];
  while (elapsed.length < runs) {
    // The example gives the two servers a statement timeout. SQLite has none, so its process is ended.
    const timer = setTimeout(() => server.child.kill('SIGKILL'), TIMEOUT_SECONDS * 1000);
    const start = performance.now();
    const result = await server
      .graphql('query ($filter: PostFilterInput) { posts(filter: $filter) { id } }', { filter })
      .finally(() => clearTimeout(timer));
    elapsed.push(performance.now() - start);
    if (result.data?.posts.length !== 0) throw new Error(`Expected no rows: ${JSON.stringify(result)}`);
  }
  return median(elapsed);
}
