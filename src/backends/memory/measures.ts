import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import { isExact } from '../../core/model/model.js';
import type { Group, Measure } from '../backend.js';
import { comparerOf } from './values.js';

/** Enough for any sum of the widest decimal columns. */
const Exact = Decimal.clone({ precision: 100 });

/** A number, or the digits of a sum that a number might round. */
export function sumOf(values: readonly unknown[], column: Column): number | string {
  if (column.type === 'Int') return values.reduce((sum: number, value) => sum + Number(value), 0);
  const sum = exactSum(values);
  return isExact(column) ? sum.toFixed() : sum.toNumber();
}

/** Each float counts as the shortest decimal that stands for it, as in the databases. */
export function exactSum(values: readonly unknown[]): Decimal {
  return values.reduce((sum: Decimal, value) => sum.plus(String(value ?? 0)), new Exact(0));
}

export function extremeOf(
  fn: 'min' | 'max',
  values: readonly unknown[],
  column: Column,
  dialect: Dialect,
): unknown {
  const compare = comparerOf(column, dialect);
  const sign = fn === 'min' ? -1 : 1;
  return values.reduce(
    (best, value) => (value !== null && (best === null || compare(value, best) * sign > 0) ? value : best),
    null,
  );
}

/** The group that the rows of all these make together. */
export function mergeGroups(groups: readonly Group[], measures: readonly Measure[], dialect: Dialect): Group {
  const measured = measures.map(({ fn, column }, index) => {
    const values = groups.map((group) => group.measured[index]);
    if (fn === 'count') return values.reduce((sum: number, count) => sum + Number(count), 0);
    return fn === 'sum' ? sumOf(values, column) : extremeOf(fn, values, column, dialect);
  });
  return {
    values: groups[0]?.values ?? [],
    count: groups.reduce((sum, group) => sum + group.count, 0),
    measured,
  };
}

export function meanOf(sum: unknown, count: number): number | null {
  return count > 0 ? exactSum([sum]).dividedBy(count).toNumber() : null;
}
