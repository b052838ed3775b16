import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import { tupleOf } from '../../../core/condition/keys.js';
import type { Step } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { firstOf } from '../../../support/lists.js';
import type { UnknownRecord } from '../../../support/records.js';
import type { Family } from '../../backend.js';
import { childrenOf, parentsOf } from '../../family.js';
import { allTrue, anyTrue, labelled, labelsOf, listed, pairwiseEqual, tuple } from '../fragments.js';
import { multiply, reach } from './paths.js';
import type { Row, Statement } from './statement.js';
import { Block } from './statement.js';
import { bindTo } from './values.js';

/** The rows that a `SELECT` reads, before its own condition. */
export interface Origin {
  readonly row: Row;
  readonly from: Sql;
  readonly tests: readonly Sql[];
  /** Equal to the `parentColumns` of each row's parent. Empty without parents. */
  readonly parent: readonly Sql[];
}

/** Each aggregate repeats the parents' keys, so that is done only for a few. */
const MAX_REPEATS = 128;

export function wholeTable(statement: Statement): Origin {
  const row = new Block(statement).row(statement.target.model);
  return { row, from: row.source, tests: [], parent: [] };
}

/** The rows of one relation, whoever's they are. */
export function relationSource(step: Step, statement: Statement): Origin {
  const { from, link, end, tests } = reach([step], new Block(statement));
  return { row: end, from, tests, parent: link };
}

/** The children of the parents, each once for each parent that it has. */
export function familySource(family: Family, statement: Statement): Origin {
  const { steps, parentModel, parentColumns, parents } = family;
  let source: Origin;
  if (steps.length === 1) {
    const all = relationSource(firstOf(steps), statement);
    source = { ...all, tests: [...all.tests, isOneOf(all.parent, parents, parentColumns, statement)] };
  } else {
    const parent = new Block(statement).row(parentModel);
    const { end, tests } = multiply(parent, steps);
    const where = allTrue([parent.passes(parentsOf(family)), ...tests]);
    const columns = [
      ...labelled('p', parent.columns(parentColumns)),
      ...labelled('k', end.columns(end.model.key)),
    ];
    const [pairs, { row }] = [statement.alias(), wholeTable(statement)];
    const on = pairwiseEqual(row.columns(row.model.key), labelsOf(pairs, 'k', row.model.key));
    const from = sql`(SELECT DISTINCT ${listed(columns)} FROM ${parent.source} ${parent.block.joins} WHERE ${where}) ${pairs} JOIN ${row.source} ON ${on}`;
    source = { row, from, tests: [], parent: labelsOf(pairs, 'p', parentColumns) };
  }
  if (parents.length * parentColumns.length * MAX_REPEATS <= statement.target.dialect.maxParameters)
    source.row.few = childrenOf(family);
  return source;
}

export function isOneOf(
  link: readonly Sql[],
  parents: readonly UnknownRecord[],
  columns: readonly Column[],
  { target }: Statement,
): Sql {
  const keys = parents.map((parent) =>
    tuple(columns.map((column) => bindTo(column, tupleOf(parent, [column])[0], target.syntax))),
  );
  return link.length === 1
    ? sql`${tuple(link)} IN (${listed(keys)})`
    : anyTrue(keys.map((key) => sql`${tuple(link)} = ${key}`));
}

/** From `FROM` to the end of `WHERE`. Write it last, so that it has every join. */
export function fromAndWhere({ row, from, tests }: Origin, where: Condition): Sql {
  const all = allTrue(where === ALWAYS ? tests : [...tests, row.passes(where)]);
  return sql`FROM ${from} ${row.block.joins} WHERE ${all}`;
}
