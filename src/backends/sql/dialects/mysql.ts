import { raw, type Sql, sql } from '@prisma/client-runtime-utils';
import { isExact } from '../../../core/model/model.js';
import { PERIOD_DIGITS } from '../../../core/operand/periods.js';
import { listed, whole } from '../fragments.js';
import { decimalOf, mysqlTypes } from './mysql-types.js';
import { mysqlNumbers } from './numbers.js';
import { likePattern, regularExpression } from './patterns.js';
import type { JsonKind, JsonPlace, SqlDialect } from './sql-dialect.js';
import { parseTimeText, timeText } from './times.js';

const extract = ({ column, path }: JsonPlace): Sql => sql`JSON_EXTRACT(${column}, ${path})`;
const jsonType = (place: JsonPlace): Sql => sql`JSON_TYPE(${extract(place)})`;
const exactText = (text: Sql): Sql => sql`CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_bin`;
/** `utf8mb4_bin` ignores trailing spaces. MariaDB and MySQL each run the comment that names their own remedy. */
const unpadded = (text: Sql): Sql =>
  sql`${exactText(text)} /*M! COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */`;
const { toDouble } = mysqlNumbers;
const match = (columns: readonly Sql[], query: string): Sql =>
  sql`MATCH (${listed(columns)}) AGAINST (${query} IN BOOLEAN MODE)`;

/** MySQL joins every set and then tries each order, for minutes. To MariaDB the hint is a comment. */
const MANY_SELECTS = 10;
const SHORT_SEARCH = 'SELECT /*+ SET_VAR(optimizer_search_depth = 3) */ ';

const JSON_SCALARS: Readonly<Record<JsonKind, (place: JsonPlace) => Sql>> = {
  String: (place) =>
    sql`${jsonType(place)} = 'STRING' THEN ${unpadded(sql`JSON_UNQUOTE(${extract(place)})`)}`,
  Number: (place) =>
    sql`${jsonType(place)} IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL') THEN ${toDouble(sql`JSON_UNQUOTE(${extract(place)})`)}`,
  Boolean: (place) => sql`${jsonType(place)} = 'BOOLEAN' THEN JSON_UNQUOTE(${extract(place)}) = 'true'`,
};

export const mysqlSql: SqlDialect = {
  textOf: ({ sql: text }) =>
    text.split('SELECT ').length > MANY_SELECTS ? text.replace('SELECT ', SHORT_SEARCH) : text,
  explain: 'EXPLAIN FORMAT=JSON',
  quote: (name) => raw(`\`${name.replaceAll('`', '``')}\``),
  defaultSchema: undefined,

  bind(value, column) {
    if (isExact(column))
      return column.type === 'BigInt' && !column.derivation
        ? sql`${BigInt(String(value))}`
        : decimalOf(value);
    if (column.type !== 'DateTime') return sql`${value}`;
    const text = timeText(value, column);
    // MySQL takes a bare parameter for a date, and so casts every time of day to midnight.
    return column.native === 'time'
      ? sql`CAST(CONCAT(${text}) AS TIME(6))`
      : sql`CAST(${text} AS DATETIME(6))`;
  },
  select(value, column) {
    if (column.type === 'Float') return toDouble(value);
    return isExact(column) || column.type === 'DateTime' ? sql`CAST(${value} AS CHAR)` : value;
  },
  parseTime: parseTimeText,
  ...mysqlTypes,
  numbers: mysqlNumbers,
  toBits: (integer) => integer,
  placeNulls: (value, direction, nulls) =>
    sql`${value} ${nulls === 'first' ? sql`IS NOT NULL` : sql`IS NULL`}, ${value} ${direction}`,

  like(value, pieces, caseSensitive, { jsonPath }) {
    const pattern = likePattern(pieces, '!');
    // A column's collation says whether case matters. Json has none.
    return jsonPath && !caseSensitive
      ? sql`LOWER(${value}) LIKE LOWER(${pattern}) ESCAPE '!'`
      : sql`${value} LIKE ${pattern} ESCAPE '!'`;
  },
  // An atomic group keeps the search from backtracking.
  matchClasses: (value, classes) =>
    sql`${exactText(value)} REGEXP ${`(?s)${regularExpression(classes, '\\z', (piece) => `(?>.*?${piece})`)}`}`,
  json: {
    scalar: (place, kind) => sql`(CASE WHEN ${JSON_SCALARS[kind](place)} END)`,
    equals: (place, json) =>
      sql`(JSON_CONTAINS(${extract(place)}, ${json}) AND JSON_CONTAINS(${json}, ${extract(place)}))`,
    source: (column) => column,
    // In Prisma, only an integer passes a negated test.
    orders: (place, sign, value) =>
      typeof value === 'string' || place.path === '$'
        ? undefined
        : sql`(CASE WHEN (CASE WHEN ${JSON_SCALARS.Number(place)} END) ${sign} ${value} THEN TRUE WHEN ${jsonType(place)} = 'INTEGER' THEN FALSE END)`,
    isMissing: (place) => sql`${extract(place)} IS NULL`,
    isJsonNull: (place) => sql`${jsonType(place)} = 'NULL'`,
    isEmptyArray: (place) => sql`(${jsonType(place)} = 'ARRAY' AND JSON_LENGTH(${extract(place)}) = 0)`,
    holdsAll: (place, members) =>
      sql`(CASE WHEN ${jsonType(place)} = 'ARRAY' THEN JSON_CONTAINS(${extract(place)}, ${JSON.stringify(members)}) END)`,
  },
  fullText: { matches: match, relevance: match },

  epochSeconds: (time) => sql`(TO_SECONDS(${time}) - TO_SECONDS('1970-01-01'))`,
  addSeconds: (time, seconds) => sql`(${time} + INTERVAL (${seconds}) SECOND)`,
  toMillisecond: (time) => sql`(${time} - INTERVAL MICROSECOND(${time}) % 1000 MICROSECOND)`,
  period(time, unit, isShifted) {
    if (unit === 'DAY') return sql`DATE(${time}) + 0`;
    // A date with a zero in it has no Monday, and must not pass for NULL.
    if (unit === 'WEEK')
      return sql`COALESCE((DATE(${time}) - INTERVAL WEEKDAY(${time}) DAY) + 0, YEAR(${time}) * 0)`;
    const period = {
      YEAR: sql`YEAR(${time})`,
      QUARTER: sql`(YEAR(${time}) * 100 + QUARTER(${time}) * 3 - 2)`,
      MONTH: sql`EXTRACT(YEAR_MONTH FROM ${time})`,
    }[unit];
    // 2024-03-00 is before March, and so must not pass for a day of it.
    return isShifted ? period : sql`${period} * SIGN(DAY(${time}))`;
  },
  selectPeriod: (period, unit) => sql`LPAD(${period}, ${whole(PERIOD_DIGITS[unit])}, '0')`,

  distinct: sql`DISTINCT`,
  fence: sql`LIMIT 18446744073709551615`,
  runOnce: (set) => sql`SELECT * FROM (${set}) once`,
  lookUp: (table, alias, on, outer) =>
    outer
      ? sql`LEFT JOIN ${table} ${alias} ON ${on} AND ${outer.visible}`
      : sql`STRAIGHT_JOIN ${table} ${alias} ON ${on}`,
};
