import { toOrderBy } from '../backends/prisma/to-order-by.js';
import { toWhere } from '../backends/prisma/to-where.js';
import { fromWhere } from '../core/app-input/from-where.js';
import { type CheckedInput, checkInput, type Supplied } from '../core/check/check-input.js';
import type { Query } from '../core/check/query.js';
import { type TopMentions, visibleRows } from '../core/check/visible-rows.js';
import { ALWAYS, type Condition } from '../core/condition/condition.js';
import { and } from '../core/condition/logic.js';
import { type Rules, startRequest } from '../core/rules/rules.js';
import { after, attempt, type MaybePromise, mapAll } from '../support/maybe-promise.js';
import { withParameters } from '../support/parameters.js';
import { isObject, isRecord, type UnknownRecord } from '../support/records.js';

export interface QueryOptions extends Supplied {
  readonly where?: unknown;
  readonly only?: readonly string[] | undefined;
}

export interface QuerySource {
  readonly rules: Rules;
  readonly input: UnknownRecord;
  readonly context: unknown;
  readonly options?: QueryOptions | undefined;
  readonly takesCursors?: boolean;
}

export function compileQuery(source: QuerySource): MaybePromise<Query> {
  return attempt(
    () => after(rewriteInput(source), (input) => compileInput(input, source)),
    (error) => {
      throw withParameters(error, source.input);
    },
  );
}

/** The arguments of Prisma's `findMany`. */
export function toFindMany({ rules, condition, order, paging }: Query): UnknownRecord {
  const where = toWhere(condition, rules);
  const orderBy = toOrderBy(order, rules.dialect, condition);
  return paging.offset > 0
    ? { where, orderBy, take: paging.size, skip: paging.offset }
    : { where, orderBy, take: paging.size };
}

/** Pages and sums write their `where` late. One that the database cannot run must be refused before any query. */
export function requireRunnable(query: Query): Query {
  toWhere(query.condition, query.rules);
  return query;
}

function rewriteInput({ rules, input, context }: QuerySource): MaybePromise<UnknownRecord> {
  return rules.hooks.reduce((previous: MaybePromise<UnknownRecord>, { beforeCompile }) => {
    if (!beforeCompile) return previous;
    return after(previous, (given) =>
      after(beforeCompile(given, context), (result) => (isObject(result) ? result : given)),
    );
  }, input);
}

function compileInput(input: UnknownRecord, source: QuerySource): MaybePromise<Query> {
  const { rules, context, options = {}, takesCursors = false } = source;
  const request = startRequest(rules, context, options.only);
  const mentions: TopMentions = { names: new Set(), defaults: {} };

  return after(checkInput(input, options, takesCursors, mentions, request), (checked) => {
    const validated = mapAll(rules.hooks, ({ validate }) => validate?.(input));
    const steps = [
      () => visibleRows(rules, mentions, request),
      // A key that is present but undefined is a restriction that went missing.
      () =>
        'where' in options
          ? fromWhere(options.where, rules.model, rules.dialect, 'The `where` option')
          : ALWAYS,
      () => checked.clause(request),
    ];
    return after(
      after(validated, () => mapAll(steps, (step) => step())),
      (parts) => {
        const query = { rules, condition: and(parts), order: checked.order, paging: checked.paging };
        if (!rules.hooks.some((hooks) => hooks.afterCompile)) return query;
        return runAfterCompile(query, appliedInput(input, checked, mentions, source), context);
      },
    );
  });
}

function appliedInput(
  input: UnknownRecord,
  checked: CheckedInput,
  mentions: TopMentions,
  source: QuerySource,
): UnknownRecord {
  const { filter: added, override } = source.options ?? {};
  const merged = Object.assign({}, mentions.defaults, checked.filter, override);
  const collides = isRecord(added) && Object.keys(added).some((name) => name in merged);
  const sort = Array.isArray(input.sort) && input.sort.length > 0 ? input.sort : source.rules.defaultSort;
  return {
    filter: collides ? { and: [merged, added] } : Object.assign(merged, added),
    sort,
    limit: checked.paging.size,
    offset: checked.paging.offset,
  };
}

function runAfterCompile(query: Query, input: UnknownRecord, context: unknown): MaybePromise<Query> {
  const { rules } = query;
  const { where, orderBy } = toFindMany(query);
  const read = (extra: unknown): Condition =>
    extra === undefined
      ? ALWAYS
      : fromWhere(extra, rules.model, rules.dialect, `afterCompile of refiner "${rules.name}"`);
  const extras = mapAll(rules.hooks, ({ afterCompile }) =>
    after(afterCompile?.({ input, where, orderBy }, context), read),
  );
  return after(extras, (parts) => ({ ...query, condition: and([query.condition, ...parts]) }));
}
