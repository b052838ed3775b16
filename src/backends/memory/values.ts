import { Decimal } from '@prisma/client/runtime/index-browser';
import { lowerAscii } from '../../core/condition/folding.js';
import type { Value } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import type { Direction } from '../../core/order/directions.js';
import { rankingOf } from '../../core/order/keyset.js';
import { toLatin1 } from '../../support/base64.js';
import { cast } from '../../support/cast.js';
import { entryOf, isObject } from '../../support/records.js';

export type Compare = (a: unknown, b: unknown) => number;

/** A property that must be there. Reading a missing one as NULL could let a hidden row through. */
export function property(row: unknown, name: string): unknown {
  const value = entryOf(row, name);
  if (value === undefined) throw new Error(`An object lacks "${name}", which the filter or sort needs.`);
  return value;
}

export function valueIn(row: unknown, { name, jsonPath = [] }: Column): unknown {
  const step = (value: unknown, key: string | number): unknown =>
    isObject(value) && Object.hasOwn(value, key) ? (value[key] ?? null) : null;
  return jsonPath.reduce(step, property(row, name));
}

/** Orders two values of a column, neither of them null. NaN where they are of different JSON types. */
export function comparerOf(column: Value, dialect: Dialect): Compare {
  if (column.derivation?.kind === 'lowercase') {
    const fold = caseFolder(dialect);
    return (a, b) => naturally(fold(String(a)), fold(String(b)));
  }
  const ranking = rankingOf(column, dialect);
  if (column.jsonPath) return (a, b) => (typeof a === typeof b ? naturally(a, b) : Number.NaN);
  if (ranking) return (a, b) => ranking.indexOf(a) - ranking.indexOf(b);
  switch (column.type) {
    case 'Decimal':
      return (a, b) => new Decimal(String(a)).comparedTo(String(b));
    case 'BigInt':
      return (a, b) => naturally(BigInt(String(a)), BigInt(String(b)));
    case 'DateTime':
      return (a, b) => timeOf(a) - timeOf(b);
    case 'Bytes':
      return (a, b) => naturally(latin1(a), latin1(b));
    default:
      return naturally;
  }
}

/** Turns a comparer in a direction, and lets it take NULLs. They come last unless they are to be first. */
export function directed(compare: Compare, direction?: Pick<Direction, 'descending' | 'nulls'>): Compare {
  return (a, b) => {
    if (a === null || b === null)
      return (Number(a === null) - Number(b === null)) * (direction?.nulls === 'first' ? -1 : 1);
    return direction?.descending ? compare(b, a) : compare(a, b);
  };
}

function naturally(a: unknown, b: unknown): number {
  return a === b ? 0 : cast<number>(a) < cast<number>(b) ? -1 : 1;
}

function timeOf(value: unknown): number {
  const time =
    value instanceof Date ? value.getTime() : typeof value === 'number' ? value : Date.parse(String(value));
  if (Number.isNaN(time)) throw new Error(`An object holds ${String(value)} where a date belongs.`);
  return time;
}

function latin1(bytes: unknown): string {
  return bytes instanceof Uint8Array ? toLatin1(bytes) : '';
}

export function caseFolder({ foldsOnlyAscii }: Dialect): (text: string) => string {
  return foldsOnlyAscii ? lowerAscii : (text) => text.toLowerCase();
}
