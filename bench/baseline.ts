import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import * as contenders from './contenders.js';
import type { BenchDatabase } from './database.js';
import { FIVE_FACETS } from './facets.js';
import { duration, type Report, race, ratio } from './measure.js';

const ABSENT = '{ title: { contains: "absent" } }';
const behind = (rounds: number): string =>
  rounds === 0 ? ABSENT : `{ author: { posts: { some: ${behind(rounds - 1)} } } }`;

const WORK = {
  'A page': '{ page { nodes { id title } } }',
  'Five conditions': `{ posts(filter: { views: { gte: 100 }, rating: { gte: 2 }, title: { contains: "number" },
    createdAt: { lt: "2022-03" }, author: { name: { startsWith: "Author" } } }) { id author { name } } }`,
  '3 posts each for 20 authors': '{ users { name posts(limit: 3) { id } } }',
  '2 hops': `{ posts(filter: ${behind(1)}) { id } }`,
  '6 hops': `{ posts(filter: ${behind(3)}) { id } }`,
  'Five facets and a total': FIVE_FACETS,
  'A filter by a mean': '{ posts(filter: { averageScore: { gte: 50 } }) { id } }',
  'A sort by a sum': '{ posts(sort: { totalScore: DESC }) { id } }',
  'A sort by a mean': '{ posts(sort: { averageScore: DESC }) { id } }',
};

/** The same operations with SQL on, against another checkout that is built and has generated its clients. */
export async function againstBaseline(
  db: BenchDatabase,
  report: Report,
  { baseline }: { baseline?: string },
): Promise<void> {
  if (!baseline) return;
  const theirs = await import(resolve(baseline, 'bench/contenders.ts'));
  const { createRefiners } = await import(
    resolve(baseline, join('example/generated', db.provider, 'refiner.ts'))
  );
  const schemas = [
    contenders.refinedSchema(db, { sql: true }),
    theirs.refinedSchema({ ...db, createRefiners }, { sql: true }),
  ];

  for (const [name, source] of Object.entries(WORK)) {
    const [ours, other] = [contenders.operation(schemas[0], source), theirs.operation(schemas[1], source)];
    assert.equal(JSON.stringify(await ours()), JSON.stringify(await other()));
    const first = await race({ other }, { rounds: 3, warmUp: 0 });
    const timed = await race(
      { ours, other },
      { rounds: Math.min(300, Math.max(9, Math.round(1000 / first.other))) },
    );
    report.add('Against the baseline', {
      Database: db.label,
      Work: name,
      Baseline: duration(timed.other),
      Ratio: ratio(timed.ours, timed.other),
    });
  }
}
