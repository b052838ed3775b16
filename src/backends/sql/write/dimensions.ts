import type { Sql } from '@prisma/client-runtime-utils';
import { sql } from '@prisma/client-runtime-utils';
import { isFineTimeOfDay } from '../../../core/model/model.js';
import type { Offset, Periods } from '../../../core/operand/periods.js';
import { firstOf } from '../../../support/lists.js';
import type { Dimension } from '../../backend.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { whole } from '../fragments.js';
import type { StepPlan } from '../plan/plan.js';
import { follow, joinSteps, keysFor } from './paths.js';
import type { Row } from './statement.js';
import { writeValue, writeValueAt } from './values.js';

export interface WrittenDimension {
  readonly value: Sql;
  readonly caption: Sql | undefined;
  readonly tests: readonly Sql[];
}

export function writeDimension(
  dimension: Dimension,
  spread: readonly StepPlan[] | undefined,
  row: Row,
): WrittenDimension {
  const { steps, column, label: caption, period } = dimension;
  const { row: end, tests } = spread
    ? joinSteps(spread, keysFor(spread, row), row.block)
    : { row: follow(row, steps), tests: [] };
  let value = spread ? writeValue(column, end) : writeValueAt(dimension, row);
  if (column.isList) {
    const members = row.statement.alias();
    row.block.join(sql`CROSS JOIN LATERAL (SELECT DISTINCT unnest(${value}) AS v) ${members}`);
    value = sql`${members}.v`;
  } else if (isFineTimeOfDay(column)) value = row.syntax.toMillisecond(value);
  return {
    value: period ? writePeriod(value, period, row.syntax) : value,
    caption: caption && end.column(caption),
    tests,
  };
}

/** The databases know different time zones, or none, so the zone's offsets are spelled out. */
function writePeriod(time: Sql, { unit, offsets }: Periods, syntax: SqlDialect): Sql {
  const offsetAmong = (some: readonly Offset[]): Sql => {
    if (some.length === 1) return whole(firstOf(some).seconds);
    const [earlier, later] = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
    return sql`CASE WHEN ${syntax.epochSeconds(time)} < ${whole(firstOf(later).from)} THEN ${offsetAmong(earlier)} ELSE ${offsetAmong(later)} END`;
  };
  const isShifted = offsets.length > 0;
  return syntax.period(isShifted ? syntax.addSeconds(time, offsetAmong(offsets)) : time, unit, isShifted);
}
