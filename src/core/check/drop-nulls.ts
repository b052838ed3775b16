import { definedKeys, isList, isRecord } from '../../support/records.js';
import { maxInputNesting, type Rules } from '../rules/rules.js';

/** A caller's filter, without what the `nullOperands` setting ignores. */
export function dropNulls(filter: unknown, rules: Rules): unknown {
  const dropsEmpty = rules.nullOperands === 'ignoreEmpty';
  return dropsEmpty || rules.nullOperands === 'ignore'
    ? prune(filter, maxInputNesting(rules), dropsEmpty)
    : filter;
}

/**
 * A group that loses all it held goes too: left as `{}`, it would make an `or` match every row.
 * Input past `depth` is left for the check to refuse.
 */
function prune(input: unknown, depth: number, dropsEmpty: boolean): unknown {
  if (input === null) return undefined;
  if (depth === 0) return input;
  if (isList(input)) {
    const kept = input
      .map((member) => prune(member, depth - 1, dropsEmpty))
      .filter((member) => member !== undefined);
    return kept.length === 0 && input.length > 0 ? undefined : kept;
  }
  if (!isRecord(input)) return input;
  const keys = definedKeys(input);
  const kept = keys
    .map((key) => [key, prune(input[key], depth - 1, dropsEmpty)])
    .filter(([, value]) => value !== undefined);
  return kept.length === 0 && (dropsEmpty || keys.length > 0) ? undefined : Object.fromEntries(kept);
}
