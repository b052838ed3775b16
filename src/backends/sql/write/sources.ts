import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import { labelled, labelsOf, listed, pairwiseEqual, whole } from '../fragments.js';
import type { ChildrenPlan, SourcePlan, TablePlan } from '../plan/plan.js';
import { PASSES } from '../plan/plan.js';
import type { Origin } from './paths.js';
import { firstKeys, fromAndWhere, joinSteps, keysFor, writeTable } from './paths.js';
import type { SqlReading } from './reading.js';
import type { Statement } from './statement.js';

/** The rows of a statement. With parents, each row's `link` is its parent's own key. */
export function writeSource(source: SourcePlan, statement: Statement): Origin {
  if (source.kind === 'table') return writeTable(source, statement);
  const children = writeChildren(source, statement);
  if (!source.paired) return children;

  const { row, tests } = writeTable(source.paired, statement);
  const { key } = row.model;
  const pairs = statement.alias();
  const columns = [...labelled('p', children.link), ...labelled('k', children.row.columns(key))];
  const on = pairwiseEqual(row.columns(key), labelsOf(pairs, 'k', key));
  const from = sql`(SELECT DISTINCT ${listed(columns)} ${fromAndWhere(children)}) ${pairs} JOIN ${row.source} ON ${on}`;
  return { row, from, tests, link: labelsOf(pairs, 'p', children.link) };
}

export function writeChildren({ parents, steps, family }: ChildrenPlan, statement: Statement): Origin {
  const { row: parent, from, tests } = writeTable(parents, statement);
  const children = joinSteps(steps, keysFor(steps, parent), parent.block);
  return {
    row: children.row,
    from,
    tests: [...tests, ...children.tests],
    link: parent.columns(family.parentColumns),
  };
}

export function writeSample(ends: readonly TablePlan[], statement: Statement): SqlReading<number[]> {
  const rowsOf = (end: TablePlan): Sql =>
    end.among && end.where === PASSES
      ? sql`FROM (${firstKeys(end.among, statement)}) counted`
      : fromAndWhere(writeTable(end, statement));
  const counts = ends.map((end) => sql`(SELECT COUNT(*) ${rowsOf(end)})`);
  return {
    select: sql`SELECT ${listed(labelled('c', counts))}`,
    parse: (row) => ends.map((_, index) => Number(row[`c${index}`])),
  };
}

/** The `LIMIT` of a statement for several parents. */
export function atMost(source: SourcePlan): Sql {
  const most = source.kind === 'children' ? source.family.most : undefined;
  return most === undefined ? empty : sql`LIMIT ${whole(most)}`;
}
