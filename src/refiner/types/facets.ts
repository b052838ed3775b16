import type { Buckets, Statistics } from '../../read/summary/results.js';

/** What a definition's `facet` and `totals` give. Not exported, so that an app's declaration files spell it out. */
type Gives<Key extends string, Result> = [Result] extends [never]
  ? unknown
  : { readonly [Name in Key]: Result };

type FacetResult<Facet, Value> = Facet extends 'range'
  ? { readonly min: Value | null; readonly max: Value | null }
  : Facet extends false
    ? never
    : Buckets<Value extends Date ? string : Value extends readonly (infer Member)[] ? Member : Value>;

export interface Summaries<Facet, Totals, Value> {
  readonly type: Gives<'$facet', FacetResult<Facet, NonNullable<Value>>> &
    Gives<'$totals', Totals extends true ? Statistics<NonNullable<Value>> : never>;
}

export interface FacetOptions<Facet, Totals> {
  /** `true` counts the rows by value, or for a date by period. `'range'` gives the lowest and the highest value. */
  facet?: Facet;
  /** Offers the sum, mean, minimum and maximum over a list, and over each bucket of its facets. */
  totals?: Totals;
}

type NamesWith<Defs, Key extends string> = {
  [Name in keyof Defs]: Defs[Name] extends Record<Key, unknown> ? Name : never;
}[keyof Defs];

export type TotalName<Defs> = NamesWith<Defs, '$totals'>;

export type FacetsAsked<Defs> = {
  readonly [Name in NamesWith<Defs, '$facet'>]?:
    | true
    | {
        /** 20 by default, and for a date `maxBuckets`. */
        limit?: number;
        /** For a date. `MONTH` by default. */
        by?: 'YEAR' | 'MONTH' | 'DAY';
        /** Keeps the caller's own condition on this facet, which is otherwise left out. */
        keepOwnFilter?: boolean;
        /** To give for each bucket. */
        totals?: readonly TotalName<Defs>[];
      };
};

type Given<Entry, Key extends string> = Entry extends Record<Key, infer Result> ? Result : never;

export interface FacetsGiven<Defs, Facets, Totals extends keyof Defs> {
  readonly facets: { readonly [Name in keyof Facets & keyof Defs]: Given<Defs[Name], '$facet'> };
  readonly totals: { readonly [Name in Totals]: Given<Defs[Name], '$totals'> };
}
