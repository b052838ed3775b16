import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import { referencesIn } from '../../../core/condition/app-sql.js';
import type { ValueAtPath } from '../../../core/condition/value.js';
import type { Dimension } from '../../backend.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { allTrue, label, labelled, labelsOf, listed, whole } from '../fragments.js';
import type { GroupsPlan } from '../plan/plan.js';
import { writeDimension } from './dimensions.js';
import { fromAndWhere } from './paths.js';
import { writeSource } from './sources.js';
import type { Statement } from './statement.js';
import { writeValueAt } from './values.js';

/** The rows to group, as a table `r`, and its columns. */
export interface GroupedRows {
  readonly table: Sql;
  readonly parent: readonly Sql[];
  readonly values: readonly Sql[];
  readonly measured: readonly Sql[];
  /** The label, if a dimension has one. */
  readonly captions: readonly Sql[];
}

const r = sql`r`;

/** The rows come first, under plain names, since PostgreSQL cannot group by an expression that holds a parameter. */
export function writeGroupedRows(plan: GroupsPlan, statement: Statement): GroupedRows {
  const {
    grouping: { by, measures },
    spreads,
    repeats,
  } = plan;
  const source = writeSource(plan.source, statement);
  const { row } = source;
  const dimensions = by.map((dimension, index) => writeDimension(dimension, spreads[index], row));
  // Several statistics of one value share its column.
  const firsts = measures.map(
    (measure) =>
      measures.find(({ column, steps }) => column === measure.column && steps === measure.steps) ?? measure,
  );
  const distinct = [...new Set(firsts)];
  const own: Columns = {
    keys: repeats || by.length + measures.length === 0 ? row.columns(row.model.key) : [],
    parent: source.link,
    values: dimensions.map((dimension) => dimension.value),
    measured: distinct.map((measure) => writeValueAt(measure, row)),
    captions: dimensions.flatMap((dimension) => dimension.caption ?? []),
  };
  const tests = [...source.tests, ...dimensions.flatMap((dimension) => dimension.tests)];
  const isFenced = [...measures, ...by.filter(({ edges }) => edges)].some(isCostly);
  let rows = sql`SELECT ${named(own)} ${fromAndWhere({ ...source, tests })} ${isFenced ? row.syntax.fence : empty}`;

  const columns: Columns = {
    keys: labelsOf(r, 'k', own.keys),
    parent: labelsOf(r, 'p', own.parent),
    values: labelsOf(r, 'd', by),
    measured: labelsOf(r, 'm', distinct),
    captions: labelsOf(r, 'l', own.captions),
  };
  const { keys, parent, values, measured, captions } = columns;
  const banded = values.filter((_, index) => by[index]?.edges);
  if (banded.length > 0) {
    const bands = values.map((value, index) => writeBand(value, by[index], row.syntax));
    const present = allTrue(banded.map((value) => sql`${value} IS NOT NULL`));
    rows = sql`SELECT ${named({ ...columns, values: bands })} FROM (${rows}) r WHERE ${present}`;
  }
  if (repeats) {
    const once = named({ ...columns, captions: captions.map((caption) => sql`MIN(${caption})`) });
    rows = sql`SELECT ${once} FROM (${rows}) r GROUP BY ${listed([...keys, ...parent, ...values, ...measured])}`;
  }
  const each = firsts.map((first) => sql`r.${label('m', distinct.indexOf(first))}`);
  return { table: sql`(${rows}) r`, parent, values, measured: each, captions };
}

/** A subquery, or an expression that an exact sum of floats would name many times. */
function isCostly({ column: { derivation, type } }: ValueAtPath): boolean {
  if (derivation?.kind !== 'computed') return derivation?.kind === 'aggregate';
  return type === 'Float' || referencesIn(derivation).some(isCostly);
}

interface Columns extends Omit<GroupedRows, 'table'> {
  readonly keys: readonly Sql[];
}

function named({ keys, parent, values, measured, captions }: Columns): Sql {
  return listed([
    ...labelled('k', keys),
    ...labelled('p', parent),
    ...labelled('d', values),
    ...labelled('m', measured),
    ...labelled('l', captions),
  ]);
}

/** How many edges a number reaches, found by halving them. */
function writeBand(value: Sql, dimension: Dimension | undefined, syntax: SqlDialect): Sql {
  if (!dimension?.edges) return value;
  const { edges, column } = dimension;
  const among = (first: number, last: number): Sql => {
    if (first === last) return whole(first);
    const middle = (first + last) >> 1;
    return sql`CASE WHEN ${value} < ${syntax.bind(edges[middle], column)} THEN ${among(first, middle)} ELSE ${among(middle + 1, last)} END`;
  };
  return among(0, edges.length);
}
