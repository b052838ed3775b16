import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Aggregate, AggregateFunction } from '../../../core/condition/value.js';
import { canMeetAgain } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { isExact } from '../../../core/model/model.js';
import { firstOf } from '../../../support/lists.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { allTrue, labelled, labelsOf, listed, pairwiseEqual, tuple } from '../fragments.js';
import { hasLink, ownColumns, reach } from './paths.js';
import type { Row } from './statement.js';
import { Block } from './statement.js';

/** A `SELECT` over an aggregate's path, grouped by the rows that it starts from. */
export interface Grouped {
  /** Equal to `owner`'s `keys`. */
  readonly link: readonly Sql[];
  readonly keys: readonly Sql[];
  readonly value: Sql;
  /** From `FROM` to the end of `GROUP BY`. */
  readonly rest: Sql;
}

/** `value` is undefined for a count of rows. */
export function aggregateOf(
  fn: AggregateFunction,
  value: Sql | undefined,
  column: Column | undefined,
  syntax: SqlDialect,
): Sql {
  if (!value || !column) return sql`COUNT(*)`;
  const sum = column.type === 'Decimal' ? syntax.sumOfDecimals(value) : sql`SUM(${value})`;
  switch (fn) {
    case 'count':
      return sql`COUNT(${value})`;
    case 'sum':
      return sql`COALESCE(${isExact(column) ? sum : syntax.toDouble(sum)}, 0)`;
    case 'avg':
      // MySQL's own AVG keeps four decimals.
      return sql`(${syntax.toDouble(sum)} / COUNT(${value}))`;
    case 'min':
      return sql`MIN(${value})`;
    case 'max':
      return sql`MAX(${value})`;
  }
}

export function grouped({ fn, steps, column }: Aggregate, owner: Row): Grouped {
  const { statement, syntax } = owner;
  const own = ownColumns(firstOf(steps).relation, owner.model);
  const block = new Block(statement, !owner.few);
  const path = reach(steps, block);
  const tests = [...path.tests, ...hasLink(firstOf(steps).relation, path.link)];
  if (owner.few) {
    const few = new Block(statement).row(owner.model);
    tests.push(
      sql`${tuple(path.link)} IN (SELECT ${listed(few.columns(own))} FROM ${few.source} WHERE ${few.passes(owner.few)})`,
    );
  }

  let { link } = path;
  let value = column && path.end.column(column);
  let from = sql`${path.from} ${block.joins} WHERE ${allTrue(tests)}`;
  if (canMeetAgain(steps.map((step) => step.relation))) {
    const once = statement.alias();
    const columns = [
      ...labelled('k', link),
      ...labelled('e', path.end.columns(path.end.model.key)),
      ...labelled('v', value ? [value] : []),
    ];
    from = sql`(SELECT DISTINCT ${listed(columns)} FROM ${from}) ${once}`;
    link = labelsOf(once, 'k', link);
    value &&= sql`${once}.v0`;
  }
  return {
    link,
    keys: owner.columns(own),
    value: aggregateOf(fn, value, column, syntax),
    rest: sql`FROM ${from} GROUP BY ${listed(link)}`,
  };
}

/** An aggregate as a value of the row. One pass over its rows serves the whole statement. */
export function joinAggregate(aggregate: Aggregate, row: Row): Sql {
  const known = row.aggregates.get(aggregate);
  if (known) return known;
  const { link, keys, value, rest } = grouped(aggregate, row);
  const groups = row.statement.alias();
  const select = row.statement.standalone(sql`SELECT ${listed(labelled('k', link))}, ${value} AS v ${rest}`);
  row.block.join(sql`LEFT JOIN (${select}) ${groups} ON ${pairwiseEqual(labelsOf(groups, 'k', link), keys)}`);
  const joined =
    aggregate.fn === 'count' || aggregate.fn === 'sum' ? sql`COALESCE(${groups}.v, 0)` : sql`${groups}.v`;
  row.aggregates.set(aggregate, joined);
  row.groupKeys.set(aggregate, sql`${groups}.k0`);
  return joined;
}
