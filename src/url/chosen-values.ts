import { lastOf } from '../support/lists.js';
import { definedKeys, isList, isRecord, toArray, type UnknownRecord } from '../support/records.js';
import { valueAt } from './filter-paths.js';
import { scalarText } from './stringify-query.js';

/** The values that are chosen at a path. A column's `eq` and `in` are two spellings of one choice. */
export function chosenAt(keys: readonly string[], filter: unknown): readonly unknown[] {
  const place = valueAt(placeOf(keys, filter), filter);
  if (!isRecord(place)) return toArray(place ?? []);
  const [equal, among] = [place.eq ?? undefined, place.in];
  if (!isList(among)) return equal === undefined ? [] : [equal];
  return equal === undefined ? among : among.filter((value) => isSame(value, equal));
}

/** Where to change the filter, and what to put there, so that a value is chosen or no longer is. */
export function toggled(
  keys: readonly string[],
  filter: unknown,
  value: unknown,
): [keys: readonly string[], value: unknown] {
  const column = ['eq', 'in'].includes(lastOf(keys)) && keys.length > 1 ? keys.slice(0, -1) : keys;
  const { isNull, ...rest } = recordAt(column, filter);
  // No operator says "one of these, or none", so each choice takes the other's place.
  if (value === null) {
    const chosen = isNull === true ? rest : { ...rest, eq: undefined, in: undefined, isNull: true };
    return [column, definedKeys(chosen).length > 0 ? chosen : undefined];
  }
  if (isNull === true)
    return [column, { ...rest, ...(typeof value === 'boolean' ? { eq: value } : { in: [value] }) }];

  const at = placeOf(keys, filter);
  const place = valueAt(at, filter);
  const chosen = chosenAt(keys, filter);
  const others = chosen.filter((other) => !isSame(other, value));
  const isAdded = others.length === chosen.length;
  const one = isAdded ? value : undefined;
  const all = isAdded ? [...others, value] : others.length > 0 ? others : undefined;
  // A boolean has no `in`.
  const isBoolean = [value, ...chosen].some((other) => typeof other === 'boolean');

  if (isRecord(place)) {
    const operators: UnknownRecord = isBoolean ? { ...place, eq: one } : { ...place, eq: undefined, in: all };
    return [at, definedKeys(operators).length > 0 ? operators : undefined];
  }
  // With nothing there yet, a bare list leaves it to the parser whether the path takes one or has operators.
  return [at, lastOf(at) !== 'eq' && (isList(place) || chosen.length === 0) ? all : one];
}

function recordAt(keys: readonly string[], filter: unknown): UnknownRecord {
  const place = valueAt(keys, filter);
  return isRecord(place) ? place : {};
}

/** The keys without a last `in`, if its column has conditions already. */
function placeOf(keys: readonly string[], filter: unknown): readonly string[] {
  const column = keys.slice(0, -1);
  return keys.at(-1) === 'in' && column.length > 0 && isRecord(valueAt(column, filter)) ? column : keys;
}

function isSame(a: unknown, b: unknown): boolean {
  return scalarText(a) === scalarText(b);
}
