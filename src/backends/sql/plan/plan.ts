import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import type { Aggregate, Computed, Step, Value } from '../../../core/condition/value.js';
import type { Column, Model, Relation } from '../../../core/model/model.js';
import type { Term } from '../../../core/order/order-term.js';
import type { Family, Grouping, Slice } from '../../backend.js';
import type { Choice } from '../../choice.js';

// A statement as data. Every shape is settled here, and the writers only print it.

/** What one `SELECT` reads of a table's rows, beyond their columns. */
export interface RowPlan {
  readonly model: Model;
  readonly aggregates: ReadonlyMap<Aggregate, AggregatePlan>;
  /** The to-one rows whose values it reads, by `joinKey`. */
  readonly joined: ReadonlyMap<Step | Relation, StepPlan>;
}

/** Steps that see all the rows of one relation share a join. */
export function joinKey(step: Step): Step | Relation {
  return step.where === ALWAYS ? step.relation : step;
}

export interface StepPlan {
  readonly relation: Relation;
  readonly row: RowPlan;
  /** Whether its rows must be looked up by index, for each row before it. Otherwise the database chooses. */
  readonly isLookup: boolean;
  /** The tests on its own columns, and the others. */
  readonly on: Test;
  readonly where: Test;
  /** Takes the place of `where` for a to-one row that is joined for its values. */
  readonly askedOfOwner?: Test | undefined;
}

export interface TablePlan {
  readonly kind: 'table';
  readonly row: RowPlan;
  readonly where: Test;
  /** Keeps only the rows that are among the first of another source. */
  readonly among?:
    | { readonly source: TablePlan; readonly order: OrderPlan; readonly take: number }
    | undefined;
}

export interface PathPlan {
  readonly kind: 'path';
  /** The rows from whose distinct keys it goes on. Without them, it starts from all, or from its outer row. */
  readonly start: Rows | undefined;
  readonly steps: readonly StepPlan[];
}

export type Rows = TablePlan | PathPlan;

/** The children of some parents, each once for each parent that it has. */
export interface ChildrenPlan {
  readonly kind: 'children';
  readonly family: Family;
  readonly parents: TablePlan;
  readonly eachParent: () => readonly TablePlan[];
  readonly steps: readonly StepPlan[];
  /** Set where the steps may reach a child twice. They then give distinct pairs of keys, to which it is joined. */
  readonly paired: TablePlan | undefined;
}

export type SourcePlan = TablePlan | ChildrenPlan;

/**
 * `join`: an `EXISTS` that the database may plan from either side. `perRow`: one that it must run for each row.
 * `set`: the keys of all related rows that pass. `reachedSet`: of those that the outer rows lead to.
 * `driver`: a set from which the outer rows are looked up. `sharedPass`: one of many sets that one pass makes.
 */
export type RelatedShape = 'join' | 'perRow' | 'set' | 'reachedSet' | 'driver' | 'sharedPass';

export function isSubquery(shape: string): boolean {
  return shape === 'join' || shape === 'perRow';
}

/** `groups` groups the whole related table, and `reachedGroups` the part that the outer rows lead to. */
export type AggregateShape = 'perRow' | 'groups' | 'reachedGroups';

export interface AggregatePlan {
  readonly aggregate: Aggregate;
  readonly shape: AggregateShape;
  readonly path: PathPlan;
}

/** One pass over all the rows of a relation. For each outer key, it notes which of the tests some row passes. */
export interface PassPlan {
  readonly path: PathPlan;
  readonly tests: readonly Test[];
}

/**
 * How a row's key is sought in a set. `join` leaves that to the database. `start` makes the set once, and may
 * start from it. `probe` makes it once, and tests each row.
 */
export type Membership = 'join' | 'start' | 'probe';

export type Leaf = Exclude<Condition, { kind: 'and' | 'or' | 'not' | 'paired' | 'related' }>;

/** A condition, with its negations pushed down to the leaves. */
export type Test =
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Test[] }
  | { readonly kind: 'leaf'; readonly leaf: Leaf; readonly negated: boolean }
  | { readonly kind: 'exists'; readonly path: PathPlan; readonly negated: boolean; readonly mayJoin: boolean }
  | {
      readonly kind: 'set';
      readonly path: PathPlan;
      readonly negated: boolean;
      readonly membership: Membership;
    }
  | { readonly kind: 'passed'; readonly pass: PassPlan; readonly index: number; readonly negated: boolean }
  /** The row's own aggregate passes `having`. */
  | { readonly kind: 'measure'; readonly of: AggregatePlan; readonly having: Test }
  /** The row is that of a group which passes `having`. */
  | {
      readonly kind: 'groups';
      readonly of: AggregatePlan;
      readonly having: Test;
      readonly negated: boolean;
      readonly membership: Membership;
      /** Whether the groups are made once for this test and others. */
      readonly isShared: boolean;
    }
  /** The row has a group in an aggregate that is joined to it. */
  | { readonly kind: 'hasGroup'; readonly aggregate: Aggregate };

export const PASSES: Test = { kind: 'all', parts: [] };

export type OrderPlan = readonly {
  readonly term: Term;
  /** Undefined where placing them would change nothing, and cost the index. */
  readonly nulls: Term['nulls'];
}[];

/** How the first rows of each parent are found: by a seek for each, or by numbering all the children. */
export type ChildrenShape = 'seek' | 'window';

export interface FindPlan {
  readonly source: SourcePlan;
  readonly slice: Slice;
  readonly order: OrderPlan;
  readonly seeksEach: boolean;
}

export interface KeysPlan {
  readonly test: Extract<Test, { kind: 'groups' }>;
  readonly row: RowPlan;
  readonly columns: readonly Column[];
  readonly take: number;
}

export interface GroupsPlan {
  readonly source: SourcePlan;
  readonly grouping: Grouping;
  /** For each dimension, its steps if they give a row several values. */
  readonly spreads: readonly (readonly StepPlan[] | undefined)[];
  /** Whether a row may be there several times with the same values, and must be counted once. */
  readonly repeats: boolean;
  readonly within: GroupsPlan | undefined;
}

export interface Sought {
  readonly model: Model;
  readonly column: Value;
  readonly computed: Computed;
}

/** A plan, and what was decided on the way to it. */
export interface Planned<Plan> {
  readonly plan: Plan;
  readonly choices: readonly Choice[];
  /** The computed values that it tests or sorts by, which an index might serve. */
  readonly sought: readonly Sought[];
  /** The steps to tenants whose size could change it. */
  readonly tenants: readonly Step[];
}
