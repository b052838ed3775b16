import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Value } from '../../../core/condition/value.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';

/** What the driver gave for `syntax.select`, as Prisma would give it. A time keeps its microseconds. */
export function parseValue(selected: unknown, column: Value, syntax: SqlDialect): unknown {
  if (selected === null) return null;
  switch (column.type) {
    case 'Int':
    case 'Float':
      return Number(selected);
    case 'BigInt':
      return BigInt(String(selected));
    case 'Decimal':
      return new Decimal(String(selected));
    case 'Boolean':
      return Number(selected) !== 0;
    case 'Enum':
      return column.enum?.values[column.enum.stored?.indexOf(String(selected)) ?? -1] ?? selected;
    case 'DateTime': {
      const time = syntax.parseTime(String(selected));
      return column.native === 'timestamp(6)' || time.microseconds > 0 ? time : time.date;
    }
    default:
      return selected;
  }
}
