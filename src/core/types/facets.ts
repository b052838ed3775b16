import type { SortDirection } from '../order/directions.js';
import type { Spelled } from './prisma.js';
import type { Bands, Buckets, Statistics } from './results.js';

/** What a definition's `facet` and `totals` give. Not exported, so that an app's declaration files spell it out. */
type Gives<Key extends string, Result> = [Result] extends [never]
  ? unknown
  : { readonly [Name in Key]: Result };

/** Dates are counted by period, such as `2024-03`, and times of day by value. */
type BucketValue<Value, Native> = Value extends readonly (infer Member)[]
  ? Member
  : Value extends Date
    ? Native extends 'time'
      ? Date
      : string
    : Value;

type FacetResult<Facet, Value, Native> = Facet extends 'range'
  ? { readonly min: Value | null; readonly max: Value | null }
  : Facet extends false
    ? never
    : Facet extends object
      ? Bands<Value>
      : Buckets<BucketValue<Value, Native>>;

export interface Summaries<Facet, Totals, Value, Native = undefined> {
  readonly type: Gives<'$facet', FacetResult<Facet, NonNullable<Value>, Native>> &
    Gives<'$totals', Totals extends true ? Statistics<NonNullable<Value>> : never>;
}

/** What a value gives a method's `values`, and takes in `using`. */
export interface Worked<Value, Argument> {
  readonly type: { readonly $value: Value } & Gives<'$using', Argument>;
}

export type ValueName<Defs> = Spelled<NamesWith<Defs, '$value'>>;

/** The values that a method's options name, as members of each row. */
export type ValuesGiven<Defs, Options> = Options extends { readonly values: readonly (infer Name)[] }
  ? { [Key in Name & keyof Defs]: Given<Defs[Key], '$value'> }
  : unknown;

type Edges = readonly (number | bigint | string)[];

export type FacetSpec = boolean | 'range' | { readonly edges: Edges };

export interface FacetOptions<Facet, Totals> {
  /**
   * `true` counts the rows by value, or for a date by period. `'range'` gives the lowest and the highest value.
   * `{ edges: [10, 50] }` gives those too, and counts a number's rows by band.
   */
  facet?: Facet;
  /** Offers the sum, mean, minimum and maximum over a list, and over each bucket of its facets. */
  totals?: Totals;
}

type NamesWith<Defs, Key extends string> = {
  [Name in keyof Defs]: Defs[Name] extends Record<Key, unknown> ? Name : never;
}[keyof Defs];

export type FacetName<Defs> = Spelled<NamesWith<Defs, '$facet'>>;
export type TotalName<Defs> = Spelled<NamesWith<Defs, '$totals'>>;

type BucketSort<Totals extends string> =
  | { readonly [Key in 'value' | 'label' | 'count']?: SortDirection }
  | {
      readonly totals: { readonly [Name in Totals]?: { readonly [Key in keyof Statistics]?: SortDirection } };
    };

interface BucketsAsked<Totals> {
  /** 20 by default, and for periods and bands `maxBuckets`. */
  limit?: number;
  /** For a date. `MONTH` by default. */
  by?: 'YEAR' | 'QUARTER' | 'MONTH' | 'WEEK' | 'DAY';
  /** For bands, in place of the definition's. */
  edges?: Edges;
  /** Orders the buckets before `limit` cuts them. Each term has one key. */
  sort?: readonly BucketSort<Totals & string>[];
  /** Also gives the periods, bands and members that have no rows. */
  withEmpty?: boolean;
  /** Also tells how many buckets have rows. */
  bucketCount?: boolean;
  /** To give for each bucket. */
  totals?: readonly Totals[];
}

export type FacetsAsked<Names extends string, Totals, Inner extends string> = {
  readonly [Name in Names]?:
    | true
    | (BucketsAsked<Totals> & {
        /** Keeps the caller's own condition on this facet, which is otherwise left out. */
        keepOwnFilter?: boolean;
        /** To give for each bucket. */
        facets?: { readonly [Name in Inner]?: true | BucketsAsked<Totals> };
      });
};

type Given<Entry, Key extends string> = Entry extends Record<Key, infer Result> ? Result : never;

export interface FacetsGiven<Defs, Facets, Totals> {
  readonly facets: { readonly [Name in Facets & keyof Defs]: Given<Defs[Name], '$facet'> };
  readonly totals: { readonly [Name in Totals & keyof Defs]: Given<Defs[Name], '$totals'> };
}
