import { entryOf, isList, isRecord } from '../../support/records.js';
import type { Column } from '../model/model.js';
import { isFineTimeOfDay } from '../model/model.js';
import type { Condition } from './condition.js';
import { NEVER } from './condition.js';
import { and, or } from './logic.js';
import { compare, isIn, within } from './tests.js';
import { inMillisecond } from './times-of-day.js';

/** The rows whose `columns` hold one of these tuples. As in a join, a NULL matches nothing. */
export function matchingAny(columns: readonly Column[], tuples: readonly (readonly unknown[])[]): Condition {
  const complete = tuples.filter((tuple) => !tuple.includes(null));
  const [only] = columns;
  if (only && columns.length === 1 && only.type !== 'DateTime')
    return isIn(
      only,
      complete.map(([value]) => value),
    );
  return or(complete.map((tuple) => and(columns.map((column, index) => sameKey(column, tuple[index])))));
}

/** A date that nothing declares may have microseconds, or no time at all. */
function sameKey(column: Column, value: unknown): Condition {
  if (value instanceof Date && isFineTimeOfDay(column)) return inMillisecond(column, value);
  const isUndeclared = value instanceof Date && !column.native;
  return or([
    sameValue(column, value),
    isUndeclared ? sameValue({ ...column, native: 'timestamp(6)' }, value) : NEVER,
  ]);
}

/** Equality with a value that Prisma read, and so cut to milliseconds. */
export function sameValue(column: Column, value: unknown): Condition {
  return value instanceof Date && column.native === 'timestamp(6)'
    ? within(column, { gte: value, lt: nextMillisecond(value) })
    : compare(column, 'equals', value);
}

export function nextMillisecond(date: Date): Date {
  return new Date(date.getTime() + 1);
}

/** Prisma would read a missing key as no condition, and return every row. */
export function tupleOf(row: unknown, columns: readonly Column[]): unknown[] {
  return columns.map(({ name }) => {
    const value = entryOf(row, name);
    if (value === undefined) throw new Error(`A row lacks its key column "${name}".`);
    return value;
  });
}

/** Equal for two rows whose `columns` are. An app's own row may hold a number where Prisma gives a BigInt. */
export function identityOf(row: unknown, columns: readonly Column[]): string {
  return identityOfTuple(tupleOf(row, columns));
}

export function identityOfTuple(tuple: readonly unknown[]): string {
  // The usual key, spelled as below.
  if (tuple.length === 1 && typeof tuple[0] === 'number') return `["${tuple[0]}"]`;
  const texts = tuple.map((value) => (value === null ? null : textOf(value)));
  return JSON.stringify(texts);
}

function textOf(value: unknown): string {
  if (value instanceof Date) return String(value.getTime());
  return isRecord(value) || isList(value) ? JSON.stringify(value) : String(value);
}
