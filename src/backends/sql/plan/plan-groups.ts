import { canMeetAgain } from '../../../core/condition/value.js';
import type { Model } from '../../../core/model/model.js';
import { lastOf } from '../../../support/lists.js';
import type { Dimension, Family, Grouping } from '../../backend.js';
import type { Place } from './place.js';
import type { GroupsPlan, Planned, StepPlan } from './plan.js';
import { planSteps } from './plan-rows.js';
import { planSource } from './plan-source.js';
import { planValue } from './plan-values.js';
import type { Planner } from './planner.js';

/** The groups of all rows or, with a family, of each parent's. */
export function planGroups(
  model: Model,
  grouping: Grouping,
  family: Family | undefined,
  planner: Planner,
): Planned<GroupsPlan> {
  return planner.planned(planLevel(model, grouping, family, planner));
}

function planLevel(
  model: Model,
  grouping: Grouping,
  family: Family | undefined,
  planner: Planner,
): GroupsPlan {
  const { where, by, measures } = grouping;
  let spreads: GroupsPlan['spreads'] = [];
  const source = planSource({ model, where, family, isReadWhole: true }, planner, (row) => {
    spreads = by.map((dimension) => planDimension(dimension, row, planner));
    for (const measure of measures) planner.value(measure, row);
  });
  const within = grouping.within && planLevel(model, grouping.within, family, planner);
  return { source, grouping, spreads, repeats: by.some(repeatsRows), within };
}

function planDimension(dimension: Dimension, row: Place, planner: Planner): StepPlan[] | undefined {
  const { steps, column } = dimension;
  if (!spreadsRows(dimension)) return void planner.value(dimension, row);
  return planSteps(steps, row, 'perRow', planner, (end) => planValue(column, end, planner));
}

function spreadsRows({ steps }: Dimension): boolean {
  return steps.some((step) => step.relation.many);
}

function repeatsRows(dimension: Dimension): boolean {
  if (!spreadsRows(dimension)) return false;
  const { steps, column, period } = dimension;
  const relations = steps.map((step) => step.relation);
  const isUnique = lastOf(relations).target.uniqueKeys.some(
    (key) => key.length === 1 && key[0]?.name === column.name && !column.nullable,
  );
  return !isUnique || period !== undefined || canMeetAgain(relations);
}
