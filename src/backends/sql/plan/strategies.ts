import type { Condition } from '../../../core/condition/condition.js';
import { rulesOutNull } from '../../../core/condition/inspect.js';
import { compare, hasValue } from '../../../core/condition/tests.js';
import type { Model } from '../../../core/model/model.js';
import type { Slice } from '../../backend.js';
import type { Choice, Rule } from '../../choice.js';
import { decide, OTHERWISE } from '../../choice.js';
import type { FindPlan, Planned, Test } from './plan.js';
import { isSubquery } from './plan.js';

// A slice may be quicker to find with a first statement that serves most requests, and a second for the rest.

export type Strategy = 'direct' | 'trial' | 'leadingFirst';

export interface StrategyFacts {
  readonly model: Model;
  readonly slice: Slice;
  /** The plan for one statement, and for a trial. */
  readonly direct: Planned<FindPlan>;
  readonly trial: () => Planned<FindPlan>;
}

export const STRATEGIES: readonly Rule<StrategyFacts, Strategy>[] = [
  {
    reason: 'manyMayPass',
    because: 'Where many rows pass the filter on an aggregate, the first rows in order fill the page.',
    shape: 'trial',
    when: ({
      model,
      slice: {
        order: [term],
      },
      direct,
      trial,
    }) =>
      direct.choices.some(({ shape }) => shape === 'groups') &&
      model.indexes.some((index) => index.some(({ name }) => name === term?.column.name)) &&
      trial().choices.every(({ shape }) => isSubquery(shape)),
  },
  {
    reason: 'groupsLead',
    because: 'In this order, the rows that have related rows come first. Most pages need no others.',
    shape: 'leadingFirst',
    when: ({ direct }) =>
      [...(direct.plan.source.kind === 'table' ? direct.plan.source.row.aggregates.values() : [])].some(
        ({ shape }) => shape === 'groups',
      ),
  },
  { reason: 'oneStatement', because: 'One statement finds the rows.', shape: 'direct', when: OTHERWISE },
];

export function chooseStrategy(facts: StrategyFacts): Choice<Strategy> {
  const { model, slice } = facts;
  const isByColumns =
    slice.order.length > 0 &&
    slice.order.every(({ steps, column }) => steps.length === 0 && !column.derivation);
  const possible = {
    direct: true,
    trial: isByColumns && firstTrialSize(slice) <= MAX_TRIAL_SIZE,
    leadingFirst: leadingRows(slice) !== undefined,
  };
  return decide(`page of ${model.name}`, STRATEGIES, facts, (shape) => possible[shape]);
}

const MAX_TRIAL_SIZE = 5000;

export function firstTrialSize({ skip, take }: Slice): number {
  return 3 * (skip + take);
}

/** How many rows to try, given how many passed among the first. Undefined where grouping them all is the better bet. */
export function nextTrialSize({ skip, take }: Slice, tried: number, passed: number): number | undefined {
  const size = Math.ceil((1.5 * (skip + take) * tried) / (skip + passed));
  return passed > 0 && size <= MAX_TRIAL_SIZE ? size : undefined;
}

/** In an order by an aggregate, the rows that come before all that have no related rows. */
export function leadingRows({ where, order: [term], skip }: Slice): Condition | undefined {
  if (term?.column.derivation?.kind !== 'aggregate' || term.steps.length > 0 || skip > 0) return undefined;
  const { column, descending, nulls } = term;
  if (!column.nullable) return descending ? compare(column, 'gt', 0) : undefined;
  return nulls === 'last' && !rulesOutNull(where, column) ? hasValue(column) : undefined;
}

/** A test on the groups of a whole table, in one of which each row of the result must be. */
export function requiredGroups(test: Test): Extract<Test, { kind: 'groups' }> | undefined {
  if (test.kind === 'all') return test.parts.map(requiredGroups).find(Boolean);
  return test.kind === 'groups' && test.of.shape === 'groups' && !test.negated ? test : undefined;
}

/** From this many on, the groups that pass are many. */
export const MANY_GROUPS = 500;
