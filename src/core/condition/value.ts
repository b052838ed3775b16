import type { UnknownRecord } from '../../support/records.js';
import type { Column, Relation } from '../model/model.js';
import { inverseOf, isExact, isNumber } from '../model/model.js';
import type { AppSql } from './app-sql.js';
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
  /** Of the rows at the end of the path. A count of rows has none, and a count with one is of its distinct values. */
  readonly column: Value | undefined;
}

export interface Computed extends AppSql {
  readonly kind: 'computed';
  readonly compute: ((row: unknown) => unknown) | undefined;
}

export type Derivation =
  | Aggregate
  | Computed
  /** A value inside a Json column, or NULL where one of another type is there. */
  | { readonly kind: 'json'; readonly of: Column }
  | { readonly kind: 'lowercase'; readonly of: Value }
  /** Prisma's `_relevance`, without its direction. */
  | { readonly kind: 'relevance'; readonly query: UnknownRecord };

/** What conditions test and orders sort by: a column, or something that is derived and acts as one. */
export interface Value extends Column {
  readonly derivation?: Derivation | undefined;
}

/** Holds where `leaf` holds for a row at the end of the path. */
export function through(steps: readonly Step[], leaf: Condition): Condition {
  return steps.reduceRight((inner, { relation, where }) => related(relation, and([where, inner])), leaf);
}

/** A value at the end of a path of relations. */
export interface ValueAtPath {
  readonly steps: readonly Step[];
  readonly column: Value;
}

/** Whether a path can reach one row in several ways. */
export function canMeetAgain(relations: readonly Relation[]): boolean {
  return relations.some(
    (relation, index) => inverseOf(relation).many && relations.slice(0, index).some(({ many }) => many),
  );
}

export const COUNT: Column = { name: 'count', type: 'Int', nullable: false, isList: false };

/** The type of an aggregate over a column. Over no rows, a count and a sum are 0 and the rest NULL. */
export function aggregateType(fn: AggregateFunction, column: Column | undefined): Column {
  if (fn === 'count' || !column) return COUNT;
  const plain = { name: fn, nullable: fn !== 'sum', isList: false };
  if (fn === 'min' || fn === 'max') {
    if (!hasExtremes(column)) throw new Error(`"${column.name}" has no lowest or highest value.`);
    return {
      ...plain,
      type: column.type,
      native: column.native,
      quirk: column.quirk,
      isUnbounded: column.isUnbounded,
    };
  }
  if (!isNumber(column)) throw new Error(`"${column.name}" is no number.`);
  return { ...plain, type: fn === 'sum' && isExact(column) ? column.type : 'Float', isUnbounded: true };
}

function hasExtremes(column: Column): boolean {
  const { type, native, quirk, isList } = column;
  return isNumber(column) || (!isList && (type === 'DateTime' || (type === 'String' && !native && !quirk)));
}
