import { Decimal } from '@prisma/client/runtime/index-browser';
import { identityOf } from '../../core/condition/keys.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column, Model } from '../../core/model/model.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, keyed, mergeDeep, nest } from '../../support/records.js';
import type { Group, Grouping, Measure, Top } from '../backend.js';
import { LARGEST_FIRST } from '../backend.js';
import type { Database } from '../client/database.js';
import { requireDelegate } from '../client/database.js';
import { extremeOf, sumOf } from '../memory/measures.js';
import type { WhereTarget } from './to-where.js';

/** Groups by a foreign key, if one is given, and by the dimensions. Each group comes with Prisma's row for it. */
export async function groupByColumns(
  grouping: Grouping,
  foreignKey: readonly Column[],
  where: UnknownRecord,
  target: WhereTarget,
  database: Database,
): Promise<[UnknownRecord, Group][]> {
  const { by, measures, top } = grouping;
  const delegate = requireDelegate(database, target.model);
  const keys = [...foreignKey, ...by.map(({ column }) => column)];
  // SQLite would add decimals as floats, and its drivers cut them all to integers if the first group's is one.
  const inexact = measures.filter(
    ({ column }) => column.type === 'Decimal' && target.dialect.decimals === 'float',
  );
  const args = measures
    .filter((measure) => !inexact.includes(measure))
    .map(({ fn, column }) => nest([`_${fn}`, column.name], true))
    .reduce(mergeDeep, { _count: { _all: true } });

  const rows =
    keys.length > 0
      ? await delegate.groupBy({
          ...args,
          where,
          by: namesOf(keys),
          ...(top && { orderBy: orderOf(grouping, target.model) }),
          ...(top && foreignKey.length === 0 && { take: top.take }),
        })
      : [await delegate.aggregate({ ...args, where })];

  const tallies = new Map<string, ReadonlyMap<string, readonly UnknownRecord[]>>();
  for (const { column } of inexact) {
    if (tallies.has(column.name)) continue;
    const counted = await delegate.groupBy({ where, by: namesOf([...keys, column]), _count: { _all: true } });
    tallies.set(
      column.name,
      groupBy(counted, (row) => [identityOf(row, keys)]),
    );
  }

  return rows.map((row) => {
    const measured = measures.map((measure) =>
      inexact.includes(measure)
        ? measureCounted(
            measure,
            tallies.get(measure.column.name)?.get(identityOf(row, keys)) ?? [],
            target.dialect,
          )
        : aggregated(row, `_${measure.fn}`, measure.column.name),
    );
    return [row, { values: by.map(({ column }) => row[column.name]), count: countIn(row), measured }];
  });
}

/** From how many rows have each value of a decimal column. */
function measureCounted(
  { fn, column }: Measure,
  counted: readonly UnknownRecord[],
  dialect: Dialect,
): unknown {
  const present = counted.filter((row) => row[column.name] !== null);
  if (fn === 'count') return present.reduce((sum, row) => sum + countIn(row), 0);
  if (fn === 'sum')
    return sumOf(
      present.map((row) => new Decimal(String(row[column.name])).times(countIn(row))),
      column,
    );
  return extremeOf(
    fn,
    present.map((row) => row[column.name]),
    column,
    dialect,
  );
}

function namesOf(columns: readonly Column[]): string[] {
  return [...new Set(columns.map(({ name }) => name))];
}

function orderOf({ by, top }: Grouping, { key }: Model): UnknownRecord[] {
  const byValue = by.map(({ column }) =>
    keyed(column.name, column.nullable ? { sort: 'asc', nulls: 'last' } : 'asc'),
  );
  return top?.order === LARGEST_FIRST ? [{ _count: keyed(firstOf(key).name, 'desc') }, ...byValue] : byValue;
}

function countIn(row: UnknownRecord): number {
  return Number(aggregated(row, '_count', '_all'));
}

export function aggregated(row: UnknownRecord, key: string, name: string): unknown {
  const outer = row[key];
  return isObject(outer) ? outer[name] : undefined;
}

/** Whether `groupBy` can find these groups without reading all of them. */
export function canGroupTop({ order, countsGroups }: Top): boolean {
  return !countsGroups && (order === LARGEST_FIRST || order.length === 0);
}
