import type { Condition } from '../condition/condition.js';
import type { OrderTerm } from '../order/order-term.js';
import type { Rules } from '../rules/rules.js';
import type { Paging } from './check-paging.js';

/** A request that has passed every check, before a back end reads it. */
export interface Query {
  readonly rules: Rules;
  readonly condition: Condition;
  readonly order: readonly OrderTerm[];
  readonly paging: Paging;
}
