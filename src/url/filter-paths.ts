import { QUANTIFIERS } from '../core/rules/rules.js';
import { definedKeys, isList, isRecord, type UnknownRecord } from '../support/records.js';
import { Spaces, scalarText } from './stringify-query.js';

// Reads and changes a parsed filter by dotted paths, with no refiner at hand.

export function valueAt(keys: readonly string[], filter: unknown): unknown {
  return keys.reduce(child, filter);
}

function child(parent: unknown, key: string): unknown {
  return isRecord(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}

/** The keys of a dotted path, with the `some` that a URL may leave out. */
export function keysOf(path: string, filter: unknown): string[] {
  const keys: string[] = [];
  let place = filter;
  for (const key of path.split('.')) {
    const isToMany = QUANTIFIERS.some((quantifier) => child(place, quantifier));
    const steps = isToMany && !QUANTIFIERS.includes(key) ? ['some', key] : [key];
    keys.push(...steps);
    place = steps.reduce(child, place);
  }
  return keys;
}

/** A value as a URL spells it. A column with one operator stands for that operator's value. */
export function formValue(value: unknown, separator: string): string {
  if (value === undefined || value === null) return '';
  if (isList(value)) return value.some(isRecord) ? '' : value.map(scalarText).join(separator);
  if (!isRecord(value)) return scalarText(value);
  if ('from' in value || 'to' in value)
    return [value.from, value.to].map((end) => formValue(end, separator)).join(separator);
  const [only, other] = definedKeys(value);
  return only && !other ? formValue(value[only], separator) : '';
}

/** What is left of a form's value without its blank parts. */
export function withoutBlanks(value: unknown): unknown {
  if (value === null || value === '') return undefined;
  if (typeof value === 'string' && value.trim() === '') return new Spaces(value);
  if (!isList(value) && !isRecord(value)) return value;
  const kept = Object.entries(value)
    .map(([key, part]) => [key, withoutBlanks(part)])
    .filter(([, part]) => part !== undefined);
  if (kept.length === 0) return undefined;
  return isList(value) ? kept.map(([, part]) => part) : Object.fromEntries(kept);
}

/** A group that loses its last value goes too: left as `{}` it would still be a condition. */
export function replaced(
  parent: unknown,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): UnknownRecord | undefined {
  const inner = rest.length > 0 ? replaced(child(parent, key), rest, value) : value;
  const changed = { ...(isRecord(parent) && parent), [key]: inner };
  return definedKeys(changed).length > 0 ? changed : undefined;
}
