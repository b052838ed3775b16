import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { fromWhere } from '../app-input/from-where.js';
import { ALWAYS, type Condition } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import { hasValue, isNull } from '../condition/tests.js';
import type { Step } from '../condition/value.js';
import { through } from '../condition/value.js';
import type { FilterEntry, Hop, Request, Rules } from '../rules/rules.js';
import { buildPredicate, checkEntry, type Mentions, type Site } from './check-filter.js';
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
  return after(visibleParts(rules, mentions, request), allOfParts);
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

/** The rows that are not hidden outright. For a to-one field, where no default could be overridden. */
export function unhiddenRows(rules: Rules, request: Request): MaybePromise<Condition> {
  return visibleRows(rules, { names: new Set(rules.implied.map((entry) => entry.name)) }, request);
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
    return after(rules ? visibleRows(rules, { names: new Set() }, request) : ALWAYS, (where) => ({
      relation,
      where,
    }));
  });
}

export function scopeOf(rules: Rules, request: Request): MaybePromise<Condition> {
  if (!rules.hidesRows) return ALWAYS;
  const known = request.scopes.get(rules);
  if (known) return known;
  const read = (where: unknown): Condition =>
    fromWhere(where, rules.model, rules.dialect, `The scope of refiner "${rules.name}"`);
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
    return mentions.trashed === 'ONLY' ? hasValue(entry.column) : isNull(entry.column);
  }
  if (mentions.names.has(entry.name) || request.defaulting.includes(rules)) return ALWAYS;
  const inner = { ...request, defaulting: [...request.defaulting, rules] };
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
