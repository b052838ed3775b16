import type { PeriodUnit } from '../operand/calendar.js';
import type { Direction } from '../order/directions.js';
import type { FacetEntry, ValueEntry } from '../rules/rules.js';

export type Statistic = 'sum' | 'avg' | 'min' | 'max';

export const STATISTICS: readonly Statistic[] = ['sum', 'avg', 'min', 'max'];
export const PERIOD_UNITS: readonly PeriodUnit[] = ['YEAR', 'QUARTER', 'MONTH', 'WEEK', 'DAY'];
export const DEFAULT_BUCKETS = 20;

/** One facet, or the list's own totals, as a caller asks for it. */
export interface SummaryInput {
  readonly facet?: string | undefined;
  readonly limit?: unknown;
  readonly by?: unknown;
  readonly edges?: unknown;
  readonly sort?: unknown;
  readonly withEmpty?: unknown;
  readonly bucketCount?: unknown;
  readonly keepOwnFilter?: unknown;
  /** Of the list, or of each bucket. */
  readonly totals: readonly (readonly [name: string, statistics: readonly Statistic[]])[];
  /** Of each bucket, by the keys that their results get. */
  readonly facets?: readonly (readonly [key: string, input: SummaryInput])[] | undefined;
}

/** One term of an order of buckets. */
export interface BucketTerm extends Pick<Direction, 'descending' | 'nulls'> {
  readonly by: 'value' | 'label' | 'count' | { readonly total: ValueEntry; readonly statistic: Statistic };
}

/** A `SummaryInput` that has passed. */
export interface Summary {
  readonly facet: FacetEntry | undefined;
  readonly limit: number;
  readonly unit: PeriodUnit;
  readonly edges: readonly unknown[] | undefined;
  /** Empty for the facet's usual order. */
  readonly sort: readonly BucketTerm[];
  readonly withEmpty: boolean;
  readonly countsBuckets: boolean;
  readonly keepsOwnFilter: boolean;
  readonly totals: readonly (readonly [ValueEntry, readonly Statistic[]])[];
  readonly facets: readonly (readonly [key: string, summary: Summary])[];
}

/** All the values that a facet could have, where they are few and known. */
export function membersOf({ kind, source: { column } }: FacetEntry): readonly unknown[] | undefined {
  if (kind !== 'values') return undefined;
  return column.type === 'Boolean' ? [false, true] : column.enum?.values;
}

export function hasEmptyBuckets(facet: FacetEntry): boolean {
  return facet.kind === 'periods' || facet.kind === 'bands' || membersOf(facet) !== undefined;
}
