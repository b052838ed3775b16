import { startExample } from '../../test/support/example.js';
import { openBlog, type Provider } from '../database.js';
import { duration, progress, type Report } from '../measure.js';

const TIMEOUT_SECONDS = 30;

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
const absentTexts = (count: number) => ({
  or: times(count, (index) => ({ title: { contains: `absent ${index}` } })),
});
const hops = (rounds: number, leaf: object): object =>
  rounds === 0
    ? leaf
    : { or: [{ views: { lt: 0 } }, { author: { posts: { some: hops(rounds - 1, leaf) } } }] };

/** None matches a row, so that no query can stop early. */
const FILTERS = {
  '500 `contains`': absentTexts(500),
  '2 hops, 1 `contains`': hops(1, absentTexts(1)),
  '6 hops, 497 `contains`': hops(3, absentTexts(497)),
};

/** The dearest filters that the default limits let through, on 100,000 posts. */
export async function costly(report: Report, databases: readonly Provider[]): Promise<void> {
  for (const provider of databases) {
    const db = await openBlog(provider, 100_000);
    const row: Record<string, string> = { Database: db.label };
    try {
      for (const [name, filter] of Object.entries(FILTERS)) {
        progress(`${db.label}: ${name}`);
        row[name] = await timeOf(filter, db.url, provider);
      }
    } finally {
      await db.close();
    }
    report.add('The dearest filters within the default limits', row);
  }
}

async function timeOf(filter: object, url: string, provider: Provider): Promise<string> {
  const server = await startExample({ DATABASE_URL: url });
  // The example gives the two servers a statement timeout. SQLite has none, so its process is ended.
  const timer = setTimeout(
    () => server.child.kill('SIGKILL'),
    (TIMEOUT_SECONDS + (provider === 'sqlite' ? 0 : 30)) * 1000,
  );
  const start = performance.now();
  const result = await server
    .graphql('query ($filter: PostFilterInput) { posts(filter: $filter) { id } }', { filter })
    .catch(() => undefined);
  const elapsed = performance.now() - start;
  clearTimeout(timer);
  await server.stop();
  if (result?.data) return duration(elapsed);
  if (elapsed < TIMEOUT_SECONDS * 990) throw new Error(`The filter failed early: ${JSON.stringify(result)}`);
  return `${result ? 'timed out' : 'killed'} at ${duration(elapsed)}`;
}
