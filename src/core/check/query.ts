import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Condition } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import type { Term } from '../order/order-term.js';
import type { Request, Rules } from '../rules/rules.js';
import type { Paging } from './check-paging.js';

/** One of the conditions that a list's rows must all pass. */
export interface Part {
  readonly condition: Condition;
  readonly source: 'caller' | 'default' | 'server';
  /** Its key at the top of the filter, unless the server imposed it. */
  readonly name?: string | undefined;
}

/** A request that has passed every check, before a back end reads it. */
export interface Query {
  readonly rules: Rules;
  readonly request: Request;
  readonly parts: readonly Part[];
  /** All of `parts`. */
  readonly condition: Condition;
  /** The condition of the list that the caller would get without one key of their filter. */
  readonly conditionWithout?: (name: string) => MaybePromise<Condition>;
  readonly order: readonly Term[];
  readonly paging: Paging;
}

export function allOfParts(parts: readonly Part[]): Condition {
  return and(parts.map((part) => part.condition));
}
