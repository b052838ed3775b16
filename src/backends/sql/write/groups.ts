import { empty, sql } from '@prisma/client-runtime-utils';
import { aggregateType } from '../../../core/condition/value.js';
import { periodText } from '../../../core/operand/periods.js';
import { toMillisecond } from '../../../core/order/fine-time.js';
import { refuseUnreadableTime } from '../../../core/order/unreadable-time.js';
import type { Dimension, Group } from '../../backend.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { FALSE, labelled, labelsOf, listed, whole } from '../fragments.js';
import type { GroupsPlan } from '../plan/plan.js';
import { aggregateOf } from './aggregates.js';
import { writeDimension } from './dimensions.js';
import { parseValue } from './parse-value.js';
import { fromAndWhere } from './paths.js';
import type { Owned, SqlReading } from './reading.js';
import { recordOf, selecting } from './reading.js';
import { atMost, writeSource } from './sources.js';
import type { Statement } from './statement.js';
import { writeValueAt } from './values.js';

export function writeGroups(plan: GroupsPlan, statement: Statement): SqlReading<Owned<Group>> {
  const { grouping, spreads, repeats } = plan;
  const { by, measures, top } = grouping;
  const { syntax } = statement.target;
  const family = plan.source.kind === 'children' ? plan.source.family : undefined;
  const parentColumns = family?.parentColumns ?? [];
  const source = writeSource(plan.source, statement);
  const { row } = source;

  // The rows come first, under plain names, since PostgreSQL cannot group by an expression that holds a parameter.
  const dimensions = by.map((dimension, index) => writeDimension(dimension, spreads[index], row));
  const [caption] = dimensions.flatMap((dimension) => dimension.caption ?? []);
  const columns = [
    ...labelled('k', repeats || by.length + measures.length === 0 ? row.columns(row.model.key) : []),
    ...labelled('p', source.link),
    ...labelled(
      'd',
      dimensions.map((dimension) => dimension.value),
    ),
    ...labelled(
      'm',
      measures.map((measure) => writeValueAt(measure, row)),
    ),
    ...labelled('l', caption ? [caption] : []),
  ];
  const tests = [...source.tests, ...dimensions.flatMap((dimension) => dimension.tests)];
  let rows = sql`SELECT ${listed(columns)} ${fromAndWhere({ ...source, tests })}`;

  const r = sql`r`;
  const [parent, values, measured] = [
    labelsOf(r, 'p', parentColumns),
    labelsOf(r, 'd', by),
    labelsOf(r, 'm', measures),
  ];
  if (repeats) {
    const distinct = listed([...labelsOf(r, 'k', row.model.key), ...parent, ...values, ...measured]);
    rows = sql`SELECT ${distinct} ${caption ? sql`, MIN(r.l0) AS l0` : empty} FROM (${rows}) r GROUP BY ${distinct}`;
  }

  const results = selecting(
    [
      ...parent,
      sql`COUNT(*)`,
      ...measures.map(({ fn, column }, index) => aggregateOf(fn, measured[index], column, syntax)),
    ],
    [
      ...parentColumns,
      aggregateType('count', undefined),
      ...measures.map(({ fn, column }) => aggregateType(fn, column)),
    ],
    syntax,
  );
  const shown = by.map(({ column, period }, index) => {
    const value = values[index] ?? FALSE;
    return period ? syntax.selectPeriod(value, period.unit) : syntax.select(value, column);
  });
  const label = by.find((dimension) => dimension.label)?.label;
  const outputs = listed([
    ...results.columns,
    ...labelled('d', shown),
    ...labelled('l', label ? [syntax.select(sql`MIN(r.l0)`, label)] : []),
  ]);
  const keys = [...parent, ...values];
  const rest = sql`FROM (${rows}) r ${keys.length > 0 ? sql`GROUP BY ${listed(keys)}` : empty}`;
  const order =
    top &&
    listed([
      ...(top.by === 'count' ? [sql`COUNT(*) DESC`] : []),
      ...values.map((value) => syntax.placeNulls(value, sql`ASC`, 'last')),
    ]);

  let select = sql`SELECT ${outputs} ${rest}`;
  if (top && family) {
    const numbered = sql`SELECT ${outputs}, ROW_NUMBER() OVER (PARTITION BY ${listed(parent)} ORDER BY ${order}) AS n ${rest}`;
    select = sql`SELECT * FROM (${numbered}) g WHERE n <= ${whole(top.take)} ORDER BY n`;
  } else if (top) select = sql`${select} ORDER BY ${order} LIMIT ${whole(top.take)}`;

  return {
    select: sql`${select} ${atMost(plan.source)}`,
    parse(result) {
      const parsed = results.parse(result);
      const owner = recordOf(parentColumns, parsed.splice(0, parentColumns.length));
      const [count, ...others] = parsed.map(toMillisecond);
      const own = by.map((dimension, index) => parseDimension(result[`d${index}`], dimension, syntax));
      // Related rows that have no value share a group, and no label would be true of it.
      return {
        parent: owner,
        item: {
          values: own,
          label: own.includes(null) ? null : label && parseValue(result.l0, label, syntax),
          count: Number(count),
          measured: others,
        },
      };
    },
  };
}

function parseDimension(selected: unknown, { column, period }: Dimension, syntax: SqlDialect): unknown {
  if (selected === null) return null;
  if (period) return periodText(String(selected), period.unit);
  // Prisma reads a 2 as true, but does not find it by that.
  if (column.type === 'Boolean' && Number(selected) !== 0 && Number(selected) !== 1)
    throw new Error(`The database holds ${selected} in the Boolean "${column.name}". Map it as an Int.`);
  const value = toMillisecond(parseValue(selected, column, syntax));
  refuseUnreadableTime(value, column);
  return value;
}
