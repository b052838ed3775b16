import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Sql } from '@prisma/client-runtime-utils';
import { sql } from '@prisma/client-runtime-utils';
import { fractionIn } from '../../../core/condition/app-sql.js';
import { whole } from '../fragments.js';
import type { SqlDialect } from './sql-dialect.js';

/** As wide as MySQL allows, with the value's own decimals. A text would be compared with a number as a float. */
export function decimalOf(value: unknown): Sql {
  const decimal = new Decimal(String(value));
  return sql`CAST(${decimal.toFixed()} AS DECIMAL(65, ${whole(Math.min(decimal.decimalPlaces(), 30))}))`;
}

export const mysqlTypes: Pick<SqlDialect, 'typed' | 'needsNoCast' | 'inExpression' | 'bindOwn'> = {
  typed(expression, { type, native }) {
    switch (type) {
      case 'DateTime':
        return sql`CAST(${expression} AS ${native === 'date' ? sql`DATE` : sql`DATETIME(6)`})`;
      case 'String':
        // Unlike a cast, this keeps a text's collation.
        return sql`CONCAT(${expression})`;
      case 'Int':
      case 'BigInt':
        return sql`CAST(${expression} AS DECIMAL(65, 0))`;
      case 'Boolean':
        // As a text, a `BIT(1)` is a byte.
        return sql`(REPLACE(REPLACE(LOWER(CONCAT(${expression})), 'true', '1'), X'01', '1') <> 0)`;
      case 'Decimal':
        // A quotient holds more digits than it shows.
        return sql`CAST(${expression} AS DECIMAL(65, 30))`;
      default:
        return sql`CAST(${expression} AS DOUBLE)`;
    }
  },

  needsNoCast: undefined,
  // A sum of Ints is a decimal here, whose quotients keep few digits.
  inExpression: (value, { type, derivation }) =>
    type === 'Float' && derivation ? sql`CAST(${value} AS DOUBLE)` : value,
  bindOwn: (value) => (Decimal.isDecimal(value) ? decimalOf(value) : sql`${fractionIn(value) ?? value}`),
};
