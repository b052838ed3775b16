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

/**
 * A facet's buckets, with the largest first, or for dates the earliest.
 *
 * @example
 * ```ts
 * const choices = ({ buckets }: Buckets<string>) => buckets.map(({ value, count }) => `${value} (${count})`);
 * ```
 */
export interface Buckets<Value = unknown> {
  readonly buckets: readonly {
    /** Null for the rows that have no value. */
    readonly value: Value | null;
    readonly count: number;
    /** Where the facet declares one. */
    readonly label?: string | null;
    /** Those that were asked for. */
    readonly totals?: Readonly<Record<string, Statistics>>;
  }[];
  /** Whether the limit cut some off. */
  readonly hasMore: boolean;
}

/** The statistics that were asked for, by the name of their definition. */
export type Totals = Readonly<Record<string, Partial<Statistics>>>;
