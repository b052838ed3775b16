import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Value } from '../../../core/condition/value.js';
import type { Row } from './statement.js';
import { bindTo, writeValue } from './values.js';

/** Collations disagree on the lower case of these. */
const FOLDS_BY_COLLATION = /I|[^\0-\x7f]/;

/** A value to compare with one of the row's. Where case is ignored, one collation folds both. */
export function writeOperand(column: Value, value: unknown, row: Row): Sql {
  const bound = bindTo(column, value, row.syntax);
  if (column.derivation?.kind !== 'lowercase') return bound;
  if (row.statement.target.dialect.foldsOnlyAscii || !FOLDS_BY_COLLATION.test(String(value)))
    return sql`LOWER(${bound})`;
  // The branch that is never taken lends its collation.
  return sql`LOWER(CASE WHEN 1 = 0 THEN ${collatedAs(column.derivation.of, row)} ELSE ${bound} END)`;
}

/** For a column, it names no outer row, so that an index can still be searched for the operand. */
function collatedAs(value: Value, row: Row): Sql {
  if (value.derivation || value.jsonPath) return writeValue(value, row);
  const other = row.block.row(row.plan);
  return sql`(SELECT ${other.column(value)} FROM ${other.source} LIMIT 0)`;
}
