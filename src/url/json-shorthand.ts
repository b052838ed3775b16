import { QUANTIFIERS, type Rules } from '../core/rules/rules.js';
import { isList, isRecord } from '../support/records.js';

/**
 * Spells out a bare list and a missing `some`, as in brackets. A link needs JSON to choose the empty text, and is
 * written with no refiner at hand.
 */
export function spelledOut(filter: unknown, rules: Rules, depth: number = rules.limits.maxDepth): unknown {
  if (!isRecord(filter) || depth < 0) return filter;
  const spell = (name: string, value: unknown): unknown => {
    const entry = rules.filters.byName.get(name);
    if (entry?.kind === 'operators' && isList(value) && value.includes(''))
      return value.length > 1 || entry.operators.has('in') ? { in: value } : { eq: '' };
    if (entry?.kind !== 'relation' || !isRecord(value)) return value;
    const inner = (part: unknown): unknown => spelledOut(part, entry.target(), depth - 1);
    if (!entry.many) return inner(value);
    if (QUANTIFIERS.some((key) => key in value))
      return 'some' in value ? { ...value, some: inner(value.some) } : value;
    const some = inner(value);
    return some === value ? value : { some };
  };
  const entries = Object.entries(filter).map(([name, value]): [string, unknown] => [
    name,
    spell(name, value),
  ]);
  return entries.some(([name, value]) => value !== filter[name]) ? Object.fromEntries(entries) : filter;
}
