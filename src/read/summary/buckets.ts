import type { Group } from '../../backends/backend.js';
import { mergeGroups } from '../../backends/memory/measures.js';
import type { Statistic } from '../../core/check/summary.js';
import type { Rules, ValueEntry } from '../../core/rules/rules.js';
import type { UnknownRecord } from '../../support/records.js';
import { isSortedByDatabase, sortGroups } from './bucket-order.js';
import { withEmptyGroups } from './empty-buckets.js';
import type { Tally, Wanted } from './tally.js';
import { statisticOf, typedNumber } from './tally.js';

/** What was read for a tally, of the list or of one parent. */
export interface Counted {
  readonly groups: readonly Group[];
  /** Those that the groups hold. */
  readonly measures: readonly Wanted[];
  /** Set where these are all the groups, by value, though the database could have been asked to sort them. */
  readonly isUnsorted?: boolean;
}

/** A facet's groups in the order in which they are shown, before the limit cuts them. */
export function arranged(
  { summary }: Tally,
  { groups, measures, isUnsorted }: Counted,
  rules: Rules,
): readonly Group[] {
  const { facet, withEmpty } = summary;
  if (!facet || (!isUnsorted && isSortedByDatabase(summary))) return groups;
  const all = withEmpty ? withEmptyGroups(groups, facet, summary, measures, rules) : groups;
  return sortGroups(all, summary, measures, rules.dialect);
}

/** The totals, the range or the buckets that a tally gives. */
export function resultOf(
  tally: Tally,
  counted: Counted,
  rules: Rules,
  facetsIn?: (group: Group) => UnknownRecord,
): UnknownRecord {
  const { summary, dimension } = tally;
  const { facet, limit, totals, edges, countsBuckets } = summary;
  const { groups, measures } = counted;
  const statisticsOf = (group: Group, entry: ValueEntry, statistics: readonly Statistic[]): UnknownRecord =>
    Object.fromEntries(
      statistics.map((statistic) => [statistic, statisticOf(group, entry, statistic, measures)]),
    );
  const totalsOf = (group: Group): UnknownRecord =>
    Object.fromEntries(
      totals.map(([entry, statistics]) => [entry.name, statisticsOf(group, entry, statistics)]),
    );
  const all = (): Group => mergeGroups(groups, measures, rules.dialect);

  if (!facet) return totalsOf(all());
  const range = (!dimension || edges) && statisticsOf(all(), facet, ['min', 'max']);
  if (!dimension) return { ...range };

  const edgeAt = (index: number): unknown =>
    edges?.[index] === undefined ? null : typedNumber(edges[index], facet.source.column);
  const inOrder = arranged(tally, counted, rules);
  const buckets = inOrder.slice(0, limit).map((group) => {
    const [value] = group.values;
    return {
      ...(edges ? { from: edgeAt(Number(value) - 1), to: edgeAt(Number(value)) } : { value }),
      count: group.count,
      ...(dimension.label && { label: group.label }),
      ...(totals.length > 0 && { totals: totalsOf(group) }),
      ...(facetsIn && { facets: facetsIn(group) }),
    };
  });
  const bucketCount = groups[0]?.among ?? groups.length;
  return { ...range, buckets, hasMore: inOrder.length > limit, ...(countsBuckets && { bucketCount }) };
}
