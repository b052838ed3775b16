import { Sql } from '@prisma/client-runtime-utils';
import type { UnknownRecord } from '../../support/records.js';
import { isList, isObject, isRecord } from '../../support/records.js';

/**
 * Writes SQL for a computed value, a filter or an operator. What is put in is a column of the row,
 * another such piece, or a value that is bound. `Prisma.sql` and its helpers work too.
 *
 * @example
 * ```ts
 * refiner('Post', {
 *   definitions: (r) => ({ shout: r.computed({ type: 'String', sql: (c) => sql`upper(${c.title})`, sort: true }) }),
 * });
 * ```
 */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return joined(strings, values);
}

/** `Prisma.sql` may come from another copy of the class. Nothing that a caller sends is an instance of any. */
export function asSql(value: unknown): Sql | undefined {
  const { strings, values }: UnknownRecord = isObject(value) ? value : {};
  return !isRecord(value) && isList(strings) && isList(values)
    ? joined(strings.map(String), values)
    : undefined;
}

/** Each copy of the class takes another's pieces for values, at any depth. */
function joined(strings: readonly string[], values: readonly unknown[]): Sql {
  return new Sql(
    strings,
    values.map((value) => asSql(value) ?? value),
  );
}
