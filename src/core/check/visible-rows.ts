import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { asScope } from '../condition/as-scope.js';
import { ALWAYS, type Condition } from '../condition/condition.js';
import { and, related } from '../condition/logic.js';
import { hasValue, isNull } from '../condition/tests.js';
import type { Step } from '../condition/value.js';
import { through } from '../condition/value.js';
import type { Model } from '../model/model.js';
import type { FilterEntry, Hop, Request, Rules } from '../rules/rules.js';
import { withoutArguments } from '../rules/rules.js';
import { buildPredicate, checkEntry, type Mentions, type Site } from './check-filter.js';
import { imposedWhere } from './imposed.js';
import { Inspection, type Source } from './inspection.js';
import type { Part } from './query.js';
import { allOfParts } from './query.js';
import { clockOf } from './time-zone.js';

export interface TopMentions extends Mentions {
  /** Filled with the defaults that were applied, if given. */
  readonly defaults?: Record<string, unknown>;
}

export function inspect(request: Request, source: Exclude<Source, 'unknown'>): Inspection {
  return new Inspection(request, source, () => clockOf(request.root.timeZone(request.context)));
}

export function topSite(rules: Rules, mentions: Mentions, inspection: Inspection): Site {
  return { inspection, visibleRows, visibleSteps, rules, mentions, depth: 0, hops: 0, isTop: true };
}

/** The scope, soft delete, and the defaults that the filter did not override. */
export function visibleRows(rules: Rules, mentions: TopMentions, request: Request): MaybePromise<Condition> {
  if (rules.implied.length === 0) return scopeOf(rules, request);
  return after(visibleParts(rules, mentions, withoutArguments(request)), allOfParts);
}

export function visibleParts(rules: Rules, mentions: TopMentions, request: Request): MaybePromise<Part[]> {
  const partFor = (entry: FilterEntry): MaybePromise<Part> =>
    after(implied(entry, rules, mentions, request), (condition) =>
      entry.defaultInput
        ? { condition, source: 'default', name: entry.name }
        : { condition, source: 'server' },
    );
  return after(scopeOf(rules, request), (scope) =>
    after(mapAll(rules.implied, partFor), (parts): Part[] => [
      { condition: scope, source: 'server' },
      ...parts,
    ]),
  );
}

/**
 * The rows that some list could show this viewer. It is for places that take no filter, such as a to-one field or
 * a sort. So a default counts only where the viewer could not override it.
 */
export function unhiddenRows(rules: Rules, request: Request): MaybePromise<Condition> {
  if (!rules.hidesRows) return request.clientScope(rules.model);
  return after(overridable(rules, request.context), (names) =>
    visibleRows(rules, { names: new Set(names) }, request),
  );
}

/** The same for a model, which may have no refiner. */
export function unhiddenRowsOf(
  model: Model,
  rules: Rules | undefined,
  request: Request,
): MaybePromise<Condition> {
  return rules ? unhiddenRows(rules, request) : request.clientScope(model);
}

/** The names of the implied filters that this viewer could satisfy or override. */
export function overridable(
  rules: Rules,
  context: unknown,
  only?: readonly string[],
): MaybePromise<string[]> {
  const names = mapAll(rules.implied, ({ kind, name, required, authorize }) => {
    if (required) return [name];
    if (kind === 'trashed' || !rules.filters.byName.has(name) || (only && !only.includes(name))) return [];
    return after(authorize ? authorize(context) : true, (answer) => (answer === true ? [name] : []));
  });
  return after(names, (some) => some.flat());
}

/** Holds where `leaf` holds for a visible row at the end of the path. */
export function throughVisible(
  hops: readonly Hop[],
  leaf: Condition,
  request: Request,
): MaybePromise<Condition> {
  return hops.length === 0 ? leaf : after(visibleSteps(hops, request), (steps) => through(steps, leaf));
}

export function visibleSteps(hops: readonly Hop[], request: Request): MaybePromise<Step[]> {
  return mapAll(hops, ({ relation, target }) => {
    const rules = target();
    const visible = rules
      ? visibleRows(rules, { names: new Set() }, request)
      : request.clientScope(relation.target);
    return after(visible, (where) => ({ relation, where }));
  });
}

/** What the client, the refiner's scopes and its owners leave. */
export function scopeOf(rules: Rules, request: Request): MaybePromise<Condition> {
  if (!rules.isScoped) return request.clientScope(rules.model);
  const own = after(request.clientScope(rules.model), (shown) =>
    after(declaredScope(rules, request), (declared) =>
      shown === ALWAYS ? declared : and([shown, declared]),
    ),
  );
  if (rules.owners.length === 0) return own;
  // Not kept for the request, since an owner's defaults are off while they are being applied.
  const ownedBy = ({ relation, target }: Hop): MaybePromise<Condition> =>
    after(unhiddenRowsOf(relation.target, target(), request), (where) => related(relation, where, true));
  return after(own, (scope) => after(mapAll(rules.owners, ownedBy), (owned) => and([scope, ...owned])));
}

function declaredScope(rules: Rules, request: Request): MaybePromise<Condition> {
  const known = request.scopes.get(rules);
  if (known) return known;
  const read = (where: unknown): Condition =>
    imposedWhere(where, rules, `The scope of refiner "${rules.name}"`);
  const scope = after(
    mapAll(rules.hooks, (hooks) => (hooks.scope ? after(hooks.scope(request.context), read) : ALWAYS)),
    and,
  );
  request.scopes.set(rules, scope);
  return scope;
}

function implied(
  entry: FilterEntry,
  rules: Rules,
  mentions: TopMentions,
  request: Request,
): MaybePromise<Condition> {
  if (entry.kind === 'trashed') {
    if (mentions.trashed === 'WITH') return ALWAYS;
    return mentions.trashed === 'ONLY' ? hasValue(entry.column) : asScope(isNull(entry.column));
  }
  if (mentions.names.has(entry.name) || request.defaulting.includes(rules)) return ALWAYS;
  // A default that may bind the caller must not mean what their arguments make of it.
  const isOpen = !entry.authorize && rules.filters.byName.has(entry.name) && !request.only;
  const inner = {
    ...(isOpen ? request : withoutArguments(request)),
    defaulting: [...request.defaulting, rules],
  };
  const path = ['filter', entry.name];

  return after(entry.defaultInput?.(request.context), (input) => {
    if (input === undefined) {
      return entry.kind === 'value' && entry.always
        ? buildPredicate(entry.predicate, undefined, path, inner)
        : ALWAYS;
    }
    if (mentions.defaults) mentions.defaults[entry.name] = input;
    const inspection = inspect(inner, 'server');
    return after(
      checkEntry(entry, input, path, topSite(rules, { names: new Set() }, inspection)),
      (clause) => {
        inspection.throwIssues();
        return clause ? clause(inner) : ALWAYS;
      },
    );
  });
}
