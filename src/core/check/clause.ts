import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import type { Condition } from '../condition/condition.js';
import type { Request } from '../rules/rules.js';

/**
 * A checked piece of a filter, waiting to become a condition. Scopes and custom filters may query the
 * database, so none of them runs until the whole input has passed.
 */
export type Clause = (request: Request) => MaybePromise<Condition>;

/** Stands in for a piece that was refused. Any constant in its place could widen a result under `not`. */
export const REFUSED: Clause = () => {
  throw new Error('A refused part of a filter was compiled.');
};

export function joinClauses(
  clauses: MaybePromise<readonly (Clause | undefined)[]>,
  join: (parts: readonly Condition[]) => Condition,
): MaybePromise<Clause> {
  return after(clauses, (parts): Clause => {
    if (parts.length === 1) return parts[0] ?? REFUSED;
    return (request) =>
      after(
        mapAll(parts, (part = REFUSED) => part(request)),
        join,
      );
  });
}

export function mapClause(
  clause: MaybePromise<Clause | undefined>,
  transform: (condition: Condition, request: Request) => MaybePromise<Condition>,
): MaybePromise<Clause> {
  return after(clause, (inner = REFUSED): Clause => {
    return (request) => after(inner(request), (condition) => transform(condition, request));
  });
}
