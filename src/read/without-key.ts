import type { Query } from '../core/check/query.js';
import { allOfParts } from '../core/check/query.js';
import type { Condition } from '../core/condition/condition.js';
import type { Rules } from '../core/rules/rules.js';
import { maxInputNesting } from '../core/rules/rules.js';
import { cast } from '../support/cast.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { isList, isRecord } from '../support/records.js';
import { RefinerError } from '../support/refiner-error.js';

/**
 * A facet counts the list that the caller would get without their own condition on it. A hook may put the same
 * condition there, or another elsewhere, so only running the hooks again tells which list that is.
 */
export function compileForFacets(
  input: UnknownRecord,
  rules: Rules,
  compile: (input: UnknownRecord) => MaybePromise<Query>,
): MaybePromise<Query> {
  if (!rules.hooks.some((hooks) => hooks.beforeCompile)) return compile(input);
  // Hooks may change their input in place.
  const copy = (given: UnknownRecord): UnknownRecord => cast(copyOf(given, maxInputNesting(rules)));
  const sent = copy(input);

  async function recompile(name: string): Promise<Query | undefined> {
    const again = copy(sent);
    if (!isRecord(again.filter) || again.filter[name] === undefined) return undefined;
    const { [name]: _own, ...filter } = again.filter;
    try {
      return await compile({ ...again, filter });
    } catch (error) {
      if (error instanceof RefinerError) return undefined;
      throw error;
    }
  }

  return after(compile(input), (query) => ({
    ...query,
    async conditionWithout(name) {
      const other = (await recompile(name)) ?? query;
      const isHooks = other.parts.some((part) => part.name === name && part.source === 'caller');
      return isHooks ? query.condition : withoutPart(other, name);
    },
  }));
}

export function conditionWithout(query: Query, name: string): MaybePromise<Condition> {
  return query.conditionWithout?.(name) ?? withoutPart(query, name);
}

function withoutPart({ parts, condition }: Query, name: string): Condition {
  const kept = parts.filter((part) => part.name !== name);
  return kept.length < parts.length ? allOfParts(kept) : condition;
}

/** The input is not checked yet, so its depth has no bound. */
function copyOf(value: unknown, depth: number): unknown {
  if (depth === 0) return value;
  if (isList(value)) return value.map((member) => copyOf(member, depth - 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner, depth - 1)]));
}
