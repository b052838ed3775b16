import type { AppSql } from '../../../core/condition/app-sql.js';
import { referencesIn } from '../../../core/condition/app-sql.js';
import { readsAggregate } from '../../../core/condition/inspect.js';
import type { Aggregate, Value } from '../../../core/condition/value.js';
import { firstOf } from '../../../support/lists.js';
import { decide } from '../../choice.js';
import { AGGREGATE_SHAPES, isPossibleAggregate } from './aggregate-shapes.js';
import type { Place } from './place.js';
import type { AggregatePlan, AggregateShape } from './plan.js';
import type { Entry } from './plan-rows.js';
import { planPath, startsAtTenant } from './plan-rows.js';
import type { Planner } from './planner.js';

const ENTRIES: Readonly<Record<AggregateShape, Entry>> = {
  perRow: 'perRow',
  reachedGroups: 'reached',
  groups: 'whole',
};

export function planValue({ derivation }: Value, place: Place, planner: Planner): void {
  if (derivation?.kind === 'lowercase') planValue(derivation.of, place, planner);
  if (derivation?.kind === 'computed') planAppSql(derivation, place, planner);
  if (derivation?.kind === 'aggregate' && !place.aggregates.has(derivation))
    place.aggregates.set(derivation, planAggregate(derivation, place, planner));
}

export function planAppSql(written: AppSql, place: Place, planner: Planner): void {
  for (const value of referencesIn(written)) planner.value(value, place);
}

export function planAggregate(aggregate: Aggregate, place: Place, planner: Planner): AggregatePlan {
  const { fn, steps, column } = aggregate;
  const facts = {
    steps,
    holdsAggregate: column !== undefined && readsAggregate(column),
    place,
    startsAtTenant: () => startsAtTenant(place, firstOf(steps), planner),
    lookups: planner.lookups,
    ...planner.countOnFew(place),
  };
  const subject = `${fn} of ${[place.name, ...steps.map((step) => step.relation.name)].join('.')}`;
  const shape = planner.note(
    decide(subject, AGGREGATE_SHAPES, facts, (one) => isPossibleAggregate(one, facts)),
  );
  if (shape === 'perRow') planner.lookups++;
  return {
    aggregate,
    shape,
    path: planPath(steps, place, ENTRIES[shape], planner, (end) => column && planValue(column, end, planner)),
  };
}
