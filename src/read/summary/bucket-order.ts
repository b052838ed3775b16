import type { Group, GroupTerm, Top } from '../../backends/backend.js';
import { LARGEST_FIRST } from '../../backends/backend.js';
import { comparerOf } from '../../backends/memory/values.js';
import type { BucketTerm, Summary } from '../../core/check/summary.js';
import { aggregateType } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Wanted } from './tally.js';
import { statisticOf } from './tally.js';

// The database sorts buckets and cuts them. Where some may be added, or they are few, it gives them all by value.

/** More than any database has. */
export const EVERY_GROUP: Top = { take: 2 ** 31 - 1, order: [] };

function termsOf({ facet, sort }: Summary): readonly BucketTerm[] {
  return sort.length > 0 || facet?.kind !== 'values'
    ? sort
    : [{ by: 'count', descending: true, nulls: undefined }];
}

export function isSortedByDatabase({ withEmpty, edges }: Summary): boolean {
  return !withEmpty && !edges;
}

export function startsByValue(summary: Summary): boolean {
  return (termsOf(summary)[0]?.by ?? 'value') === 'value';
}

/** The groups to read for a facet that shows `limit` of them. `measures` are those that they will hold. */
export function topFor(
  summary: Summary,
  limit: number,
  measures: readonly Wanted[],
  maxBuckets: number,
): Top {
  const { facet, sort, countsBuckets: countsGroups } = summary;
  const order = sort.map(({ by, ...direction }): GroupTerm => {
    if (typeof by === 'string') return { by, ...direction };
    const measure = measures.findIndex(({ name }) => name === by.total.name);
    return { by: { fn: by.statistic, measure }, ...direction };
  });
  const take = limit + 1;
  if (isSortedByDatabase(summary))
    return {
      take,
      order: sort.length === 0 && facet?.kind === 'values' ? LARGEST_FIRST : order,
      countsGroups,
    };
  if (facet?.kind !== 'periods') return EVERY_GROUP;
  // A bucket of NULLs may come first, and is no period.
  if (startsByValue(summary)) return { take: take + 1, order: order.slice(0, 1), countsGroups };
  return { take: maxBuckets + 1, order: [], countsGroups };
}

/** Sorts groups that come in ascending order of their values. */
export function sortGroups(
  groups: readonly Group[],
  summary: Summary,
  measures: readonly Wanted[],
  dialect: Dialect,
): Group[] {
  const places = new Map(groups.map((group, index) => [group, group.values[0] === null ? null : index]));
  const comparers = [...termsOf(summary), { by: 'value', descending: false, nulls: undefined } as const].map(
    ({ by, descending, nulls }) => {
      const read = (group: Group): unknown => {
        if (typeof by !== 'string') return statisticOf(group, by.total, by.statistic, measures);
        return { value: places.get(group), count: group.count, label: group.label ?? null }[by];
      };
      const type =
        typeof by === 'string'
          ? aggregateType('count', undefined)
          : aggregateType(by.statistic, by.total.source.column);
      const compare = comparerOf(type, dialect);
      return (first: Group, second: Group): number => {
        const [a, b] = [read(first), read(second)];
        if (a === null || b === null)
          return (Number(a === null) - Number(b === null)) * (nulls === 'first' ? -1 : 1);
        return descending ? compare(b, a) : compare(a, b);
      };
    },
  );
  return groups.toSorted((a, b) => comparers.reduce((order, compare) => order || compare(a, b), 0));
}
