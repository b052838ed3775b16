import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Aggregate, AggregateFunction, Value } from '../../../core/condition/value.js';
import { canMeetAgain } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { labelled, labelsOf, listed, pairwiseEqual } from '../fragments.js';
import type { AggregatePlan } from '../plan/plan.js';
import { fromAndWhere, hasLink, keysFor, planned, writeOwnedPath, writePathFrom } from './paths.js';
import type { Row, Statement } from './statement.js';

/** A `SELECT` over an aggregate's path. */
export interface Measured {
  /** The key of the rows that it starts from. Empty where it is about one row. */
  readonly link: readonly Sql[];
  readonly value: Sql;
  /** From `FROM` to the end of any `GROUP BY`. */
  readonly rest: Sql;
}

/** `value` is undefined for a count of rows. */
export function aggregateOf(
  fn: AggregateFunction,
  value: Sql | undefined,
  column: Value | undefined,
  syntax: SqlDialect,
): Sql {
  if (!value || !column) return sql`COUNT(*)`;
  const added: Column = isSumOfInts(column) ? { ...column, type: 'Int' } : column;
  switch (fn) {
    case 'count':
      return sql`COUNT(${value})`;
    case 'sum':
      return sql`COALESCE(${syntax.numbers.sum(value, added)}, 0)`;
    case 'avg':
      return syntax.numbers.mean(value, added);
    case 'min':
      return sql`MIN(${value})`;
    case 'max':
      return sql`MAX(${value})`;
  }
}

/** Such a sum is a Float only for its size. Whole numbers add exactly as they are. */
function isSumOfInts({ derivation }: Value): boolean {
  return derivation?.kind === 'aggregate' && derivation.fn === 'sum' && derivation.column?.type === 'Int';
}

function ofPath(
  fn: AggregateFunction,
  value: Sql | undefined,
  column: Value | undefined,
  syntax: SqlDialect,
): Sql {
  return fn === 'count' && value ? sql`COUNT(DISTINCT ${value})` : aggregateOf(fn, value, column, syntax);
}

/** An exact sum of floats names its value many times, so an expression is given a name where the database can. */
function measuredValue(column: Value, row: Row): Sql {
  const value = row.value(column);
  if (!column.derivation || column.type !== 'Float' || row.statement.target.dialect.seeksEachBy !== 'lateral')
    return value;
  const alias = row.statement.alias();
  row.block.join(sql`CROSS JOIN LATERAL (SELECT ${value} AS v ${row.syntax.fence}) ${alias}`);
  return sql`${alias}.v`;
}

/** The aggregate of one outer row. */
export function measureOne({ aggregate: { fn, column }, path }: AggregatePlan, owner: Row): Measured {
  const origin = writePathFrom(path, owner);
  const value = ofPath(fn, column && measuredValue(column, origin.row), column, owner.syntax);
  return {
    link: [],
    value,
    rest: fromAndWhere(origin),
  };
}

/** The aggregates of all the rows that the path starts from. */
export function measureAll(
  { aggregate: { fn, column }, path }: AggregatePlan,
  statement: Statement,
): Measured {
  const origin = writeOwnedPath(path, statement);
  const { row: end } = origin;
  let { link } = origin;
  let value = column && measuredValue(column, end);
  let rows = fromAndWhere(origin, ...hasLink(path, link));
  if (canMeetAgain(path.steps.map((step) => step.relation))) {
    const once = statement.alias();
    const columns = [
      ...labelled('k', link),
      ...labelled('e', end.columns(end.model.key)),
      ...labelled('v', value ? [value] : []),
    ];
    rows = sql`FROM (SELECT DISTINCT ${listed(columns)} ${rows}) ${once}`;
    link = labelsOf(once, 'k', link);
    value &&= sql`${once}.v0`;
  }
  return {
    link,
    value: ofPath(fn, value, column, end.syntax),
    rest: sql`${rows} GROUP BY ${listed(link)}`,
  };
}

/** An aggregate as a value of the row. */
export function writeAggregate(aggregate: Aggregate, row: Row): Sql {
  const known = row.aggregates.get(aggregate);
  if (known) return known;
  const plan = planned(row.plan.aggregates.get(aggregate));
  const value = plan.shape === 'perRow' ? subquery(measureOne(plan, row)) : joinGroups(plan, row);
  row.aggregates.set(aggregate, value);
  return value;
}

function subquery({ value, rest }: Measured): Sql {
  return sql`(SELECT ${value} ${rest})`;
}

/** Each group's key as `k0`, `k1` and so on, and its value as `v`. */
export function selectGroups(plan: AggregatePlan, statement: Statement): Sql {
  const { link, value, rest } = measureAll(plan, statement);
  return sql`SELECT ${listed(labelled('k', link))}, ${value} AS v ${rest}`;
}

function joinGroups(plan: AggregatePlan, row: Row): Sql {
  const { statement } = row;
  const groups = statement.alias();
  const select = statement.standalone(selectGroups(plan, statement));
  const keys = keysFor(plan.path.steps, row);
  const on = pairwiseEqual(labelsOf(groups, 'k', keys), keys);
  row.block.join(sql`LEFT JOIN (${select}) ${groups} ON ${on}`);
  row.groupKeys.set(plan.aggregate, sql`${groups}.k0`);
  const { fn } = plan.aggregate;
  return fn === 'count' || fn === 'sum' ? sql`COALESCE(${groups}.v, 0)` : sql`${groups}.v`;
}
