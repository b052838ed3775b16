import type { GraphQLResolveInfo } from 'graphql';
import { getArgumentValues } from 'graphql';
import type { Statistic, SummaryInput } from '../core/check/check-summary.js';
import { STATISTICS } from '../core/check/check-summary.js';
import type { Rules } from '../core/rules/rules.js';
import { cast } from '../support/cast.js';
import { groupBy } from '../support/lists.js';
import type { UnknownRecord } from '../support/records.js';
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

/** `fields` are those that are selected on the facet. */
export function facetInput(
  facet: string,
  args: UnknownRecord,
  fields: readonly Selected[],
  info: GraphQLResolveInfo,
): SummaryInput {
  const below = (some: readonly Selected[], name: string): Selected[] =>
    some.filter(({ field }) => field.name === name).flatMap((one) => fieldsBelow(one, info));
  return { ...args, facet, ...totalsInput(below(below(fields, 'buckets'), 'totals'), info) };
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
