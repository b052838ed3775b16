import assert from 'node:assert/strict';
import { scratchDatabase } from '../../test/support/scratch-database.js';
import { duration, type Report } from '../measure.js';
import { times } from '../times.js';
import { withServers } from './traffic.js';

const wrapped = (open: string, count: number, close: string): string =>
  `${open.repeat(count)}{}${close.repeat(count)}`;
const QUERY =
  'query ($filter: PostFilterInput, $sort: [PostSortInput!], $limit: Int, $offset: Int) { posts(filter: $filter, sort: $sort, limit: $limit, offset: $offset) { id } }';
const body = (variables: object | string): string =>
  `{"query":"${QUERY}","variables":${typeof variables === 'string' ? variables : JSON.stringify(variables)}}`;

/** Each limit at ten times its value: as a GraphQL body, and as a query string where one can say it. */
const CASES: Record<string, [string | undefined, string | undefined]> = {
  'Page size': [body({ limit: 1000 }), 'page[size]=1000'],
  Offset: [body({ offset: 10_000_000 }), 'offset=10000000'],
  Nesting: [body(`{"filter":${wrapped('{"not":', 160, '}')}}`), `filter${'[not]'.repeat(160)}[id]=1`],
  'Relation hops': [
    body(`{"filter":${wrapped('{"author":{"posts":{"some":', 30, '}}}')}}`),
    `filter[${'author.posts.'.repeat(30)}id]=1`,
  ],
  Conditions: [
    body({ filter: { or: times(5000, (eq) => ({ id: { eq } })) } }),
    `filter={"or":[${times(5000, () => '{}')}]}`,
  ],
  Joins: [
    body({ filter: { or: times(240, (eq) => ({ author: { id: { eq } }, category: { id: { eq } } })) } }),
    undefined,
  ],
  Scans: [
    body({ filter: { search: times(213, (index) => `w${index}`).join(' ') } }),
    `filter[search]=${times(213, (index) => `w${index}`).join('+')}`,
  ],
  Buckets: [
    JSON.stringify({ query: '{ postsConnection { facets { tags(limit: 10000) { hasMore } } } }' }),
    undefined,
  ],
  Values: [
    body({ filter: { id: { in: times(100_000, Number) } } }),
    `filter[id][in]=${times(30_000, () => 1)}`,
  ],
  Text: [body({ filter: { search: 'x'.repeat(20_000) } }), `filter[search]=${'x'.repeat(20_000)}`],
  'Sort terms': [body({ sort: times(80, () => ({ id: 'ASC' })) }), `sort=${times(80, () => 'id')}`],
  'Query string': [undefined, `filter[search]=${'x'.repeat(655_360)}`],
  'Body size': [body({ filter: { search: 'x'.repeat(10_000_000) } }), undefined],
  'Nested 10,000 deep': [
    body(`{"filter":${wrapped('{"not":', 10_000, '}')}}`),
    `filter=${wrapped('{"or":[', 7000, ']}')}`,
  ],
};

export async function oversized(report: Report): Promise<void> {
  const { url, drop } = await scratchDatabase('postgresql');
  await withServers(url, async ([server]) => {
    async function refusal(send: () => Promise<Response>): Promise<string> {
      const start = performance.now();
      const response = await send();
      const [text, elapsed] = [await response.text(), performance.now() - start];
      assert.ok(
        response.status < 500 && (response.status === 431 || /limit of|too large/.test(text)),
        `${response.status} ${text.slice(0, 300)}`,
      );
      assert.equal((await server.get('/api/posts')).status, 200);
      return `${response.status} in ${duration(elapsed)}`;
    }
    const post = (text: string) =>
      fetch(`${server.origin}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: text,
      });

    for (const [name, [graphql, query]] of Object.entries(CASES)) {
      report.add('Ten times each limit, under a 256 MB heap', {
        Limit: name,
        GraphQL: graphql ? await refusal(() => post(graphql)) : '',
        URL: query ? await refusal(() => server.get(`/api/posts?${query}`)) : '',
      });
    }
  }).finally(drop);
}
