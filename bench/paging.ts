import assert from 'node:assert/strict';
import { formatPrismaCursor } from '@pothos/plugin-prisma';
import { operation, plainSchema, refinedSchema } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { duration, type Report, race, ratio } from './measure.js';

const PAGE = 'nodes { id title } pageInfo { hasNextPage endCursor }';

export async function paging(db: BenchDatabase, report: Report): Promise<void> {
  const schema = refinedSchema(db);
  const ours = operation(
    schema,
    `query ($sort: [PostSortInput!], $after: String, $offset: Int) { page(first: 20, sort: $sort, after: $after, offset: $offset) { ${PAGE} } }`,
  );
  const theirs = operation(
    plainSchema(db),
    `query ($after: String) { page(first: 20, after: $after) { ${PAGE} } }`,
  );
  const { totalCount } = (await operation(schema, '{ page { totalCount } }')()).page;

  /** The page at a depth, by cursor. It must be the one that an offset finds. */
  async function pageAt(sort, depth: number) {
    const offset = Math.floor(totalCount * depth);
    const previous = (await ours({ sort, offset: offset - 20 })).page;
    const read = () => ours({ sort, after: previous.pageInfo.endCursor });
    assert.deepEqual((await read()).page.nodes, (await ours({ sort, offset })).page.nodes);
    return Object.assign(read, { afterId: previous.nodes.at(-1).id });
  }

  const [nullable, tied] = [[{ rating: 'DESC' }], [{ views: 'DESC' }]];
  const deep = await pageAt(undefined, 0.9);
  const times = await race({
    first: () => ours(),
    deep,
    nullableFirst: () => ours({ sort: nullable }),
    nullableHalf: await pageAt(nullable, 0.5),
    nullableDeep: await pageAt(nullable, 0.9),
    tiedFirst: () => ours({ sort: tied }),
    tiedHalf: await pageAt(tied, 0.55),
    tiedDeep: await pageAt(tied, 0.9),
  });
  const prismaDeep = () => theirs({ after: formatPrismaCursor({ id: deep.afterId }, 'id') });
  assert.deepEqual((await prismaDeep()).page.nodes, (await deep()).page.nodes);
  // Raced apart, since its scans would push the others' rows out of the caches.
  const rival = await race({ first: () => ours(), prismaDeep }, { rounds: 9, batch: 3, warmUp: 1 });

  const where = { Database: db.label, Posts: db.posts.toLocaleString('en') };
  const ratios = (...names: (keyof typeof times)[]): string =>
    names.map((name) => ratio(times[name], times.first)).join(' / ');
  report.add('Pages, against the first page by `createdAt`', {
    ...where,
    'First page': duration(times.first),
    'At 90%': ratios('deep'),
    '`prismaConnection` at 90%': ratio(rival.prismaDeep, times.first),
    'Nullable: first / 50% / 90%': ratios('nullableFirst', 'nullableHalf', 'nullableDeep'),
    'Ten values: first / 55% / 90%': ratios('tiedFirst', 'tiedHalf', 'tiedDeep'),
  });
}

export async function children(db: BenchDatabase, report: Report): Promise<void> {
  const source = '{ users { name posts(limit: 3) { id title } } }';
  const contenders = {
    ours: operation(refinedSchema(db, { sql: true }), source),
    perParent: operation(refinedSchema(db), source),
    theirs: operation(plainSchema(db), source),
  };
  for (const own of [contenders.ours, contenders.perParent])
    assert.deepEqual(await own(), await contenders.theirs());
  const { ours, perParent, theirs } = await race(contenders, { rounds: 25, warmUp: 10 });
  report.add('3 posts each for 20 authors who have 1,000 each', {
    Database: db.label,
    Posts: db.posts.toLocaleString('en'),
    'With SQL': duration(ours),
    'Without, `perParent`': duration(perParent),
    '`t.relation` with `take`': duration(theirs),
  });
}
