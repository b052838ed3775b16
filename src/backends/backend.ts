import type { Condition } from '../core/condition/condition.js';
import type { AggregateFunction, Step, ValueAtPath } from '../core/condition/value.js';
import type { Column, Model } from '../core/model/model.js';
import type { Periods } from '../core/operand/periods.js';
import type { Term } from '../core/order/order-term.js';
import type { UnknownRecord } from '../support/records.js';

/** A run of rows in an order. */
export interface Slice {
  readonly where: Condition;
  readonly order: readonly Term[];
  readonly skip: number;
  readonly take: number;
  /** The terms whose values are wanted. */
  readonly reads: readonly Term[];
}

export interface Found {
  /** Holds the key's columns at least. */
  readonly row: UnknownRecord;
  /** One for each of the slice's `reads`. */
  readonly values: readonly unknown[];
}

/** A way from some parents to their rows of the model that is read. */
export interface Family {
  readonly parentModel: Model;
  /** The columns by which parents are told apart. */
  readonly parentColumns: readonly Column[];
  readonly parents: readonly UnknownRecord[];
  /** A test that all the parents pass, and that leads to their shard. */
  readonly tenant?: Condition | undefined;
  readonly steps: readonly Step[];
  /** A back end may stop once it has this many results for all the parents together. */
  readonly most?: number | undefined;
}

export interface Measure extends ValueAtPath {
  /** `count` is of the values that are not NULL. */
  readonly fn: Exclude<AggregateFunction, 'avg'>;
}

/** What rows are grouped by. Past a to-many step, or in a list, a row is in a group for each of its values. */
export interface Dimension extends ValueAtPath {
  /** A text beside the value, on the same related row. */
  readonly label?: Column | undefined;
  /** Groups dates by the period that holds them. */
  readonly period?: Periods | undefined;
  /** Groups numbers by how many of these they reach. A NULL is in no group. */
  readonly edges?: readonly unknown[] | undefined;
}

/** One term of an order of groups. A total is over the values of one of the grouping's measures. */
export interface GroupTerm extends Pick<Term, 'descending' | 'nulls'> {
  readonly by: 'value' | 'label' | 'count' | { readonly fn: AggregateFunction; readonly measure: number };
}

export interface Top {
  readonly take: number;
  /** Ties go by value. */
  readonly order: readonly GroupTerm[];
  /** Whether each group tells how many there are in all. */
  readonly countsGroups?: boolean | undefined;
}

export const LARGEST_FIRST: readonly GroupTerm[] = [{ by: 'count', descending: true, nulls: undefined }];

export interface Grouping {
  readonly where: Condition;
  readonly by: readonly Dimension[];
  readonly measures: readonly Measure[];
  /** Keeps only the first groups. */
  readonly top?: Top | undefined;
  /** Groups the rows of each of another grouping's top groups apart. Its dimension is the first of `by`. */
  readonly within?: Grouping | undefined;
}

export interface Group {
  /** One for each dimension. */
  readonly values: readonly unknown[];
  readonly label?: unknown;
  readonly count: number;
  /** One for each measure. */
  readonly measured: readonly unknown[];
  /** With `countsGroups`: how many groups there are before the top is cut. */
  readonly among?: number | undefined;
}

/** Results by the `identityOf` their parent. A parent with no rows may be absent. */
export type ByParent<T> = ReadonlyMap<string, readonly T[]>;

/** Runs conditions and orders on a database, for one model and one request. */
export interface Backend {
  /** Prisma can read whole rows. SQL only finds keys, and orders by anything exactly. */
  readonly kind: 'prisma' | 'sql';
  find(slice: Slice): Promise<readonly Found[]>;
  findEach(slice: Slice, family: Family): Promise<ByParent<Found>>;
  count(where: Condition): Promise<number>;
  group(grouping: Grouping): Promise<readonly Group[]>;
  groupEach(grouping: Grouping, family: Family): Promise<ByParent<Group>>;
}
