import { Decimal } from '@prisma/client/runtime/index-browser';
import { raw, type Sql, sql } from '@prisma/client-runtime-utils';
import type { Value } from '../../../core/condition/value.js';
import { FineTime } from '../../../core/order/fine-time.js';
import { isList } from '../../../support/records.js';
import { listed, TRUE } from '../fragments.js';
import { allDigits, postgresqlNumbers, shortestDecimal } from './numbers.js';
import { likePattern, regularExpression } from './patterns.js';
import { postgresqlTypes } from './postgresql-types.js';
import type { JsonPlace, SqlDialect } from './sql-dialect.js';
import { timeText } from './times.js';

/** A parameter has no type until the database gives it that of the other side. */
function text(value: unknown, column: Value): unknown {
  if (column.type === 'Bytes') return value;
  if (column.type !== 'DateTime') return String(value);
  return timeText(value, column) + (column.native === 'date' || column.native === 'time' ? '' : '+00');
}

const at = ({ column, path }: JsonPlace): Sql => sql`(${column}::jsonb #> ${[...path]}::text[])`;
const document = (columns: readonly Sql[]): Sql => sql`concat_ws(' ', ${listed(columns)})`;

const JSON_KINDS = { String: sql`'string'`, Number: sql`'number'`, Boolean: sql`'boolean'` };
const JSON_CASTS = { String: sql`text`, Number: sql`numeric`, Boolean: sql`boolean` };
const UNITS = {
  YEAR: sql`'year'`,
  QUARTER: sql`'quarter'`,
  MONTH: sql`'month'`,
  WEEK: sql`'week'`,
  DAY: sql`'day'`,
};

export const postgresqlSql: SqlDialect = {
  textOf: (statement) => statement.text,
  explain: 'EXPLAIN',
  quote: (name) => raw(`"${name.replaceAll('"', '""')}"`),
  defaultSchema: 'public',

  bind(value, column) {
    if (column.type === 'Json') return sql`${JSON.stringify(value)}`;
    if (isList(value)) return sql`${value.map((member) => text(member, column))}`;
    const bound = sql`${typeof value === 'boolean' ? value : text(value, column)}`;
    // An expression may be of a narrower type than the one that was declared for it.
    const isWhole = column.isUnbounded && (column.type === 'Int' || column.type === 'BigInt');
    return isWhole
      ? postgresqlTypes.bindOwn(BigInt(String(value)), { isTypedByPlace: false, wantsFractions: false })
      : bound;
  },
  select(value, { type, isUnbounded }) {
    if (type === 'DateTime') return sql`EXTRACT(EPOCH FROM ${value})::text`;
    if (type === 'Decimal') return sql`${value}::numeric::text`;
    if (type === 'Float') return isUnbounded ? allDigits(value) : sql`${shortestDecimal(value)}::text`;
    if (type === 'Int') return sql`${value}::bigint`;
    return type === 'BigInt' || type === 'Enum' ? sql`${value}::text` : value;
  },
  parseTime(seconds) {
    const milliseconds = new Decimal(seconds).times(1000);
    const cut = milliseconds.floor();
    return new FineTime(new Date(cut.toNumber()), milliseconds.minus(cut).times(1000).round().toNumber());
  },
  ...postgresqlTypes,
  numbers: postgresqlNumbers,
  toBits: (integer) => sql`CAST(${integer} AS bigint)`,
  placeNulls: (value, direction, nulls) =>
    sql`${value} ${direction} ${nulls === 'first' ? sql`NULLS FIRST` : sql`NULLS LAST`}`,

  like: (value, pieces, caseSensitive) =>
    sql`${value} ${caseSensitive ? sql`LIKE` : sql`ILIKE`} ${likePattern(pieces, '\\')}`,
  // The cast drops the padding of a `char(10)`.
  matchClasses: (value, classes) =>
    sql`${value}::text ~ ${regularExpression(classes, '$', (piece) => `.*${piece}`)}`,
  json: {
    scalar: (place, kind) =>
      sql`(CASE WHEN jsonb_typeof(${at(place)}) = ${JSON_KINDS[kind]} THEN (${at(place)} #>> '{}')::${JSON_CASTS[kind]} END)`,
    equals: (place, json) => sql`${at(place)} = ${json}::text::jsonb`,
    source: (column) => sql`${column}::text`,
    orders: (place, sign, value) =>
      sql`(CASE WHEN jsonb_typeof(${at(place)}) = ${JSON_KINDS[typeof value === 'string' ? 'String' : 'Number']} THEN ${at(place)} ${sign} ${JSON.stringify(value)}::text::jsonb END)`,
    isMissing: (place) => sql`${at(place)} IS NULL`,
    isJsonNull: (place) => sql`${at(place)} = 'null'::jsonb`,
    isEmptyArray: (place) => sql`${at(place)} = '[]'::jsonb`,
    holdsAll: (place, members) =>
      sql`(CASE WHEN jsonb_typeof(${at(place)}) = 'array' THEN ${at(place)} @> ${JSON.stringify(members)}::text::jsonb END)`,
  },
  fullText: {
    matches(columns, query, language, vector) {
      if (language === undefined)
        return sql`${vector ?? sql`to_tsvector(${document(columns)})`} @@ to_tsquery(${query})`;
      const configuration = sql`${language}::text::regconfig`;
      return sql`${vector ?? sql`to_tsvector(${configuration}, ${document(columns)})`} @@ to_tsquery(${configuration}, ${query})`;
    },
    relevance: (columns, query) => sql`ts_rank(to_tsvector(${document(columns)}), to_tsquery(${query}))`,
  },

  epochSeconds: (time) => sql`date_part('epoch', ${time})`,
  addSeconds: (time, seconds) => sql`(${time} + make_interval(secs => ${seconds}))`,
  toMillisecond: (time) => sql`date_trunc('milliseconds', ${time}::time::interval)`,
  period: (time, unit) => sql`date_trunc(${UNITS[unit]}, ${time})`,
  selectPeriod: (period) =>
    sql`CASE WHEN ${period} BETWEEN '0001-01-01' AND '9999-12-31' THEN to_char(${period}, 'YYYYMMDD') ELSE ${period}::text END`,

  distinct: sql`DISTINCT`,
  fence: sql`OFFSET 0`,
  // The planner takes any array to be short, and so hashes it. It would search a set that it took to be large.
  // Apart from the statement, its cost is not charged to each lookup, which would set off the JIT compiler.
  runOnce: (set, columns, materialize) =>
    materialize(columns === 1 ? sql`SELECT unnest(ARRAY(${set}))` : set),
  // Left to itself, it reads a whole table sooner than make a few hundred lookups. `OFFSET 0` keeps the subquery apart.
  lookUp: (table, alias, on, outer) =>
    sql`${outer ? sql`LEFT JOIN` : sql`JOIN`} LATERAL (SELECT * FROM ${table} ${alias} WHERE ${on} OFFSET 0) ${alias} ON ${outer?.visible ?? TRUE}`,
};
