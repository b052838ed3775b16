import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import { aggregateType, COUNT } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { periodText } from '../../../core/operand/periods.js';
import { toMillisecond } from '../../../core/order/fine-time.js';
import { refuseUnreadableTime } from '../../../core/order/unreadable-time.js';
import { firstOf, lastOf } from '../../../support/lists.js';
import type { Dimension, Group, Grouping, GroupTerm, Top } from '../../backend.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { FALSE, labelled, labelsOf, listed, pairwiseEqual, whole } from '../fragments.js';
import type { GroupsPlan } from '../plan/plan.js';
import { aggregateOf } from './aggregates.js';
import type { GroupedRows } from './grouped-rows.js';
import { writeGroupedRows } from './grouped-rows.js';
import { parseValue } from './parse-value.js';
import type { Owned, SqlReading } from './reading.js';
import { recordOf, selecting } from './reading.js';
import { atMost } from './sources.js';
import type { Statement } from './statement.js';

/** One grouping, before its top is cut. */
interface Level {
  /** The parent's columns, the count and the measures. */
  readonly results: ReturnType<typeof selecting>;
  readonly outputs: readonly Sql[];
  readonly rest: Sql;
  /** What the top is taken for each of: a parent, and an outer group. */
  readonly partition: readonly Sql[];
  readonly keys: readonly Sql[];
  readonly order: Sql;
}

export function writeGroups(plan: GroupsPlan, statement: Statement): SqlReading<Owned<Group>> {
  const { by, top } = plan.grouping;
  const { syntax } = statement.target;
  const level = writeLevel(plan, statement);
  const { results, outputs, rest, partition, order } = level;

  let select = sql`SELECT ${listed(outputs)} ${rest}`;
  if (plan.within) select = writeWithin(plan, level, plan.within, statement);
  else if (top && partition.length > 0)
    select = sql`SELECT * FROM (${numbered(level, outputs)}) g WHERE n <= ${whole(top.take)} ORDER BY n`;
  else if (top) select = sql`${select} ORDER BY ${order} LIMIT ${whole(top.take)}`;

  const parentColumns = parentColumnsOf(plan);
  const caption = by.find(({ label }) => label)?.label;
  return {
    select: sql`${select} ${atMost(plan.source)}`,
    parse(result) {
      const parsed = results.parse(result);
      const parent = recordOf(parentColumns, parsed.splice(0, parentColumns.length));
      const [count, ...measured] = parsed.map(toMillisecond);
      const values = by.map((dimension, index) => parseDimension(result[`d${index}`], dimension, syntax));
      // Related rows that have no value share a group, and no label would be true of it.
      const label = caption && values.at(-1) !== null ? parseValue(result.l0, caption, syntax) : null;
      const among = top?.countsGroups ? Number(result.t0) : undefined;
      return { parent, item: { values, label, count: Number(count), measured, among } };
    },
  };
}

function parentColumnsOf({ source }: GroupsPlan): readonly Column[] {
  return source.kind === 'children' ? source.family.parentColumns : [];
}

function writeLevel(plan: GroupsPlan, statement: Statement): Level {
  const { by, measures, top } = plan.grouping;
  const { syntax } = statement.target;
  const rows = writeGroupedRows(plan, statement);
  const { parent, values, measured, captions } = rows;
  const results = selecting(
    [
      ...parent,
      sql`COUNT(*)`,
      ...measures.map(({ fn, column }, index) => aggregateOf(fn, measured[index], column, syntax)),
    ],
    [...parentColumnsOf(plan), COUNT, ...measures.map(({ fn, column }) => aggregateType(fn, column))],
    syntax,
  );
  const keys = [...parent, ...values];
  const partition = plan.within ? keys.slice(0, parent.length + 1) : parent;
  const shown = by.map((dimension, index) => selectDimension(values[index] ?? FALSE, dimension, syntax));
  const labels = by.flatMap(({ label }) =>
    label ? syntax.select(sql`MIN(${firstOf(captions)})`, label) : [],
  );
  const among = top?.countsGroups
    ? [syntax.select(sql`COUNT(*) OVER (${partitionBy(partition)})`, COUNT)]
    : [];
  return {
    results,
    outputs: [...results.columns, ...labelled('d', shown), ...labelled('l', labels), ...labelled('t', among)],
    rest: sql`FROM ${rows.table} ${keys.length > 0 ? sql`GROUP BY ${listed(keys)}` : empty}`,
    partition,
    keys,
    order: top ? writeOrder(plan.grouping, top, rows, syntax) : empty,
  };
}

