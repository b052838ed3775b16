import { declareRefiners } from './contenders.js';
import type { BenchDatabase } from './database.js';
import type { Report } from './measure.js';

const EXPLAIN = { sqlite: 'EXPLAIN QUERY PLAN', postgresql: 'EXPLAIN', mysql: 'EXPLAIN' };
const byId = (column: string, direction: string) => [{ [column]: direction }, { id: direction }];

/** A refiner's input, and what one would write by hand with no thought of scopes or NULLs. */
const CASES = {
  'Newest first': [{}, { orderBy: byId('createdAt', 'desc') }],
  '`rating = 5`': [
    { filter: { rating: { eq: 5 } }, sort: [{ rating: 'ASC' }] },
    { where: { rating: 5 }, orderBy: byId('rating', 'asc') },
  ],
  '`not: { views < 900 }`': [
    { filter: { not: { views: { lt: 900 } } }, sort: [{ views: 'ASC' }] },
    { where: { views: { gte: 900 } }, orderBy: byId('views', 'asc') },
  ],
  '`rating` not 3, newest first': [
    { filter: { rating: { neq: 3 } } },
    { where: { rating: { not: 3 } }, orderBy: byId('createdAt', 'desc') },
  ],
  'One day': [
    { filter: { createdAt: { eq: '2022-02-01' } } },
    {
      where: { createdAt: { gte: new Date('2022-02-01'), lt: new Date('2022-02-02') } },
      orderBy: byId('createdAt', 'desc'),
    },
  ],
  'One author': [
    { filter: { author: { id: { eq: 7 } } } },
    { where: { author: { id: 7 } }, orderBy: byId('createdAt', 'desc') },
  ],
};

/** Prints the index that each database picks for the refiner's query and for the hand-written one. */
export async function plans(db: BenchDatabase, report: Report): Promise<void> {
  const connection = await db.adapter.connect();
  let plan = '';
  const explaining = Object.create(connection, {
    queryRaw: {
      async value(query) {
        const { rows, columnNames } = await connection.queryRaw({
          ...query,
          sql: `${EXPLAIN[db.provider]} ${query.sql}`,
        });
        const key = columnNames.indexOf('key');
        plan = rows.map((row) => (key < 0 ? row.join() : `${row[key]} ${row.at(-1)}`)).join();
        return { rows: [], columnNames: [], columnTypes: [] };
      },
    },
  });
  const { provider, adapterName } = db.adapter;
  const prisma = new db.PrismaClient({ adapter: { provider, adapterName, connect: async () => explaining } });

  async function indexFor(args): Promise<string> {
    await prisma.post.findMany({ ...args, take: 20 });
    const index =
      /Post_(\w+)_idx/.exec(plan)?.[1].replaceAll('_', ', ') ??
      (/Post_pkey|PRIMARY/.test(plan) ? 'primary key' : 'none');
    return /TEMP B-TREE|filesort|\bSort\b/.test(plan) ? `${index}, then a sort` : index;
  }

  const { posts } = declareRefiners(db);
  for (const [name, [input, byHand]] of Object.entries(CASES)) {
    const [ours, theirs] = [await indexFor(await posts.compile(input, {})), await indexFor(byHand)];
    report.add('Indexes in the query plan', {
      Database: db.label,
      Query: name,
      Refiner: ours,
      'By hand': ours === theirs ? 'the same' : theirs,
    });
  }
  await connection.dispose();
}
