import { join, raw, type Sql, sql } from '@prisma/client-runtime-utils';
import { chunks, lastOf } from '../../support/lists.js';

/** SQLite refuses an expression 1,000 levels high, and each link of a chain is a level. */
const LONGEST_CHAIN = 24;

export const TRUE: Sql = sql`1 = 1`;
export const FALSE: Sql = sql`1 = 0`;

export function listed(parts: readonly unknown[]): Sql {
  return join(parts, ', ');
}

/** One expression, or a row of several. */
export function tuple(parts: readonly Sql[]): Sql {
  return parts.length === 1 ? lastOf(parts) : sql`(${listed(parts)})`;
}

export function allTrue(parts: readonly Sql[]): Sql {
  return parts.length > 0 ? chain(parts, ' AND ') : TRUE;
}

export function anyTrue(parts: readonly Sql[]): Sql {
  return parts.length > 0 ? chain(parts, ' OR ') : FALSE;
}

function chain(parts: readonly Sql[], operator: string): Sql {
  if (parts.length === 1) return lastOf(parts);
  if (parts.length <= LONGEST_CHAIN) return sql`(${join(parts, operator)})`;
  return chain(
    chunks(parts, LONGEST_CHAIN).map((some) => chain(some, operator)),
    operator,
  );
}

export function pairwiseEqual(left: readonly Sql[], right: readonly Sql[]): Sql {
  return allTrue(left.map((one, index) => sql`${one} = ${right[index]}`));
}

/** The name of a column or a table that a statement makes up. */
export function label(prefix: string, index: number): Sql {
  return raw(`${prefix}${index}`);
}

/** `a AS k0`, `b AS k1` and so on. */
export function labelled(prefix: string, expressions: readonly Sql[]): Sql[] {
  return expressions.map((expression, index) => sql`${expression} AS ${label(prefix, index)}`);
}

/** The columns that `labelled` made, from outside their subquery. */
export function labelsOf(table: Sql, prefix: string, { length }: { readonly length: number }): Sql[] {
  return Array.from({ length }, (_, index) => sql`${table}.${label(prefix, index)}`);
}

/** A number of the library's own. Binding it would keep a prepared statement from being planned for it. */
export function whole(number: number): Sql {
  if (!Number.isSafeInteger(number)) throw new Error(`${number} is not a whole number.`);
  return raw(String(number));
}
