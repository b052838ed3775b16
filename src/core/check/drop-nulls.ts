import { definedKeys, isList, isRecord } from '../../support/records.js';

/**
 * Removes the nulls that a form sends for its empty fields, and any group that only held nulls: left
 * as `{}`, such a group would make an `or` match every row. Input past `depth` is left for the check to refuse.
 */
export function dropNulls(input: unknown, depth: number): unknown {
  if (input === null) return undefined;
  if (depth === 0) return input;
  if (isList(input)) {
    const kept = input.map((member) => dropNulls(member, depth - 1)).filter((member) => member !== undefined);
    return kept.length === 0 && input.length > 0 ? undefined : kept;
  }
  if (!isRecord(input)) return input;
  const keys = definedKeys(input);
  const kept = keys
    .map((key) => [key, dropNulls(input[key], depth - 1)])
    .filter(([, value]) => value !== undefined);
  return kept.length === 0 && keys.length > 0 ? undefined : Object.fromEntries(kept);
}
