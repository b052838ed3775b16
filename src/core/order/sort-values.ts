import { isObject, isRecord, nest, type UnknownRecord } from '../../support/records.js';
import { type ColumnTerm, pathOf } from './order-term.js';

export type StoredValue = string | number | boolean | null;

/** A row's value for a term, with null for a missing relation. */
export function sortValueOf(row: unknown, term: ColumnTerm): unknown {
  let value = row;
  for (const { name } of term.relations) value = isObject(value) ? value[name] : value;
  value = isObject(value) ? value[term.key.column.name] : value;
  if (value === undefined)
    throw new Error(`A row lacks "${pathOf(term)}", which its order needs. Is it omitted?`);
  return value;
}

export function storedValueOf(row: unknown, term: ColumnTerm): StoredValue {
  return toStored(sortValueOf(row, term));
}

/** A sort value as JSON that loses nothing. */
export function toStored(value: unknown): StoredValue {
  if (value instanceof Date) return value.getTime();
  // JSON would write Infinity as null, which is a place in the order.
  if (value === null || typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value)))
    return value;
  return String(value);
}

/** A Prisma `select` for the values that these terms read. */
export function selectSortValues(terms: readonly ColumnTerm[]): UnknownRecord {
  return terms
    .map(({ relations, key }) =>
      nest([...relations.flatMap(({ name }) => [name, 'select']), key.column.name], true),
    )
    .reduce(mergeDeep, {});
}

function mergeDeep(a: UnknownRecord, b: UnknownRecord): UnknownRecord {
  const merged = { ...a };
  for (const [key, value] of Object.entries(b)) {
    const present = merged[key];
    merged[key] = isRecord(present) && isRecord(value) ? mergeDeep(present, value) : value;
  }
  return merged;
}
