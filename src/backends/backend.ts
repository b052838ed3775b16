import type { Condition } from '../core/condition/condition.js';
import type { AggregateFunction, Step, Value } from '../core/condition/value.js';
import type { Column, Model } from '../core/model/model.js';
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
  readonly steps: readonly Step[];
}

export interface Measure {
  /** `count` is of the values that are not NULL. */
  readonly fn: Exclude<AggregateFunction, 'avg'>;
  readonly column: Value;
}

export interface Grouping {
  readonly where: Condition;
  readonly measures: readonly Measure[];
}

export interface Group {
  readonly count: number;
  /** One for each measure. A sum, minimum or maximum of no values is null. */
  readonly measured: readonly unknown[];
}

/** Results by the `identityOf` their parent. A parent with no rows may be absent. */
export type ByParent<T> = ReadonlyMap<string, readonly T[]>;

/** Runs conditions and orders on a database, for one model and one request. */
export interface Backend {
  find(slice: Slice): Promise<readonly Found[]>;
  findEach(slice: Slice, family: Family): Promise<ByParent<Found>>;
  count(where: Condition): Promise<number>;
  groupEach(grouping: Grouping, family: Family): Promise<ByParent<Group>>;
}
