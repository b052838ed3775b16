import { empty, raw, type Sql, sql } from '@prisma/client-runtime-utils';
import type { Value } from '../../../core/condition/value.js';
import { FineTime } from '../../../core/order/fine-time.js';
import { whole } from '../fragments.js';
import { sqliteNumbers } from './numbers.js';
import { globPattern, likePattern } from './patterns.js';
import type { JsonPlace, SqlDialect } from './sql-dialect.js';
import { sqliteTypes } from './sqlite-types.js';
import { parseTimeText, toFineTime } from './times.js';

const JSON_KINDS = { String: sql`'text'`, Number: sql`'integer', 'real'`, Boolean: sql`'true', 'false'` };
const PERIOD_LENGTHS = { YEAR: 4, QUARTER: 5, MONTH: 7, WEEK: 10, DAY: 10 };

const jsonType = ({ column, path }: JsonPlace): Sql => sql`json_type(${column}, ${path})`;
const { toDouble } = sqliteNumbers;
/** Prisma stores a date as text or, by an option of its adapter, as epoch milliseconds. */
const dateText = (time: Sql): Sql =>
  sql`CASE typeof(${time}) WHEN 'text' THEN ${time} ELSE datetime(${time} / 1000.0, 'unixepoch') END`;

function isComputed({ isUnbounded }: Value): boolean {
  return isUnbounded === true;
}

export const sqliteSql: SqlDialect = {
  textOf: (statement) => statement.sql,
  explain: 'EXPLAIN QUERY PLAN',
  quote: (name) => raw(`"${name.replaceAll('"', '""')}"`),
  defaultSchema: undefined,

  bind(value, column) {
    if (column.type === 'DateTime') {
      const { date } = toFineTime(value);
      return sql`${isComputed(column) ? date.getTime() : date}`;
    }
    if (column.type === 'BigInt') {
      const exact = BigInt(String(value));
      return sql`${BigInt.asIntN(64, exact) === exact ? exact : Number(exact)}`;
    }
    return sql`${column.type === 'Decimal' || column.type === 'Boolean' ? Number(value) : value}`;
  },
  // The drivers take a column's type from its declaration or its first row, and would cut the others to that.
  select(value, { type }) {
    if (type === 'Float' || type === 'Decimal') return toDouble(value);
    return type === 'Bytes' ? value : sql`CAST(${value} AS TEXT)`;
  },
  parseTime: (text) =>
    /^-?[\d.]+$/.test(text) ? new FineTime(new Date(Number(text)), 0) : parseTimeText(text),
  ...sqliteTypes,
  numbers: sqliteNumbers,
  toBits: (integer) => integer,
  placeNulls: (value, direction, nulls) =>
    sql`${value} ${direction} ${nulls === 'first' ? sql`NULLS FIRST` : sql`NULLS LAST`}`,

  like: (value, pieces) => sql`${value} LIKE ${likePattern(pieces, '!')} ESCAPE '!'`,
  matchClasses: (value, classes) => sql`${value} GLOB ${globPattern(classes)}`,
  json: {
    scalar: (place, kind) =>
      sql`(CASE WHEN ${jsonType(place)} IN (${JSON_KINDS[kind]}) THEN json_extract(${place.column}, ${place.path}) END)`,
    equals: ({ column, path }, json) => sql`${path === '$' ? column : sql`${column} -> ${path}`} = ${json}`,
    source: (column) => column,
    orders: () => undefined,
    isMissing: (place) => sql`${jsonType(place)} IS NULL`,
    isJsonNull: (place) => sql`${jsonType(place)} = 'null'`,
    isEmptyArray: (place) =>
      sql`(${jsonType(place)} = 'array' AND json_array_length(${place.column}, ${place.path}) = 0)`,
    holdsAll: undefined,
  },
  fullText: undefined,

  epochSeconds: (time) => sql`CAST(strftime('%s', substr(${dateText(time)}, 1, 19)) AS INTEGER)`,
  addSeconds: (time, seconds) => sql`datetime(substr(${dateText(time)}, 1, 19), (${seconds}) || ' seconds')`,
  toMillisecond: (time) => time,
  period(time, unit) {
    const start = sql`substr(${dateText(time)}, 1, ${whole(PERIOD_LENGTHS[unit])})`;
    if (unit === 'WEEK') return sql`COALESCE(date(${start}, '-6 days', 'weekday 1'), ${start})`;
    if (unit !== 'QUARTER') return start;
    return sql`(${start} || printf('%02d', (substr(${dateText(time)}, 6, 2) + 2) / 3 * 3 - 2))`;
  },
  selectPeriod: (period) => period,

  // It would lead SQLite to read the whole table in the order of an index.
  distinct: empty,
  fence: sql`LIMIT -1 OFFSET 0`,
  runOnce: (set) => set,
  lookUp: (table, alias, on, outer) =>
    outer
      ? sql`LEFT JOIN ${table} ${alias} ON ${on} AND ${outer.visible}`
      : sql`CROSS JOIN ${table} ${alias} ON ${on}`,
};
