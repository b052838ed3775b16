import type { Column } from '../model/model.js';
import type { FullTextIndex } from './condition.js';
import { ALWAYS, type Comparison, type Condition, NEVER } from './condition.js';
import { and, not } from './logic.js';

export const EARLIEST_DATE: number = Date.parse('0001-01-01T00:00:00.000Z');
export const LATEST_DATE: number = Date.parse('9999-12-31T23:59:59.999Z');

export function isNull(column: Column): Condition {
  return column.nullable ? { kind: 'null', column } : NEVER;
}

export function hasValue(column: Column): Condition {
  return not(isNull(column));
}

export function compare(column: Column, comparison: Comparison, value: unknown): Condition {
  if (value instanceof Date) {
    // The databases disagree about years without four digits, so these are settled here.
    if (value.getTime() > LATEST_DATE) return comparison.startsWith('lt') ? hasValue(column) : NEVER;
    if (value.getTime() < EARLIEST_DATE) return comparison.startsWith('gt') ? hasValue(column) : NEVER;
  }
  return { kind: 'compare', column, comparison, value };
}

export function within(column: Column, range: { gte: Date; lt: Date }): Condition {
  return and([compare(column, 'gte', range.gte), compare(column, 'lt', range.lt)]);
}

export function isIn(column: Column, values: readonly unknown[]): Condition {
  if (values.length === 0) return NEVER;
  return values.length === 1 ? compare(column, 'equals', values[0]) : { kind: 'in', column, values };
}

export function matches(column: Column, pieces: readonly string[], caseSensitive: boolean): Condition {
  return { kind: 'pattern', column, pieces, caseSensitive };
}

export function fullText(columns: readonly Column[], query: string, index?: FullTextIndex): Condition {
  return { kind: 'fullText', columns, query, index };
}

export function has(column: Column, quantifier: 'some' | 'every', values: readonly unknown[]): Condition {
  if (values.length === 0) return quantifier === 'every' ? ALWAYS : NEVER;
  return { kind: 'has', column, quantifier, values };
}

export function isEmpty(column: Column): Condition {
  return { kind: 'empty', column };
}