function writeOrder({ measures }: Grouping, { order }: Top, rows: GroupedRows, syntax: SqlDialect): Sql {
  const own = lastOf(rows.values);
  const termOf = ({ by, descending, nulls }: GroupTerm): Sql => {
    const direction = descending ? sql`DESC` : sql`ASC`;
    const placed = (value: Sql): Sql => syntax.placeNulls(value, direction, nulls ?? 'last');
    if (by === 'count') return sql`COUNT(*) ${direction}`;
    if (by === 'value') return placed(own);
    if (by === 'label')
      return placed(sql`MIN(CASE WHEN ${own} IS NOT NULL THEN ${firstOf(rows.captions)} END)`);
    return placed(aggregateOf(by.fn, rows.measured[by.measure], measures[by.measure]?.column, syntax));
  };
  return listed([...order.map(termOf), syntax.placeNulls(own, sql`ASC`, 'last')]);
}

function partitionBy(partition: readonly Sql[]): Sql {
  return partition.length > 0 ? sql`PARTITION BY ${listed(partition)}` : empty;
}

function numbered({ partition, order, rest }: Level, outputs: readonly Sql[]): Sql {
  return sql`SELECT ${listed(outputs)}, ROW_NUMBER() OVER (${partitionBy(partition)} ORDER BY ${order}) AS n ${rest}`;
}

/** The database pairs inner groups with outer ones, since only it knows which spellings it takes for one value. */
function writeWithin(plan: GroupsPlan, inner: Level, outerPlan: GroupsPlan, statement: Statement): Sql {
  const { by, top } = plan.grouping;
  const outer = writeLevel(outerPlan, statement);
  const [g, o] = [sql`g`, sql`o`];
  const [own, theirs] = [labelsOf(g, 'j', outer.keys), labelsOf(o, 'j', outer.keys)];
  const [value, outerValue] = [lastOf(own), lastOf(theirs)];
  const same = sql`${pairwiseEqual(own.slice(0, -1), theirs.slice(0, -1))} AND (${value} = ${outerValue} OR (${value} IS NULL AND ${outerValue} IS NULL))`;
  const outputs = [
    ...labelsOf(g, 'c', inner.results.columns),
    sql`${selectDimension(outerValue, firstOf(by), statement.target.syntax)} AS d0`,
    ...labelsOf(g, 'd', by).slice(1),
    ...labelsOf(
      g,
      'l',
      by.filter(({ label }) => label),
    ),
    ...(top?.countsGroups ? [sql`g.t0`] : []),
  ];
  const groups = numbered(inner, [...inner.outputs, ...labelled('j', inner.partition)]);
  const shown = sql`SELECT * FROM (${numbered(outer, labelled('j', outer.keys))}) o WHERE n <= ${whole(outerPlan.grouping.top?.take ?? 0)}`;
  return sql`SELECT ${listed(outputs)} FROM (${shown}) o JOIN (${groups}) g ON ${same} WHERE g.n <= ${whole(top?.take ?? 0)} ORDER BY g.n`;
}

function selectDimension(value: Sql, { column, period, edges }: Dimension, syntax: SqlDialect): Sql {
  return period ? syntax.selectPeriod(value, period.unit) : syntax.select(value, edges ? COUNT : column);
}

function parseDimension(
  selected: unknown,
  { column, period, edges }: Dimension,
  syntax: SqlDialect,
): unknown {
  if (selected === null) return null;
  if (edges) return Number(selected);
  if (period) return periodText(String(selected), period.unit);
  // Prisma reads a 2 as true, but does not find it by that.
  if (column.type === 'Boolean' && Number(selected) !== 0 && Number(selected) !== 1)
    throw new Error(`The database holds ${selected} in the Boolean "${column.name}". Map it as an Int.`);
  const value = toMillisecond(parseValue(selected, column, syntax));
  refuseUnreadableTime(value, column);
  return value;
}
