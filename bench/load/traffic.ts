import { once } from 'node:events';
import { stringifyQuery } from 'pothos-plugin-refiner/url';
import { createSample } from '../../prisma/sample.js';
import { startExample } from '../../test/support/example.js';

export type Server = Awaited<ReturnType<typeof startExample>>;

export interface Outcome {
  readonly kind: 'answered' | 'refused' | 'fault' | 'wrong';
  readonly text: string;
}

const CLIENTS = 50;
const MAX_REQUESTS = 500_000;
const VIEWERS = [undefined, undefined, 'admin', 'user-1', 'user-2', 'user-3'];
const BAD_PARAMETERS = [
  'filter[titel]=x',
  'filter[views]=1.5',
  'page[after]=x',
  'sort=passwordHash',
  'filter[title]=%00',
  'filter[__proto__][x]=1',
  'page[size]=999',
  'using[viewsGap]=far',
  'facets[titleLength][edges]=20,10',
];
const BAD_FILTERS = [
  { rating: { eq: null } },
  { createdAt: { eq: '03/04/2024' } },
  { search: 'a\0' },
  { views: { eq: 'x' } },
];
const REST_FACETS = [
  '&facets=status,tags,titleLength,createdAt:week&totals=views&facets[createdAt][withEmpty]=true',
  '&facets[author][sort]=-totals.views.sum&facets[author][limit]=100&facets[author][facets]=status',
].join('');
const STATUS_FACET = 'status { buckets { value count } }';
const GRAPHQL_FACETS = `facets { ${STATUS_FACET} views { min max } author(sort: { label: ASC }, limit: 100) { bucketCount buckets { facets { ${STATUS_FACET} } } } }`;
const drafts = createSample().posts.filter((post) => post.status === 'DRAFT' && !post.deletedAt);

const pick = <T>(items: readonly T[]): T => items[Math.floor(Math.random() * items.length)];
const some = (items: readonly string[]): string[] => items.filter(() => Math.random() < 0.5);

/** One of more shapes than any cache can hold. */
function randomFilter(depth = 3): object {
  const number = Math.floor(Math.random() * 1000);
  const leaves = [
    { views: { [pick(['gt', 'lte', 'neq'])]: number } },
    { rating: { [pick(['eq', 'neq', 'gte'])]: number % 6 } },
    { id: { notIn: Array.from({ length: (number % 30) + 1 }, (_, id) => id) } },
    { title: { [pick(['contains', 'notContains', 'like'])]: pick(['a', '40%', '*e*', '_']) } },
    { createdAt: { [pick(['eq', 'lt', 'gte'])]: pick(['2024', '2023-06']) } },
    { author: { name: { startsWith: pick(['a', 'b', 'c']) } } },
    { comments: { [pick(['some', 'every', 'none'])]: { score: { gt: number % 5 } } } },
    { [pick(['commentCount', 'approvedCount', 'averageScore'])]: { [pick(['gte', 'lt'])]: number % 4 } },
    { titleLength: { gt: number % 50 } },
    { viewsGap: { lt: number } },
    { author: { [pick(['weightedViews', 'ratingsUsed', 'viewsPerPost'])]: { gt: number % 6 } } },
    { author: { totalViews: { gt: number * 5 } } },
  ];
  if (depth === 0) return pick(leaves);
  const inner = () => randomFilter(depth - 1);
  return pick([
    () => ({ or: [inner(), inner()] }),
    () => ({ and: [inner(), pick(leaves)] }),
    () => ({ not: inner() }),
  ])();
}

/** Whether the rows, and the facets if any, hold all the drafts that the viewer may see, and no other's. */
function isMeantFor(viewer: string | undefined, rows, facets): boolean {
  const own = drafts
    .filter((post) => viewer === 'admin' || viewer === `user-${post.authorId}`)
    .map((post) => post.id);
  const seen = rows.filter((row) => row.status === 'DRAFT').map((row) => row.id);
  const counted = facets
    ? (facets.status.buckets.find(({ value }) => value === 'DRAFT')?.count ?? 0)
    : own.length;
  const countedByAuthor = facets?.author.buckets
    .flatMap((bucket) => bucket.facets.status.buckets)
    .reduce((sum, { value, count }) => sum + (value === 'DRAFT' ? count : 0), 0);
  return (
    (countedByAuthor ?? own.length) === own.length &&
    seen.toSorted().join() === own.toSorted().join() &&
    counted === own.length &&
    rows.every((row) => Boolean(row.author.email) === (viewer === 'admin' && 'email' in row.author))
  );
}

