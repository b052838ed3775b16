import type { Group } from '../../backends/backend.js';
import { mergeGroups } from '../../backends/memory/measures.js';
import { comparerOf } from '../../backends/memory/values.js';
import type { Summary } from '../../core/check/summary.js';
import { membersOf } from '../../core/check/summary.js';
import { periodsBetween } from '../../core/operand/calendar.js';
import type { FacetEntry, Rules } from '../../core/rules/rules.js';
import { refusal } from '../../support/refiner-error.js';
import { startsByValue } from './bucket-order.js';
import type { Wanted } from './tally.js';

/** A facet's groups and those that have no rows, in ascending order of their values. */
export function withEmptyGroups(
  groups: readonly Group[],
  facet: FacetEntry,
  summary: Summary,
  measures: readonly Wanted[],
  rules: Rules,
): Group[] {
  const byValue = new Map(groups.map((group) => [group.values[0], group]));
  const none = mergeGroups([], measures, rules.dialect);
  const present = [...byValue.keys()].filter((value) => value !== null);
  const values =
    facet.kind === 'periods'
      ? periodsAround(present.map(String), facet, summary, rules)
      : everyValue(facet, summary, rules);
  return [...values, ...(byValue.has(null) ? [null] : [])].map(
    (value) => byValue.get(value) ?? { ...none, values: [value], label: null },
  );
}

function everyValue(facet: FacetEntry, { edges }: Summary, { dialect }: Rules): readonly unknown[] {
  if (edges) return Array.from({ length: edges.length + 1 }, (_, band) => band);
  return (membersOf(facet) ?? []).toSorted(comparerOf(facet.source.column, dialect));
}

/** Sorted by time, only the periods up to the limit matter. In any other order, all do. */
function periodsAround(
  present: readonly string[],
  { name }: FacetEntry,
  summary: Summary,
  { limits: { maxBuckets } }: Rules,
): string[] {
  const [first, last] = [present[0], present.at(-1)];
  if (first === undefined || last === undefined) return [];
  const isInTime = startsByValue(summary);
  const periods = periodsBetween(first, last, summary.unit, (isInTime ? summary.limit : maxBuckets) + 1);
  if (isInTime || periods.length <= maxBuckets) return periods.sort();
  throw refusal(
    'LIMIT_EXCEEDED',
    ['facets', name, 'withEmpty'],
    `It has more than the limit of ${maxBuckets} buckets to sort. Use longer periods, or narrow the list.`,
  );
}
