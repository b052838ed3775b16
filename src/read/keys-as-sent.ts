import type { Part } from '../core/check/query.js';
import type { Rules } from '../core/rules/rules.js';
import { maxInputNesting } from '../core/rules/rules.js';
import type { UnknownRecord } from '../support/records.js';
import { isList, isObject, isRecord } from '../support/records.js';

/**
 * A facet leaves out only the caller's own condition, and not one that a hook put in its place. Call this
 * before the hooks. Its result then takes the name from each part that they changed.
 */
export function watchKeys(
  rules: Rules,
  sent: UnknownRecord,
): (parts: Part[], rewritten: UnknownRecord) => Part[] {
  if (rules.facets.byName.size === 0 || !rules.hooks.some((hooks) => hooks.beforeCompile))
    return (parts) => parts;
  const spellKey = ({ filter }: UnknownRecord, name: string): string =>
    spell(isObject(filter) ? filter[name] : undefined, maxInputNesting(rules));
  const before = new Map(Array.from(rules.facets.byName.keys(), (name) => [name, spellKey(sent, name)]));
  return (parts, rewritten) =>
    parts.map((part) => {
      const { source, name = '' } = part;
      return source === 'caller' && before.get(name) !== spellKey(rewritten, name)
        ? { ...part, name: undefined }
        : part;
    });
}

/** The input is not checked yet, so its depth has no bound. */
function spell(value: unknown, depth: number): string {
  if (!isRecord(value) && !isList(value)) return JSON.stringify(String(value));
  return depth > 0
    ? `{${Object.entries(value).map(([key, inner]) => `${key}:${spell(inner, depth - 1)}`)}}`
    : '…';
}