async function sendOne(server: Server, serial: number): Promise<Outcome> {
  const [viewer, isBad, hasFacets] = [pick(VIEWERS), Math.random() < 0.2, Math.random() < 0.25];
  // Drafts pass the filter and come first, since they have no views.
  const input = {
    filter: { or: [{ status: { eq: 'DRAFT' } }, randomFilter()] },
    sort: [{ views: 'ASC' }, { [pick(['id', 'rating', 'commentCount', 'averageScore'])]: 'DESC' }],
    using: { viewsGap: serial % 1000, averageScore: { score: { gte: serial % 5 } } },
    first: 40,
  };
  const fields = [
    'id',
    'status',
    ...some(['title', 'views', 'rating', 'price', 'subtitle', 'featured', 'createdAt']),
    ...some(['commentCount', 'averageScore', 'titleLength']),
  ];
  const judge = (text: string, rows, facets, wasRefused: boolean): Outcome => {
    if (wasRefused) return { kind: isBad ? 'refused' : 'wrong', text };
    if (!rows) return { kind: 'fault', text };
    return {
      kind:
        !isBad && Boolean(facets) === hasFacets && isMeantFor(viewer, rows, facets) ? 'answered' : 'wrong',
      text,
    };
  };

  if (serial % 2) {
    const include = ['author', ...some(['tags', 'category', 'comments'])];
    const facets = hasFacets ? REST_FACETS : '';
    const response = await server.get(
      `/api/posts?${stringifyQuery(input)}&fields=${fields}&include=${include}${facets}&${isBad ? pick(BAD_PARAMETERS) : ''}`,
      viewer,
    );
    const text = await response.text();
    const { data, meta } = JSON.parse(text);
    return judge(text, data, meta?.facets, response.status === 400);
  }
  const facets = hasFacets ? GRAPHQL_FACETS : '';
  const query = `query Q${serial}($filter: PostFilterInput, $sort: [PostSortInput!], $using: PostUsingInput) { postsConnection(filter: $filter, sort: $sort, using: $using, first: 40) { nodes { ${fields} author { email } } ${facets} } }`;
  const result = await server.graphql(
    query,
    { filter: isBad ? pick(BAD_FILTERS) : input.filter, sort: input.sort, using: input.using },
    viewer,
  );
  const page = result.data?.postsConnection;
  return judge(
    JSON.stringify(result),
    page?.nodes,
    page?.facets,
    result.errors?.[0].extensions?.code === 'BAD_USER_INPUT',
  );
}

/** Keeps 50 clients busy for a time. `record` is told of each outcome. */
export async function sendTraffic(
  servers: readonly Server[],
  seconds: number,
  record: (outcome: Outcome) => void,
): Promise<void> {
  const end = performance.now() + seconds * 1000;
  let serial = 0;
  const client = async (): Promise<void> => {
    while (performance.now() < end && serial < MAX_REQUESTS) record(await sendOne(pick(servers), serial++));
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}

/** Runs `work` against two processes of the example, each with a heap of 256 MB. */
export async function withServers<T>(url: string, work: (servers: Server[]) => Promise<T>): Promise<T> {
  const servers: Server[] = [];
  try {
    const options = ['--max-old-space-size=256', '--expose-gc', '--import', './bench/load/heap-probe.mjs'];
    while (servers.length < 2) servers.push(await startExample({ DATABASE_URL: url }, options));
    return await work(servers);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

export async function heapMegabytes({ child }: Server): Promise<number> {
  child.send('heap');
  const [bytes] = await once(child, 'message');
  return bytes / 2 ** 20;
}
