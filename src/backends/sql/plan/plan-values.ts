import type { Sql } from '@prisma/client-runtime-utils';
import { referenced } from '../../../core/condition/app-sql.js';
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
  if (derivation?.kind === 'computed') planAppSql(derivation.sql, place, planner);
  if (derivation?.kind === 'aggregate' && !place.aggregates.has(derivation))
    place.aggregates.set(derivation, planAggregate(derivation, place, planner));
}

export function planAppSql({ values }: Sql, place: Place, planner: Planner): void {
  for (const value of values.map(referenced)) if (value) planValue(value, place, planner);
}

export function planAggregate(aggregate: Aggregate, place: Place, planner: Planner): AggregatePlan {
  const { fn, steps } = aggregate;
  const facts = {
    steps,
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
  return { aggregate, shape, path: planPath(steps, place, ENTRIES[shape], planner) };
}
