/**
 * The totals of one value. Over no rows the sum is 0, and the rest are null.
 *
 * @example
 * ```ts
 * const spread = ({ min, max }: Statistics<number>) => (max ?? 0) - (min ?? 0);
 * ```
 */
export interface Statistics<Value = unknown> {
  readonly sum: Value;
  readonly avg: number | null;
  readonly min: Value | null;
  readonly max: Value | null;
}

interface Bucket {
  readonly count: number;
  /** Those that were asked for. */
  readonly totals?: Readonly<Record<string, Statistics>>;
  /** Those that were asked for, over this bucket's rows. A range has only `min` and `max`. */
  readonly facets?: Readonly<Record<string, Buckets & Bands>>;
}

interface BucketList<Item> {
  readonly buckets: readonly (Bucket & Item)[];
  /** Whether the limit cut some off. */
  readonly hasMore: boolean;
  /** How many buckets have rows, if that was asked for. */
  readonly bucketCount?: number;
}

/**
 * A facet's buckets. Without a sort the largest is first, or for dates the earliest.
 *
 * @example
 * ```ts
 * const choices = ({ buckets }: Buckets<string>) => buckets.map(({ value, count }) => `${value} (${count})`);
 * ```
 */
export interface Buckets<Value = unknown>
  extends BucketList<{
    /** Null for the rows that have no value. */
    readonly value: Value | null;
    /** Where the facet declares one. */
    readonly label?: string | null;
  }> {}

/**
 * A facet's bands. Each holds the numbers from `from` to below `to`, and an open end is null.
 *
 * @example
 * ```ts
 * const bars = ({ buckets }: Bands<number>) => buckets.map(({ from, count }) => `from ${from ?? 0}: ${count}`);
 * ```
 */
export interface Bands<Value = unknown>
  extends BucketList<{ readonly from: Value | null; readonly to: Value | null }>,
    Pick<Statistics<Value>, 'min' | 'max'> {}
