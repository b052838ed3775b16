import type { Sql } from '@prisma/client-runtime-utils';
import { join, raw, sql } from '@prisma/client-runtime-utils';
import type { Column } from '../../../core/model/model.js';

/** How a database adds numbers, so that a result depends on neither their order nor the session. */
export interface NumberSql {
  /** NULL over no values. It is exact for BigInts and Decimals. */
  readonly sum: (value: Sql, column: Column) => Sql;
  /** The nearest double to the exact mean. */
  readonly mean: (value: Sql, column: Column) => Sql;
  readonly toDouble: (number: Sql) => Sql;
}

/**
 * The shortest decimal that stands for a float, as JavaScript would print it. A plain cast keeps 15 digits, or 6,
 * and a text depends on `extra_float_digits`.
 */
export function shortestDecimal(float: Sql): Sql {
  const shortest = (type: Sql, digits: number, most: number): Sql => {
    const own = sql`${float}::${type}`;
    const withDigits = (count: number): Sql =>
      sql`to_char(${float}::float8, '9.${raw('9'.repeat(count - 1))}EEEE')::numeric`;
    const tries = Array.from({ length: most - digits - 1 }, (_, index) => withDigits(digits + 1 + index));
    // At the edge of a double's range, a number that was rounded up could not be cast back.
    const edge = raw(most === 17 ? '1.797693134862e308' : '1e39');
    const cases = [sql`${own}::numeric`, ...tries].map(
      (decimal) => sql`WHEN ${decimal}::${type} = ${own} THEN ${decimal}`,
    );
    return sql`CASE WHEN abs(${own}) > ${edge} AND abs(${own}) < 'Infinity' THEN ${withDigits(most)} ${join(cases, ' ')} ELSE ${withDigits(most)} END`;
  };
  return sql`(CASE WHEN pg_typeof(${float}) = 'real'::regtype THEN ${shortest(sql`real`, 6, 9)} ELSE ${shortest(sql`float8`, 15, 17)} END)`;
}

/** A double as a text that loses nothing. */
export function allDigits(double: Sql): Sql {
  return sql`CASE WHEN abs(${double}) < 'Infinity' THEN to_char(${double}, '9.9999999999999999EEEE') ELSE ${double}::text END`;
}

const toFloat8 = (number: Sql): Sql => sql`CAST(${number} AS double precision)`;
// An `oid` cannot be added as it is.
const sumOfInts = (value: Sql, { native }: Column): Sql =>
  toFloat8(sql`SUM(${native === 'unsigned' ? sql`${value}::bigint` : value})`);
const numericSum = (value: Sql, { type }: Column): Sql =>
  sql`SUM(${type === 'Float' ? shortestDecimal(value) : sql`${value}::numeric`})`;

export const postgresqlNumbers: NumberSql = {
  sum(value, column) {
    if (column.type === 'Int') return sumOfInts(value, column);
    if (column.type === 'BigInt') return sql`SUM(${value})`;
    return column.type === 'Float' ? toFloat8(numericSum(value, column)) : numericSum(value, column);
  },
  // A quotient has at least as many decimals as the dividend.
  mean: (value, column) =>
    column.type === 'Int'
      ? sql`(${sumOfInts(value, column)} / COUNT(${value}))`
      : toFloat8(sql`${numericSum(value, column)} * 1.000000000000000000000000 / COUNT(${value})`),
  toDouble: toFloat8,
};

const toDouble = (number: Sql): Sql => sql`CAST(${number} AS DOUBLE)`;

/** Floats are added as decimals, where a decimal holds them all. */
function ofFloats(value: Sql, finish: (sum: Sql) => Sql): Sql {
  const fits = sql`MAX(ABS(${value})) < 1e24 AND COALESCE(MIN(NULLIF(ABS(${value}), 0)), 1) > 1e-13`;
  const exact = sql`SUM(CAST(LEAST(GREATEST(${value}, -1e24), 1e24) AS DECIMAL(65, 30)))`;
  return sql`(CASE WHEN ${fits} THEN ${toDouble(finish(exact))} ELSE ${finish(sql`SUM(${value})`)} END)`;
}

export const mysqlNumbers: NumberSql = {
  // A sum of Ints stays a decimal, which is slow to convert and compares rightly as it is.
  sum: (value, { type }) => (type === 'Float' ? ofFloats(value, (sum) => sum) : sql`SUM(${value})`),
  mean(value, { type }) {
    const count = sql`COUNT(${value})`;
    if (type === 'Float') return ofFloats(value, (sum) => sql`${sum} / ${count}`);
    // MySQL's own AVG keeps four more decimals than its argument.
    if (type === 'Int') return sql`(SUM(${value} + 0e0) / ${count})`;
    return toDouble(sql`SUM(${value}) * 1.000000000000000000000000 / ${count}`);
  },
  toDouble,
};

const toReal = (number: Sql): Sql => sql`CAST(${number} AS REAL)`;

/** Where all have few digits, floats are added as whole millionths, so that 0.1 + 0.2 is 0.3. */
function ofReals(value: Sql, divisor: Sql): Sql {
  const millionths = sql`ROUND(${value} * 1e6)`;
  const areShort = sql`TOTAL(ABS(${value} + 0.0)) < 9e9 AND MIN(${millionths} / 1e6 = ${value})`;
  return sql`(CASE WHEN ${areShort} THEN SUM(${millionths}) / (${divisor} * 1e6) ELSE SUM(${value} + 0.0) / ${divisor} END)`;
}

/** Decimals are floats here, of which 15 digits are true. */
const sumOfDecimals = (value: Sql): Sql =>
  sql`ROUND(SUM(${value} + 0.0), 15 - LENGTH(CAST(TOTAL(ABS(${value} + 0.0)) AS INTEGER)))`;

function meanOfDecimals(value: Sql): Sql {
  const [sum, count] = [sumOfDecimals(value), sql`COUNT(${value})`];
  const millionths = sql`ROUND(${sum} * 1e6)`;
  return sql`(CASE WHEN ${millionths} / 1e6 = ${sum} THEN ${millionths} / (${count} * 1e6) ELSE ${sum} / ${count} END)`;
}

export const sqliteNumbers: NumberSql = {
  sum(value, { type }) {
    if (type === 'Float' || type === 'Decimal')
      return type === 'Float' ? ofReals(value, sql`1`) : sumOfDecimals(value);
    return type === 'Int' ? toReal(sql`SUM(${value})`) : sql`SUM(${value})`;
  },
  mean(value, { type }) {
    if (type === 'Float') return ofReals(value, sql`COUNT(${value})`);
    return type === 'Decimal' ? meanOfDecimals(value) : sql`AVG(${value})`;
  },
  toDouble: toReal,
};
