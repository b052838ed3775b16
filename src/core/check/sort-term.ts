import { quote, unknownName } from '../../support/names.js';
import { definedKeys, isRecord } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import type { Direction } from '../order/directions.js';
import { SORT_DIRECTIONS } from '../order/directions.js';
import type { Inspection } from './inspection.js';

// The steps of a sort term such as `{ author: { name: 'ASC' } }`, for rows and for buckets.

export interface Keyed {
  readonly key: string;
  readonly value: unknown;
  /** Ends with the key. */
  readonly path: Path;
}

export function onlyEntry(input: unknown, path: Path, inspection: Inspection): Keyed | undefined {
  const [key, other] = isRecord(input) ? definedKeys(input) : [];
  if (isRecord(input) && key !== undefined && other === undefined)
    return { key, value: input[key], path: [...path, key] };
  return inspection.report(
    'INVALID_VALUE',
    path,
    'Expected an object with exactly one key. Give each sort term an element of its own.',
  );
}

export function knownKey<Key extends string>(
  { key, path }: Keyed,
  keys: readonly Key[],
  inspection: Inspection,
): Key | undefined {
  return (
    keys.find((one) => one === key) ?? inspection.report('UNKNOWN_NAME', path, unknownName('sort', key, keys))
  );
}

export function checkDirection(input: unknown, path: Path, inspection: Inspection): Direction | undefined {
  const direction = typeof input === 'string' ? SORT_DIRECTIONS.get(input) : undefined;
  if (direction) return direction;
  return inspection.report(
    'INVALID_VALUE',
    path,
    `Expected one of ${[...SORT_DIRECTIONS.keys()].join(', ')}, not ${quote(input)}.`,
  );
}
