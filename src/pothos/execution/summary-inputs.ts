import type { GraphQLResolveInfo } from 'graphql';
import { getArgumentValues } from 'graphql';
import type { Statistic, SummaryInput } from '../../core/check/summary.js';
import { STATISTICS } from '../../core/check/summary.js';
import type { Rules } from '../../core/rules/rules.js';
import { cast } from '../../support/cast.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Selected } from './selected-fields.js';
import { fieldsBelow } from './selected-fields.js';

// Reads from an operation which facets and statistics it selects.

const SUMMARY = 'pothosRefinerSummary';

/** On a connection's `facets` and `totals`, and on each facet. */
interface SummaryMark {
  readonly kind: 'facets' | 'facet' | 'totals';
  readonly maxFacets: number;
}

export function markSummary(kind: SummaryMark['kind'], { limits }: Rules): UnknownRecord {
  return { [SUMMARY]: { kind, maxFacets: limits.maxFacets } };
}

export function summaryMarkOf({ field }: Selected): SummaryMark | undefined {
  return cast(field.extensions[SUMMARY]);
}

/** `fields` are those that are selected on a `totals`. */
export function totalsInput(fields: readonly Selected[], info: GraphQLResolveInfo): SummaryInput {
  const totals = Array.from(
    groupBy(fields, ({ field }) => [field.name]),
    ([name, same]): [string, Statistic[]] => {
      const below = same.flatMap((one) => fieldsBelow(one, info));
      return [name, STATISTICS.filter((statistic) => below.some(({ field }) => field.name === statistic))];
    },
  );
  return { totals };
}

/** `fields` are those that are selected on the facet. Past the second level, which is refused, nothing more is read. */
export function facetInput(
  facet: string,
  args: UnknownRecord,
  fields: readonly Selected[],
  info: GraphQLResolveInfo,
  level = 0,
): SummaryInput {
  const named = (some: readonly Selected[], name: string): Selected[] =>
    some.filter(({ field }) => field.name === name);
  const below = (some: readonly Selected[]): Selected[] => some.flatMap((one) => fieldsBelow(one, info));
  const buckets = named(fields, 'buckets');
  const inner = buckets.flatMap((list) =>
    named(below([list]), 'facets').flatMap((facets) =>
      below([facets]).map((selected) => ({
        selected,
        key: [list, facets, selected].map(responseKey).join(),
      })),
    ),
  );
  const facets = Array.from(
    groupBy(level > 1 ? [] : inner, ({ key }) => [key]),
    ([key, same]): [string, SummaryInput] => {
      const { field, node } = firstOf(same).selected;
      const selected = below(same.map((one) => one.selected));
      return [
        key,
        facetInput(
          field.name,
          getArgumentValues(field, node, info.variableValues),
          selected,
          info,
          level + 1,
        ),
      ];
    },
  );
  const bucketCount = named(fields, 'bucketCount').length > 0;
  const showsNoBucket = bucketCount && buckets.length + named(fields, 'hasMore').length === 0;
  return {
    ...args,
    ...(showsNoBucket && { limit: args.limit ?? 0 }),
    facet,
    bucketCount,
    facets,
    ...totalsInput(below(named(below(buckets), 'totals')), info),
  };
}

function responseKey({ node }: Selected): string {
  return (node.alias ?? node.name).value;
}

/** The key under which `facetInput` asked for the facet in a bucket that is being resolved. */
export function innerKeyOf({ path }: GraphQLResolveInfo): string {
  return [path.prev?.prev?.prev, path.prev, path].map((step) => step?.key).join();
}

/** All that is asked of a connection, given the fields that are selected on it. */
export function summaryInputsIn(fields: readonly Selected[], info: GraphQLResolveInfo): SummaryInput[] {
  return fields.flatMap((selected) => {
    const { field, node } = selected;
    const kind = summaryMarkOf(selected)?.kind;
    if (kind === 'totals') return totalsInput(fieldsBelow(selected, info), info);
    if (kind === 'facet')
      return facetInput(
        field.name,
        getArgumentValues(field, node, info.variableValues),
        fieldsBelow(selected, info),
        info,
      );
    return kind === 'facets' ? summaryInputsIn(fieldsBelow(selected, info), info) : [];
  });
}
