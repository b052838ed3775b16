import { toFindMany } from '../backends/prisma/to-find-many.js';
import { toWhere } from '../backends/prisma/to-where.js';
import { bindOrder } from '../core/check/bind.js';
import { type CheckedInput, checkInput, type Supplied } from '../core/check/check-input.js';
import { imposedWhere } from '../core/check/imposed.js';
import type { Part, Query } from '../core/check/query.js';
import { allOfParts } from '../core/check/query.js';
import type { TopMentions } from '../core/check/visible-rows.js';
import { overridable, visibleParts } from '../core/check/visible-rows.js';
import type { Condition } from '../core/condition/condition.js';
import type { ClientScope, Request } from '../core/rules/rules.js';
import { type Rules, startRequest } from '../core/rules/rules.js';
import { flatten } from '../support/lists.js';
import { after, attempt, type MaybePromise, mapAll } from '../support/maybe-promise.js';
import { withParameters } from '../support/parameters.js';
import { isObject, isRecord, type UnknownRecord } from '../support/records.js';
import { compileForFacets } from './without-key.js';

export interface QueryOptions extends Supplied {
  readonly where?: unknown;
  readonly only?: readonly string[] | undefined;
}

export interface QuerySource {
  readonly rules: Rules;
  readonly input: UnknownRecord;
  readonly context: unknown;
  /** Undefined where the app runs the query. */
  readonly clientScope?: ClientScope;
  readonly options?: QueryOptions | undefined;
  readonly takesCursors?: boolean;
  /** Set for one row that the caller names by its key, and so with no filter of the caller's. */
  readonly key?: Condition;
}

export function compileQuery(source: QuerySource): MaybePromise<Query> {
  const { rules, context, clientScope, options } = source;
  const request = startRequest(rules, context, clientScope, options?.only);
  const compile = (input: UnknownRecord): MaybePromise<Query> =>
    after(rewriteInput({ ...source, input }), (rewritten) => compileInput(rewritten, source, request));
  return attempt(
    () =>
      rules.facets.byName.size > 0 ? compileForFacets(source.input, rules, compile) : compile(source.input),
    (error) => {
      throw withParameters(error, source.input);
    },
  );
}

function rewriteInput({ rules, input, context }: QuerySource): MaybePromise<UnknownRecord> {
  return rules.hooks.reduce((previous: MaybePromise<UnknownRecord>, { beforeCompile }) => {
    if (!beforeCompile) return previous;
    return after(previous, (given) =>
      after(beforeCompile(given, context), (result) => (isObject(result) ? result : given)),
    );
  }, input);
}

function compileInput(input: UnknownRecord, source: QuerySource, request: Request): MaybePromise<Query> {
  return after(source.key ? waivedByKey(request) : [], (waived) =>
    compileMentioning({ names: new Set(waived), defaults: {} }, input, source, request),
  );
}

/** A default that the caller could override hides no row from one who names its key. An `always` filter still runs. */
function waivedByKey({ root, context, only }: Request): MaybePromise<string[]> {
  return after(overridable(root, context, only), (names) =>
    root.implied
      .filter(({ name, required, defaultInput }) => names.includes(name) && (required || defaultInput))
      .map(({ name }) => name),
  );
}

function compileMentioning(
  mentions: TopMentions,
  input: UnknownRecord,
  source: QuerySource,
  plain: Request,
): MaybePromise<Query> {
  const { rules, context, options = {}, takesCursors = false } = source;
  return after(checkInput(input, options, takesCursors, mentions, plain), (checked) => {
    const request = checked.using ? { ...plain, using: checked.using } : plain;
    const validated = mapAll(rules.hooks, ({ validate }) => (source.key ? undefined : validate?.(input)));
    const steps: (() => MaybePromise<Part[]>)[] = [
      () => visibleParts(rules, mentions, request),
      // A key that is present but undefined is a restriction that went missing.
      () => ('where' in options ? [imposed(options.where, rules, 'The `where` option')] : []),
      () => checked.build(request),
      () => (source.key ? [{ condition: source.key, source: 'caller' }] : []),
    ];
    return after(
      after(validated, () => mapAll(steps, (step) => step())),
      (built) =>
        after(bindOrder(checked.order, request), (order) => {
          const parts = flatten(built);
          const { paging } = checked;
          const query = {
            rules,
            request,
            parts,
            condition: allOfParts(parts),
            order,
            paging,
          };
          if (!rules.hooks.some((hooks) => hooks.afterCompile)) return query;
          return runAfterCompile(query, appliedInput(input, checked, mentions, source), context);
        }),
    );
  });
}

function imposed(where: unknown, rules: Rules, culprit: string): Part {
  return { condition: imposedWhere(where, rules, culprit), source: 'server' };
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
    ...(checked.using && { using: input.using }),
    limit: checked.paging.size,
    offset: checked.paging.offset,
  };
}

function runAfterCompile(query: Query, input: UnknownRecord, context: unknown): MaybePromise<Query> {
  const { rules } = query;
  // Written on demand, since not every query has a form that Prisma takes.
  const applied = {
    input,
    get where(): unknown {
      return toWhere(query.condition, rules);
    },
    get orderBy(): unknown {
      return toFindMany(query).orderBy;
    },
  };
  const extras = mapAll(rules.hooks, ({ afterCompile }) =>
    after(afterCompile?.(applied, context), (extra) =>
      extra === undefined ? [] : imposed(extra, rules, `afterCompile of refiner "${rules.name}"`),
    ),
  );
  return after(extras, (added) => {
    const parts = [...query.parts, ...added.flat()];
    return { ...query, parts, condition: allOfParts(parts) };
  });
}
