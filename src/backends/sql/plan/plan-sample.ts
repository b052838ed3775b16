import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import { and } from '../../../core/condition/logic.js';
import { conjunctsOf, namesTenant, tenantStep } from '../../../core/condition/narrowing.js';
import type { Step } from '../../../core/condition/value.js';
import type { Model } from '../../../core/model/model.js';
import { lightPart } from './light-part.js';
import type { Planned, TablePlan } from './plan.js';
import { PASSES } from './plan.js';
import { planAmongFirst } from './plan-source.js';
import type { Planner } from './planner.js';

const SAMPLE_SIZE = 48;

/**
 * Asks how many of a table's first rows pass the light part of a condition, and how many of its last. That costs the
 * same at any size.
 */
export function planSample(model: Model, where: Condition, planner: Planner): Planned<readonly TablePlan[]> {
  const light = lightPart(where, model);
  const ends = [false, true].map((descending) => {
    const order = model.key.map((column) => ({
      relations: [],
      steps: [],
      column,
      descending,
      nulls: undefined,
    }));
    return planAmongFirst({ model, where: light }, { where: ALWAYS, order, take: SAMPLE_SIZE }, planner);
  });
  return planner.planned(ends);
}

/**
 * Rows that pass may crowd at one end, so both must show many. Taking many rows for few costs a few times the best
 * plan, and taking few for many costs the whole table.
 */
export function seemsFew(counts: readonly number[]): boolean {
  return counts.some((count) => count < SAMPLE_SIZE / 4);
}

/** A tenant with more rows than this may be a poor place to start, so the database chooses. */
export const SMALL_TENANT = 2000;

/** Asks how many rows each tenant has in the table that names it, and stops counting once they are many. */
export function planTenantSizes(steps: readonly Step[], planner: Planner): Planned<readonly TablePlan[]> {
  function counting(step: Step): TablePlan {
    const model = step.relation.target;
    const where = and(conjunctsOf(step.where).filter((part) => namesTenant(part, model)));
    const further = tenantStep(where, model);
    if (further) return counting(further);
    const first = { where: lightPart(where, model), order: [], take: SMALL_TENANT };
    return { ...planAmongFirst({ model, where: ALWAYS }, first, planner), where: PASSES };
  }
  return planner.planned(steps.map(counting));
}

/** A soft delete, or a test that only rules values out, is taken to leave many rows. */
export function mayLeaveFew(where: Condition, model: Model): boolean {
  return conjunctsOf(lightPart(where, model)).some(
    (part) => part.kind !== 'not' && !(part.kind === 'null' && part.isScope),
  );
}
