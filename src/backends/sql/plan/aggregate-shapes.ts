import { hasLookup, MAX_LOOKUPS } from '../../../core/condition/inspect.js';
import type { Step } from '../../../core/condition/value.js';
import { canMeetAgain } from '../../../core/condition/value.js';
import { firstOf } from '../../../support/lists.js';
import type { Rule } from '../../choice.js';
import { OTHERWISE } from '../../choice.js';
import { entersTenant, isReadOnce } from './place.js';
import type { AggregateShape } from './plan.js';
import type { RelatedFacts } from './related-shapes.js';

export interface AggregateFacts
  extends Pick<RelatedFacts, 'place' | 'isFew' | 'mayReach' | 'startsAtTenant' | 'lookups'> {
  readonly steps: readonly Step[];
  readonly holdsAggregate: boolean;
}

export const AGGREGATE_SHAPES: readonly Rule<AggregateFacts, AggregateShape>[] = [
  {
    reason: 'noIndex',
    because: 'No index leads to the related rows, so their table is read once.',
    shape: 'groups',
    when: ({ steps }) => !hasLookup(firstOf(steps).relation),
  },
  {
    reason: 'smallTenant',
    because: 'All tenants share the outer rows, and this one has few related rows.',
    shape: 'groups',
    when: (facts) => facts.isFew && facts.startsAtTenant(),
  },
  {
    reason: 'fewRows',
    because: 'The outer rows are few, and each related row is read at most once.',
    shape: 'perRow',
    when: (facts) =>
      facts.isFew &&
      !facts.holdsAggregate &&
      facts.lookups < MAX_LOOKUPS &&
      facts.place.isMetOnce &&
      isReadOnce(facts.steps) &&
      !entersTenant(facts.place, facts.steps),
  },
  {
    reason: 'fewKeys',
    because: 'The outer rows are few, but a subquery for each could read many rows, or the same ones again.',
    shape: 'reachedGroups',
    when: OTHERWISE,
  },
  {
    reason: 'manyRows',
    because: 'The outer rows may be most of their table, so one pass over the related rows is quickest.',
    shape: 'groups',
    when: OTHERWISE,
  },
];

export function isPossibleAggregate(shape: AggregateShape, { steps, mayReach }: AggregateFacts): boolean {
  // A row that is reached in two ways counts once, which takes a derived table. That cannot name an outer row.
  if (shape === 'perRow') return !canMeetAgain(steps.map((step) => step.relation));
  return shape === 'groups' || mayReach;
}
