import assert from 'node:assert/strict';
import { declareRefiners } from './contenders.js';
import type { BenchDatabase } from './database.js';
import { allocated, duration, type Report, race, ratio } from './measure.js';

export const VISIBLE_SQL = `p."status" <> 'DRAFT' AND p."deletedAt" IS NULL`;

/** Each value's SQL, a bound that a fifth or more of the commented posts reach, and one that none does. */
const VALUES = {
  count: { name: 'commentCount', sql: 'COUNT(*)', some: 1, none: 50 },
  sum: { name: 'totalScore', sql: 'SUM("score")', some: 5, none: 50 },
  mean: { name: 'averageScore', sql: 'AVG("score")', some: 5, none: 50 },
};

/** The shapes that one would try by hand. The fastest in each run counts. */
function filtersByHand(value: string, bound: number): string[] {
  const start = `SELECT p."id" FROM "Post" p`;
  const end = `${VISIBLE_SQL} ORDER BY p."createdAt" DESC, p."id" DESC LIMIT 20`;
  const groups = `SELECT "postId" FROM "Comment" GROUP BY "postId" HAVING ${value} >= ${bound}`;
  return [
    `${start} WHERE p."id" IN (${groups}) AND ${end}`,
    `${start} JOIN (${groups}) g ON g."postId" = p."id" WHERE ${end}`,
    `${start} WHERE (SELECT ${value} FROM "Comment" WHERE "postId" = p."id") >= ${bound} AND ${end}`,
  ];
}

function sortsByHand(value: string): string[] {
  const groups = `(SELECT "postId", ${value} AS v FROM "Comment" GROUP BY "postId") g ON g."postId" = p."id"`;
  const end = (v: string): string => `WHERE ${VISIBLE_SQL} ORDER BY ${v} DESC, p."id" DESC LIMIT 20`;
  return [
    `SELECT p."id" FROM "Post" p LEFT JOIN ${groups} ${end('COALESCE(g.v, 0)')}`,
    // Right only while a page of posts has comments, as it does here.
    `SELECT p."id" FROM "Post" p JOIN ${groups} ${end('g.v')}`,
  ];
}

/** Races `ours` against the fastest of some statements that find ids, plus reading their rows. */
export async function againstHand(
  db,
  delegate,
  ours: () => Promise<unknown>,
  shapes: string[],
): Promise<string> {
  const byHand = (sql: string) => async () => {
    const ids = (await db.query(sql)).map(({ id }) => Number(id));
    const rows = ids.length > 0 ? await delegate.findMany({ where: { id: { in: ids } } }) : [];
    return ids.map((id) => rows.find((row) => row.id === id));
  };
  const contenders = Object.fromEntries(shapes.map((sql) => [sql, byHand(sql)]));
  const once = await race(contenders, { rounds: 3, warmUp: 0 });
  const hand = byHand(shapes.toSorted((a, b) => once[a] - once[b])[0]);
  assert.deepEqual(await ours(), await hand());
  const rounds = Math.min(101, Math.max(5, Math.round(500 / Math.min(...Object.values(once)))));
  const times = await race({ ours, hand }, { rounds, warmUp: Math.ceil(rounds / 4) });
  return `${duration(times.ours)}, ${ratio(times.ours, times.hand)}`;
}

export async function aggregates(db: BenchDatabase, report: Report): Promise<void> {
  const { posts } = declareRefiners(db, { sql: true });
  const against = (input: object, shapes: string[]): Promise<string> =>
    againstHand(db, db.prisma.post, () => posts.findMany(db.prisma, input, {}), shapes);

  for (const [label, { name, sql, some, none }] of Object.entries(VALUES)) {
    const sort = { sort: [{ [name]: 'DESC' }] };
    report.add('Aggregates, against the fastest SQL by hand and reading its rows', {
      Database: db.label,
      Posts: db.posts.toLocaleString('en'),
      Value: label,
      'Filter, many match': await against({ filter: { [name]: { gte: some } } }, filtersByHand(sql, some)),
      'Filter, none matches': await against({ filter: { [name]: { gte: none } } }, filtersByHand(sql, none)),
      Sort: await against(sort, sortsByHand(sql)),
      'Allocated by the sort': await allocated(() => posts.findMany(db.prisma, sort, {})),
    });
  }
}
