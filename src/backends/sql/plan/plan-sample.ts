import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import type { Model } from '../../../core/model/model.js';
import { lightPart } from './light-part.js';
import type { Planned, TablePlan } from './plan.js';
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
