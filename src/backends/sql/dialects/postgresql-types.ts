import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Sql } from '@prisma/client-runtime-utils';
import { raw, sql } from '@prisma/client-runtime-utils';
import { fractionIn } from '../../../core/condition/app-sql.js';
import type { Column } from '../../../core/model/model.js';
import { lastOf } from '../../../support/lists.js';
import type { SqlDialect } from './sql-dialect.js';

const CASTS: Partial<Record<Column['type'], Sql>> = {
  String: sql`text`,
  Int: sql`bigint`,
  BigInt: sql`numeric(65)`,
  Float: sql`double precision`,
  Decimal: sql`numeric`,
  Boolean: sql`boolean`,
  DateTime: sql`timestamp`,
};

const INTEGERS = { always: ['smallint', 'integer', 'bigint'], ifIndexed: ['numeric', 'double precision'] };

/** The types that compare as the declared one does: always, or as far as an app that indexed them can be trusted. */
const FITTING: Partial<Record<Column['type'], Record<'always' | 'ifIndexed', readonly string[]>>> = {
  Int: INTEGERS,
  BigInt: INTEGERS,
  String: { always: ['citext'], ifIndexed: ['uuid', 'character'] },
};

export const postgresqlTypes: Pick<SqlDialect, 'typed' | 'needsNoCast' | 'inExpression' | 'bindOwn'> = {
  typed(expression, { type, native }) {
    // An `oid` has no cast to `numeric`.
    const castable = type === 'BigInt' ? sql`CAST(${expression} AS text)` : expression;
    return sql`CAST(${castable} AS ${native === 'date' ? sql`date` : CASTS[type]})`;
  },

  async needsNoCast({ column, table, expression, source, ask }) {
    const fitting = FITTING[column.type];
    if (!fitting) return false;
    const isIndexed = sql`EXISTS (SELECT 1 FROM pg_index i JOIN pg_class t ON t.oid = i.indrelid
      JOIN pg_attribute a ON a.attrelid = i.indexrelid AND i.indkey[a.attnum - 1] = 0
      WHERE t.relname = ${table.name} AND a.atttypid = own.type)`;
    const [{ type, indexed } = {}] = await ask(
      sql`SELECT own.type::text AS type, ${isIndexed} AS indexed FROM (SELECT pg_typeof((SELECT ${expression} FROM ${source} LIMIT 0)) AS type) own`,
    );
    return [...fitting.always, ...(indexed ? fitting.ifIndexed : [])].includes(
      lastOf(String(type).split('.')),
    );
  },

  inExpression: (value) => value,

  // The driver sends every value as text of no type, and the database would guess.
  bindOwn(value, { isTypedByPlace }) {
    const own = fractionIn(value) ?? value;
    const type = isTypedByPlace ? undefined : own === value ? typeOf(value) : 'numeric';
    const bound = Decimal.isDecimal(own) ? own.toFixed() : own;
    return type ? sql`CAST(${bound} AS ${raw(type)})` : sql`${bound}`;
  },
};

/** A text keeps none, so that it can stand for a uuid or an enum's value. */
function typeOf(value: unknown): string | undefined {
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) return 'timestamp';
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'bigint' : 'numeric';
  if (Decimal.isDecimal(value)) return 'numeric';
  if (typeof value !== 'number') return undefined;
  if (!Number.isSafeInteger(value)) return 'numeric';
  return (value | 0) === value ? 'integer' : 'bigint';
}
