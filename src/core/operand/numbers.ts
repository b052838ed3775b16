import { isObject } from '../../support/records.js';
import { Invalid, type ValueType } from './operand.js';

const INTEGER = /^[+-]?\d{1,19}$/;
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
// The digits and exponents that every database's widest decimal holds.
const DECIMAL = /^[+-]?(?:\d{1,35}(?:\.\d{0,30})?|\.\d{1,30})(?:e[+-]?[0-2]?\d)?$/i;
const AS_STRING = 'Send a number this long as a string.';

/** A spreadsheet writes 1000 as `1000.0`. */
function wholeDigitsOf(text: string): string {
  const trimmed = text.trim();
  return trimmed.includes('.') ? trimmed.replace(/(?<=\d)\.0+$/, '') : trimmed;
}

function numberIn(text: string, pattern: RegExp): unknown {
  return pattern.test(text) ? Number(text) : text;
}

function integerType(bits: number): ValueType<number> {
  const [minimum, maximum] = [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];
  return {
    kind: 'value',
    name: 'Int',
    carrier: 'Int',
    expected: `a whole number from ${minimum} to ${maximum}`,
    jsonSchema: { type: 'integer', minimum, maximum },
    fromText: (text) => numberIn(wholeDigitsOf(text), INTEGER),
    parse: (input) =>
      typeof input === 'number' && Number.isInteger(input) && input >= minimum && input <= maximum
        ? input
        : new Invalid(),
  };
}

export const int: ValueType<number> = integerType(32);
export const smallInt: ValueType<number> = integerType(16);

/** MySQL would read 1 to 99 as years of two digits. It leaves 100 alone, which is as far below every year. */
export const year: ValueType<number> = {
  ...int,
  parse(input, reader) {
    const value = int.parse(input, reader);
    return typeof value === 'number' && value > 0 ? Math.max(value, 100) : value;
  },
};

export const float: ValueType<number> = {
  kind: 'value',
  name: 'Float',
  carrier: 'Float',
  expected: 'a number',
  jsonSchema: { type: 'number' },
  fromText: (text) => numberIn(text.trim(), FLOAT),
  parse: (input) => (typeof input === 'number' && Number.isFinite(input) ? input : new Invalid()),
};

function wasRounded(input: unknown): boolean {
  return typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER;
}

function digitsOf(input: unknown): string {
  const isDecimalObject = isObject(input) && typeof input.toFixed === 'function';
  return isDecimalObject || ['string', 'number', 'bigint'].includes(typeof input) ? String(input).trim() : '';
}

export const bigInt: ValueType<bigint> = {
  kind: 'value',
  name: 'BigInt',
  carrier: 'BigInt',
  expected: 'a whole number that fits in 64 bits',
  jsonSchema: { type: ['string', 'integer'], format: 'int64' },
  fromText: wholeDigitsOf,
  parse(input) {
    if (wasRounded(input)) return new Invalid(AS_STRING);
    const digits = digitsOf(input);
    if (!INTEGER.test(digits)) return new Invalid();
    const value = BigInt(digits);
    return BigInt.asIntN(64, value) === value ? value : new Invalid();
  },
};

/** A sum may outgrow its column. */
export const wideBigInt: ValueType<bigint> = {
  ...bigInt,
  parse(input, reader) {
    const digits = digitsOf(input);
    return !wasRounded(input) && /^[+-]?\d{1,35}$/.test(digits)
      ? BigInt(digits)
      : bigInt.parse(input, reader);
  },
};

/** Prisma prints a decimal of over 20 whole digits with an exponent, and callers send that back. */
function withoutExponent(text: string): string {
  const [, first, rest = '', exponent] = /^(-?\d)(?:\.(\d+))?e\+(\d\d)$/.exec(text) ?? [];
  const places = Number(exponent);
  return first ? `${first}${rest.slice(0, places).padEnd(places, '0')}.${rest.slice(places)}` : text;
}

export const decimal: ValueType<string> = {
  kind: 'value',
  name: 'Decimal',
  carrier: 'Decimal',
  expected: 'a decimal number such as 9.99, with at most 35 digits before the point and 30 after',
  jsonSchema: { type: ['string', 'number'], format: 'decimal' },
  fromText: (text) => text.trim(),
  parse(input) {
    if (wasRounded(input)) return new Invalid(AS_STRING);
    const given = digitsOf(input);
    const digits = DECIMAL.test(given) ? given : withoutExponent(given);
    return DECIMAL.test(digits) ? digits.replace(/^\+|\.(?!\d)/g, '') : new Invalid();
  },
};

/** GraphQL's Int ends at 2^31, so these travel as BigInts do. */
function unsignedType<Value>(
  name: string,
  bits: number,
  convert: (value: bigint) => Value,
): ValueType<Value> {
  const maximum = 2n ** BigInt(bits) - 1n;
  return {
    ...bigInt,
    name,
    expected: `a whole number from 0 to ${maximum}`,
    jsonSchema: { type: ['string', 'integer'], minimum: 0, ...(bits === 32 && { maximum: Number(maximum) }) },
    parse(input) {
      if (wasRounded(input)) return new Invalid(AS_STRING);
      const digits = digitsOf(input);
      return /^\+?\d{1,20}$/.test(digits) && BigInt(digits) <= maximum
        ? convert(BigInt(digits))
        : new Invalid();
    },
  };
}

export const unsignedInt: ValueType<number> = unsignedType('UnsignedInt', 32, Number);
export const unsignedBigInt: ValueType<bigint> = unsignedType('UnsignedBigInt', 64, BigInt);

function significantDigits(number: string): string {
  return number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}

/** For a database that stores decimals as floats, and would round an operand with more digits. */
export const floatDecimal: ValueType<string> = {
  ...decimal,
  parse(input, reader) {
    const value = decimal.parse(input, reader);
    if (value instanceof Invalid) return value;
    const survives = significantDigits(value) === significantDigits(String(Number(value)));
    return survives ? value : new Invalid('This database keeps only 15 significant digits.');
  },
};
