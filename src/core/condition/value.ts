import type { UnknownRecord } from '../../support/records.js';
import type { Column, Relation } from '../model/model.js';
import type { Condition } from './condition.js';
import { and, related } from './logic.js';

/** One relation of a path, and the rows at its end that count. */
export interface Step {
  readonly relation: Relation;
  readonly where: Condition;
}

export type AggregateFunction = 'count' | 'sum' | 'avg' | 'min' | 'max';

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly fn: AggregateFunction;
  readonly steps: readonly Step[];
  /** Of the rows at the end of the path. A count has none. */
  readonly column: Column | undefined;
}

export type Derivation =
  | Aggregate
  /** Prisma's `_relevance`, without its direction. */
  | { readonly kind: 'relevance'; readonly query: UnknownRecord };

/** What conditions test and orders sort by: a column, or something that is derived and acts as one. */
export interface Value extends Column {
  readonly derivation?: Derivation;
}

/** Holds where `leaf` holds for a row at the end of the path. */
export function through(steps: readonly Step[], leaf: Condition): Condition {
  return steps.reduceRight((inner, { relation, where }) => related(relation, and([where, inner])), leaf);
}
