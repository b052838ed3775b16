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
  const below = roundedDown(column, value);
  if (below === undefined) return { kind: 'compare', column, comparison, value };
  return comparison === 'equals' ? NEVER : compare(column, comparison.startsWith('lt') ? 'lte' : 'gt', below);
}

/** For a number with more decimals than the column has, the nearest below it that the column could hold. */
function roundedDown({ roundsTo }: Column, value: unknown): string | undefined {
  if (roundsTo === undefined) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^(-?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(String(value)) ?? [];
  const excess = fraction.length - Number(exponent) - roundsTo;
  if (excess <= 0) return undefined;
  const [digits, unit] = [BigInt(whole + fraction), 10n ** BigInt(excess)];
  if (digits % unit === 0n) return undefined;
  const kept = String(digits / unit + (sign ? 1n : 0n)).padStart(roundsTo + 1, '0');
  return `${sign}${kept.slice(0, -roundsTo)}.${kept.slice(-roundsTo)}`;
}

export function within(column: Column, range: { gte: Date; lt: Date }): Condition {
  return and([compare(column, 'gte', range.gte), compare(column, 'lt', range.lt)]);
}

export function isIn(column: Column, given: readonly unknown[]): Condition {
  const values = column.roundsTo === undefined ? given : given.filter((value) => !roundedDown(column, value));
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
