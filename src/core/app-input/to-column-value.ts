import { Decimal } from '@prisma/client/runtime/index-browser';
import { fromBase64 } from '../../support/base64.js';
import { quote } from '../../support/names.js';
import { isObject, isRecord, type UnknownRecord } from '../../support/records.js';
import type { Dialect } from '../model/dialects.js';
import type { Column } from '../model/model.js';
import { DAY } from '../operand/relative-dates.js';

interface Reader {
  readonly expected: string;
  /** Undefined for a value that does not fit. */
  readonly read: (given: unknown, column: Column, dialect: Dialect) => unknown;
}

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(e[+-]?\d+)?$/i;
const BASE64 = /^([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i;
const INSTANT = /^(\d{4}-\d\d-\d\d)[t ]((?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d))$/i;

/** What Prisma takes for each type, as the value that it would send to the database. */
const READERS: Readonly<Record<Exclude<Column['type'], 'Json'>, Reader>> = {
  String: { expected: 'a string', read: (given) => (typeof given === 'string' ? given : undefined) },
  Boolean: { expected: 'true or false', read: (given) => (typeof given === 'boolean' ? given : undefined) },
  Int: {
    expected: 'a number within 64 bits',
    read(given) {
      const number = toNumber(given);
      // Adding 0 turns -0 into 0.
      return Math.abs(number) < 2 ** 63 ? Math.trunc(number) + 0 : undefined;
    },
  },
  Float: {
    expected: 'a finite number',
    read(given, _, { hasInfinity }) {
      const number = toNumber(given);
      return Number.isFinite(number) || (hasInfinity && !Number.isNaN(number)) ? number : undefined;
    },
  },
  BigInt: {
    expected: 'a whole number within 64 bits',
    read(given) {
      if (typeof given === 'bigint') return given;
      if (typeof given === 'number')
        return Number.isInteger(given) && Math.abs(given) <= 2 ** 64 ? given : undefined;
      const whole = typeof given === 'string' && INTEGER.test(given) ? BigInt(given) : undefined;
      return whole !== undefined && BigInt.asIntN(64, whole) === whole ? whole : undefined;
    },
  },
  Decimal: {
    expected: 'a finite decimal number',
    read(given) {
      if (typeof given === 'string') return DECIMAL.test(given) ? given.replaceAll('_', '') : undefined;
      if (!Number.isFinite(toNumber(given))) return undefined;
      return isDecimal(given) && isRecord(given) ? new Decimal(given.toFixed()) : given;
    },
  },
  DateTime: {
    expected: 'a Date, or a text such as "2024-03-05T10:00:00Z"',
    read(given, { native }) {
      const date = typeof given === 'string' ? parseInstant(given) : given;
      if (!isDate(date) || Number.isNaN(date.getTime())) return undefined;
      const timeOfDay = ((date.getTime() % DAY) + DAY) % DAY;
      if (native === 'time') return new Date(timeOfDay);
      return native === 'date' ? new Date(date.getTime() - timeOfDay) : date;
    },
  },
  Bytes: {
    expected: 'a Uint8Array, or a text in base64',
    read(given) {
      if (typeof given === 'string') return BASE64.test(given) ? fromBase64(given) : undefined;
      return ArrayBuffer.isView(given)
        ? new Uint8Array(given.buffer, given.byteOffset, given.byteLength)
        : undefined;
    },
  },
  Enum: {
    expected: 'a value of its enum',
    read(given, column) {
      const values = column.enum?.values ?? [];
      return typeof given === 'string' && (values.length === 0 || values.includes(given)) ? given : undefined;
    },
  },
};

/**
 * A value of an app's `where`, for a column or for a member of a list column. SQL would coerce one of
 * another type: on MySQL, every text equals 0.
 */
export function toColumnValue(given: unknown, column: Column, dialect: Dialect): unknown {
  const { read, expected } = READERS[column.type === 'Json' ? 'String' : column.type];
  const value = read(given, column, dialect) ?? read(serialized(given), column, dialect);
  if (value !== undefined) return value;
  throw mismatch(column.enum?.values.length ? `one of ${column.enum.values.join(', ')}` : expected, given);
}

export function mismatch(expected: string, given: unknown): Error {
  return new Error(`Expected ${expected}, but got ${describe(given)}.`);
}

/** Whether an object literal is one value, and not a filter. */
export function standsForValue(record: UnknownRecord): boolean {
  return typeof record.toJSON === 'function' || isDecimal(record);
}

function describe(given: unknown): string {
  if (typeof given === 'bigint') return `${given}n`;
  if (isDate(given)) return Number.isNaN(given.getTime()) ? 'an invalid Date' : 'a Date';
  return isDecimal(given) ? `the Decimal ${given.toFixed()}` : quote(given);
}

/** Prisma takes what a class of the app's, such as an id or another library's date, gives as its JSON. */
function serialized(given: unknown): unknown {
  const isKnown = isDate(given) || isDecimal(given);
  return !isKnown && isObject(given) && typeof given.toJSON === 'function' ? given.toJSON() : undefined;
}

function toNumber(given: unknown): number {
  return typeof given === 'number' ? given : isDecimal(given) ? Number(given.toFixed()) : Number.NaN;
}

/** By shape, as Prisma tells one. */
function isDecimal(given: unknown): given is { readonly toFixed: () => string } {
  return isObject(given) && typeof given.toFixed === 'function' && 'd' in given && 'e' in given;
}

function isDate(given: unknown): given is Date {
  return given instanceof Date || Object.prototype.toString.call(given) === '[object Date]';
}

function parseInstant(text: string): Date | undefined {
  const [, day, time] = INSTANT.exec(text) ?? [];
  // `Date` would read February 30 as a day in March.
  const exists = day && new Date(day).getUTCDate() === Number(day.slice(-2));
  return exists ? new Date(`${day}T${time}`.toUpperCase()) : undefined;
}
