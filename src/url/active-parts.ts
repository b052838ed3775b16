import { OPERATORS } from '../core/operand/operators.js';
import { definedKeys, isList, isRecord, type UnknownRecord } from '../support/records.js';

/** A piece of a filter that can be removed by itself. */
export interface Part {
  readonly keys: readonly string[];
  readonly value: unknown;
  /** What stays at `keys` without it. */
  readonly rest?: unknown;
}

/** Taking a piece out of one of these would not simply lift a condition, so each is one part. */
const WHOLE = ['and', 'or', 'not', 'every', 'none'];

export function activeParts(filter: unknown): Part[] {
  return isRecord(filter) ? definedKeys(filter).flatMap((key) => partsOf(filter[key], [key])) : [];
}

function partsOf(value: unknown, keys: readonly string[]): Part[] {
  if (value === null) return [];
  if (WHOLE.includes(keys.at(-1) ?? '')) return [{ keys, value: undefined }];
  if (isList(value) && value.length > 1)
    return value.map((member, index) => ({ keys, value: member, rest: value.toSpliced(index, 1) }));
  if (!isRecord(value) || !hasParts(value)) return [{ keys, value }];
  return definedKeys(value).flatMap((key) => partsOf(value[key], [...keys, key]));
}

/** False for a range, and for what may be an operand that needs all of its fields. */
function hasParts(group: UnknownRecord): boolean {
  const keys = definedKeys(group);
  if (keys.every((key) => key === 'from' || key === 'to')) return false;
  return (
    keys.length === 1 || keys.some((key) => isRecord(group[key])) || keys.every((key) => OPERATORS.has(key))
  );
}
