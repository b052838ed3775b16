import { unknownName } from '../../support/names.js';
import type { Dialect } from './dialects.js';

/**
 * How much one request may ask for. Input past a limit is refused.
 *
 * @example
 * ```ts
 * const limits: Partial<Limits> = { defaultPageSize: 50, maxPageSize: 500 };
 * ```
 */
export interface Limits {
  /** Rows on a page when the caller names no size. Default 20. */
  readonly defaultPageSize: number;
  /** Default 100. */
  readonly maxPageSize: number;
  /** Default 1,000,000. */
  readonly maxOffset: number;
  /** Nesting of `and`, `or`, `not` and relations. Default 16. */
  readonly maxDepth: number;
  /** Relations on one path. Default 6. */
  readonly maxHops: number;
  /** Default 500. */
  readonly maxConditions: number;
  /** Values in one filter, lists included. Default 10,000, 900 on SQLite, and 68 on D1. */
  readonly maxValues: number;
  /** Conditions on to-one relations that cannot share a join. Default 48. */
  readonly maxJoins: number;
  /** Conditions and sorts that may each read a whole table: text patterns, to-many steps and aggregates. No limit by default. */
  readonly maxScans?: number;
  /** Characters in one text operand. Default 2,000. */
  readonly maxTextLength: number;
  /** Default 8. */
  readonly maxSortTerms: number;
  /** Buckets of one facet. Default 1,000. */
  readonly maxBuckets?: number;
  /** Facets and totals in one request, each alias counted. Default 32. */
  readonly maxFacets?: number;
  /** Bytes in a query string. Default 65,536. */
  readonly maxQueryStringLength: number;
}

export type AllLimits = Required<Limits>;

export function defaultLimits(dialect: Dialect): AllLimits {
  return {
    defaultPageSize: 20,
    maxPageSize: 100,
    maxOffset: 1_000_000,
    maxDepth: 16,
    maxHops: 6,
    maxConditions: 500,
    maxValues: dialect.defaultValueLimit,
    // MySQL joins at most 61 tables and SQLite 64. The rest is left for the sort.
    maxJoins: 48,
    maxScans: Number.MAX_SAFE_INTEGER,
    maxTextLength: 2_000,
    maxSortTerms: 8,
    maxBuckets: 1_000,
    maxFacets: 32,
    maxQueryStringLength: 65_536,
  };
}

export function overrideLimits(base: AllLimits, overrides: Partial<Limits> = {}): AllLimits {
  for (const [name, value] of Object.entries(overrides)) {
    if (!Object.hasOwn(base, name)) throw new Error(unknownName('limit', name, Object.keys(base)));
    if (!Number.isSafeInteger(value) || value < 0) {
      throw new Error(`The limit ${name} must be a whole number, 0 or more.`);
    }
  }
  const limits = { ...base, ...overrides };
  return { ...limits, defaultPageSize: Math.min(limits.defaultPageSize, limits.maxPageSize) };
}
