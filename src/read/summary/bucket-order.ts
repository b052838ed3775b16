import type { Group, GroupTerm, Top } from '../../backends/backend.js';
import { LARGEST_FIRST } from '../../backends/backend.js';
import { comparerOf, directed } from '../../backends/memory/values.js';
import type { BucketTerm, Summary } from '../../core/check/summary.js';
import { aggregateType, COUNT } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Wanted } from './tally.js';
import { statisticOf } from './tally.js';

// The database sorts buckets and cuts them. Where some may be added, or they are few, it gives them all by value.

/** More than any database has. */
export const EVERY_GROUP: Top = { take: 2 ** 31 - 1, order: [] };

const BY_VALUE: BucketTerm = { by: 'value', descending: false, nulls: undefined };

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
  const terms = [...termsOf(summary), BY_VALUE];
  const comparers = terms.map(({ by, ...direction }) => {
    const type = typeof by === 'string' ? COUNT : aggregateType(by.statistic, by.total.source.column);
    return directed(comparerOf(type, dialect), direction);
  });
  const keyed = groups.map((group, place) => ({
    group,
    keys: terms.map(({ by }) => {
      if (typeof by !== 'string') return statisticOf(group, by.total, by.statistic, measures);
      return {
        value: group.values[0] === null ? null : place,
        count: group.count,
        label: group.label ?? null,
      }[by];
    }),
  }));
  return keyed
    .sort((a, b) =>
      comparers.reduce((order, compare, index) => order || compare(a.keys[index], b.keys[index]), 0),
    )
    .map(({ group }) => group);
}
