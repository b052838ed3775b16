import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { isList, isRecord, refuseUndefined, type UnknownRecord } from '../../support/records.js';
import { ALWAYS } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import { completeOrder } from '../order/complete-order.js';
import type { OrderTerm } from '../order/order-term.js';
import { maxInputNesting, type Request, type Rules } from '../rules/rules.js';
import { checkFilter, type Mentions } from './check-filter.js';
import { checkPaging, type Paging } from './check-paging.js';
import { checkDefaultSort, checkSort } from './check-sort.js';
import { type Clause, joinClauses } from './clause.js';
import { dropNulls } from './drop-nulls.js';
import type { Inspection } from './inspection.js';
import { inspect, topSite } from './visible-rows.js';

/** Filters that the server supplies. */
export interface Supplied {
  readonly filter?: unknown;
  readonly override?: unknown;
}

export interface CheckedInput {
  readonly clause: Clause;
  /** The caller's filter, without what the server overrode. */
  readonly filter: unknown;
  readonly order: readonly OrderTerm[];
  readonly paging: Paging;
}

/** The one place where a request is checked, authorized and limited. Throws all its problems together. */
export function checkInput(
  input: UnknownRecord,
  supplied: Supplied,
  takesCursors: boolean,
  mentions: Mentions,
  request: Request,
): MaybePromise<CheckedInput> {
  const rules = request.root;
  const inspection = inspect(request, 'caller');
  const filter = callersFilter(rules, input.filter, supplied.override);
  const filters = [filter, supplied.filter, supplied.override];
  if (supplied.filter) refuseUndefined(supplied.filter, 'filter');
  if (supplied.override) refuseUndefined(supplied.override, 'override');

  const clauses = mapAll(filters, (part, index) => {
    if (part === undefined || part === null) return () => ALWAYS;
    const judge = index === 0 ? inspection : inspect(request, 'server');
    return after(checkFilter(part, ['filter'], topSite(rules, mentions, judge)), (clause) => {
      if (judge !== inspection) judge.throwIssues();
      return clause;
    });
  });

  return after(joinClauses(clauses, and), (clause) => {
    reportMissing(rules, filters, inspection);
    return after(checkOrder(rules, input.sort, inspection), (order): CheckedInput => {
      const paging = checkPaging(input, order, takesCursors, inspection);
      inspection.throwIssues();
      return { clause, filter, order: order ?? [], paging };
    });
  });
}

function callersFilter(rules: Rules, given: unknown, override: unknown): unknown {
  const filter = rules.ignoresNulls ? dropNulls(given, maxInputNesting(rules)) : given;
  if (!isRecord(filter) || !isRecord(override)) return filter;
  return Object.fromEntries(Object.entries(filter).filter(([name]) => !Object.hasOwn(override, name)));
}

function reportMissing(rules: Rules, filters: readonly unknown[], inspection: Inspection): void {
  for (const { name, required } of rules.implied) {
    if (!required || filters.some((filter) => isRecord(filter) && filter[name] !== undefined)) continue;
    inspection.report(
      'REQUIRED',
      ['filter', name],
      `The filter "${name}" is required, at the top of the filter.`,
    );
  }
}

function checkOrder(
  rules: Rules,
  sort: unknown,
  inspection: Inspection,
): MaybePromise<readonly OrderTerm[] | undefined> {
  const isAbsent = sort === undefined || sort === null || (isList(sort) && sort.length === 0);
  const judge = isAbsent ? inspect(inspection.request, 'server') : inspection;
  return after(isAbsent ? checkDefaultSort(rules, judge) : checkSort(rules, sort, judge), (terms) => {
    if (isAbsent) judge.throwIssues();
    return terms && completeOrder(terms, rules);
  });
}
