import type { Term } from '../../core/order/order-term.js';
import { pathOf } from '../../core/order/order-term.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, isRecord, nest } from '../../support/records.js';

/** A row's value for a term, with null for a missing relation. */
export function sortValueOf(row: unknown, term: Term): unknown {
  let value = row;
  for (const { name } of term.relations) value = isObject(value) ? value[name] : value;
  value = isObject(value) ? value[term.column.name] : value;
  if (value === undefined)
    throw new Error(`A row lacks "${pathOf(term)}", which its order needs. Is it omitted?`);
  return value;
}

/** A Prisma `select` with the values that these terms read added to it. */
export function selectSortValues(terms: readonly Term[], select: UnknownRecord): UnknownRecord {
  return terms
    .map(({ relations, column }) =>
      nest([...relations.flatMap(({ name }) => [name, 'select']), column.name], true),
    )
    .reduce(mergeDeep, select);
}

export function mergeDeep(a: UnknownRecord, b: UnknownRecord): UnknownRecord {
  const merged = { ...a };
  for (const [key, value] of Object.entries(b)) {
    const present = merged[key];
    merged[key] = isRecord(present) && isRecord(value) ? mergeDeep(present, value) : value;
  }
  return merged;
}
