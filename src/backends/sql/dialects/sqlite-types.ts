import { Decimal } from '@prisma/client/runtime/index-browser';
import { sql } from '@prisma/client-runtime-utils';
import { fractionIn } from '../../../core/condition/app-sql.js';
import type { UnknownRecord } from '../../../support/records.js';
import type { SqlDialect } from './sql-dialect.js';

export const sqliteTypes: Pick<SqlDialect, 'typed' | 'needsNoCast' | 'inExpression' | 'bindOwn'> = {
  typed(expression, { type }) {
    switch (type) {
      case 'DateTime':
        // Dates compare as text, and SQLite's own functions spell them otherwise than Prisma. Milliseconds have one spelling.
        return sql`COALESCE(CAST(ROUND((julianday(${expression}) - 2440587.5) * 86400000) AS INTEGER), ${expression})`;
      case 'String':
        return sql`CAST(${expression} AS TEXT)`;
      case 'Int':
        return sql`CAST(ROUND(${expression}) AS INTEGER)`;
      case 'BigInt':
        return sql`CAST(${expression} AS INTEGER)`;
      case 'Boolean':
        return sql`(CAST(REPLACE(LOWER(${expression}), 'true', '1') AS REAL) <> 0)`;
      default:
        return sql`CAST(${expression} AS REAL)`;
    }
  },

  // An expression has no type here, but an index on it shows the types of its values at its two ends.
  async needsNoCast({ column, table, expression, source, alias, ask }) {
    const indexes = await ask(
      sql`SELECT sql FROM sqlite_master WHERE type = 'index' AND tbl_name = ${table.name} COLLATE NOCASE`,
    );
    const wanted = bare(expression.sql.replaceAll(`${alias.sql}.`, ''));
    const holdsIt = ({ sql: definition }: UnknownRecord): boolean =>
      bare(String(definition).replace(/^[^(]*/, '')).includes(wanted);
    if (expression.values.length > 0 || !indexes.some(holdsIt)) return false;
    const [ends = {}] = await ask(
      sql`SELECT typeof((SELECT MIN(${expression}) FROM ${source})) AS low, typeof((SELECT MAX(${expression}) FROM ${source})) AS high`,
    );
    return Object.values(ends).every(
      (type) => type === 'null' || type === (column.type === 'String' ? 'text' : 'integer'),
    );
  },

  // An operator's SQL gets a computed date in milliseconds.
  inExpression: (value, { type, isUnbounded }, isComputed) =>
    isComputed && type === 'DateTime' && isUnbounded
      ? sql`strftime('%Y-%m-%dT%H:%M:%f+00:00', ${value} / 1000.0, 'unixepoch')`
      : value,

  // The drivers bind every number as a float. That spoils a long product, but spares a quotient from being cut.
  bindOwn(value, { wantsFractions }) {
    if (Decimal.isDecimal(value)) return sql`${value.toNumber()}`;
    return Number.isSafeInteger(value) && !wantsFractions
      ? sql`CAST(${value} AS INTEGER)`
      : sql`${fractionIn(value) ?? value}`;
  },
};

function bare(text: string): string {
  return text.toLowerCase().replace(/[\s"`[\]()]/g, '');
}
