import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { definedKeys, isList, isRecord, refuseUndefined, type UnknownRecord } from '../../support/records.js';
import { ALWAYS } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import { completeOrder } from '../order/complete-order.js';
import { orderOfCursor } from '../order/cursor.js';
import type { DeclaredTerm, Request, Rules, Using } from '../rules/rules.js';
import type { Site } from './check-filter.js';
import { checkFilter, checkFilterKey, type Mentions } from './check-filter.js';
import { checkPaging, type Paging } from './check-paging.js';
import { checkDefaultSort, checkSort } from './check-sort.js';
import { checkUsing } from './check-using.js';
import { type Clause, joinClauses, REFUSED } from './clause.js';
import { dropNulls } from './drop-nulls.js';
import type { Inspection } from './inspection.js';
import type { Part } from './query.js';
import { inspect, topSite } from './visible-rows.js';

/** Filters that the server supplies. */
export interface Supplied {
  readonly filter?: unknown;
  readonly override?: unknown;
}

export interface CheckedInput {
  /** Runs the app's callbacks, and so is for when the whole input has passed. */
  readonly build: (request: Request) => MaybePromise<Part[]>;
  /** The caller's filter, without what the server overrode. */
  readonly filter: unknown;
  readonly using: Using | undefined;
  readonly order: readonly DeclaredTerm[];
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
  const waived = new Set(mentions.names);
  const inspection = inspect(request, 'caller');
  const filter = callersFilter(rules, input.filter, supplied.override);
  const filters = [filter, supplied.filter, supplied.override];
  if (supplied.filter) refuseUndefined(supplied.filter, 'filter');
  if (supplied.override) refuseUndefined(supplied.override, 'override');

  const site = topSite(rules, mentions, inspection);
  let using: Using | undefined;
  const callers = after(checkUsing(input.using, site), (checked) => {
    using = checked;
    return checkKeysApart(filter, site);
  });
  const servers = after(callers, () =>
    mapAll([supplied.filter, supplied.override], (part) => checkSupplied(part, mentions, request)),
  );

  return after(servers, (imposed) =>
    after(callers, (keys) => {
      reportMissing(rules, filters, waived, inspection);
      const build = (bound: Request): MaybePromise<Part[]> =>
        after(joinClauses(imposed, and), (clause) =>
          mapAll<PendingPart, Part>([...keys, { clause, source: 'server' }], ({ clause, source, name }) =>
            after(clause(source === 'caller' ? bound : request), (condition) => ({
              condition,
              source,
              name,
            })),
          ),
        );
      return after(checkOrder(rules, input.sort, inspection), (asked): CheckedInput => {
        const order = asked && orderOfCursor(input.after ?? input.before, asked, rules.dialect);
        const paging = checkPaging(input, order, takesCursors, inspection);
        inspection.throwIssues();
        return { build, filter, using, order: order ?? [], paging };
      });
    }),
  );
}

type PendingPart = Omit<Part, 'condition'> & { readonly clause: Clause };

/** A part for each key at the top of the caller's filter. */
function checkKeysApart(filter: unknown, site: Site): MaybePromise<PendingPart[]> {
  if (filter === undefined || filter === null) return [];
  const names = isRecord(filter) ? definedKeys(filter) : [];
  if (!isRecord(filter) || names.length === 0) return after(checkFilter(filter, ['filter'], site), () => []);
  return mapAll(names, (name) =>
    after(
      site.inspection.stopped ? undefined : checkFilterKey(name, filter[name], ['filter', name], site),
      (clause = REFUSED): PendingPart => ({ clause, source: 'caller', name }),
    ),
  );
}

function checkSupplied(
  filter: unknown,
  mentions: Mentions,
  request: Request,
): MaybePromise<Clause | undefined> {
  if (filter === undefined || filter === null) return () => ALWAYS;
  const inspection = inspect(request, 'server');
  return after(checkFilter(filter, ['filter'], topSite(request.root, mentions, inspection)), (clause) => {
    inspection.throwIssues();
    return clause;
  });
}

function callersFilter(rules: Rules, given: unknown, override: unknown): unknown {
  const filter = dropNulls(given, rules);
  if (!isRecord(filter) || !isRecord(override)) return filter;
  return Object.fromEntries(Object.entries(filter).filter(([name]) => !Object.hasOwn(override, name)));
}

function reportMissing(
  rules: Rules,
  filters: readonly unknown[],
  waived: ReadonlySet<string>,
  inspection: Inspection,
): void {
  for (const { name, required } of rules.implied) {
    if (
      !required ||
      waived.has(name) ||
      filters.some((filter) => isRecord(filter) && filter[name] !== undefined)
    )
      continue;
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
): MaybePromise<readonly DeclaredTerm[] | undefined> {
  const isAbsent = sort === undefined || sort === null || (isList(sort) && sort.length === 0);
  const judge = isAbsent ? inspect(inspection.request, 'server') : inspection;
  return after(isAbsent ? checkDefaultSort(rules, judge) : checkSort(rules, sort, judge), (terms) => {
    if (isAbsent) judge.throwIssues();
    return terms && completeOrder(terms, rules);
  });
}
