import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { extended } from '../../support/records.js';
import { ALWAYS } from '../condition/condition.js';
import type { Aggregate, Step, Value, ValueAtPath } from '../condition/value.js';
import type { Term } from '../order/order-term.js';
import { pathOf } from '../order/order-term.js';
import type { DeclaredTerm, Request, ValueSource } from '../rules/rules.js';
import { withoutArguments } from '../rules/rules.js';
import { unhiddenRowsOf, visibleSteps } from './visible-rows.js';

// Settles for one viewer which rows a value or an order reads.

export function bindValue(source: ValueSource, request: Request): MaybePromise<Value> {
  const { column, derive } = source;
  if (!derive) return column;
  const bind = (): MaybePromise<Value> => after(derive(request), (derivation) => ({ ...column, derivation }));
  // While defaults are being applied, some of them are off.
  if (request.defaulting.length > 0) return bind();
  const known = source.parameter && request.using ? request.using.values : request.values;
  const value = known.get(source) ?? bind();
  known.set(source, value);
  return value;
}

export function bindPath(source: ValueSource, request: Request): MaybePromise<ValueAtPath> {
  return after(visibleSteps(source.hops, request), (steps) =>
    after(bindValue(source, request), (column) => ({ steps, column })),
  );
}

export function bindOrder(order: readonly DeclaredTerm[], request: Request): MaybePromise<Term[]> {
  return mapAll(order, (term) => {
    const { counts, hops = [], source } = term;
    const unhidden = mapAll(hops, ({ relation, target, isUnscoped }) =>
      after(
        isUnscoped ? ALWAYS : unhiddenRowsOf(relation.target, target(), request),
        (where): Step => ({ relation, where }),
      ),
    );
    return after(unhidden, (steps): MaybePromise<Term> => {
      const hidesRows = term.nullsIfHidden && steps.some((step) => step.where !== ALWAYS);
      const bound = extended(term, { steps, nulls: hidesRows ? term.nullsIfHidden : term.nulls });
      if (source?.derive)
        return after(bindValue(source, steps.length > 0 ? withoutArguments(request) : request), (column) => ({
          ...bound,
          column,
        }));
      if (!counts) return bound;
      const derivation: Aggregate = { kind: 'aggregate', fn: 'count', steps, column: undefined };
      return {
        ...term,
        relations: [],
        steps: [],
        column: { ...term.column, name: pathOf(term), derivation },
      };
    });
  });
}
