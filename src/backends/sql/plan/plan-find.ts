import { hasLookup, readsAggregate, someNode } from '../../../core/condition/inspect.js';
import { isOnColumns, tenantParts, tenantStep } from '../../../core/condition/narrowing.js';
import type { Model } from '../../../core/model/model.js';
import { firstOf, lastOf } from '../../../support/lists.js';
import type { Family, Slice } from '../../backend.js';
import type { Rule } from '../../choice.js';
import { decide, OTHERWISE } from '../../choice.js';
import { lightPart } from './light-part.js';
import type { Place } from './place.js';
import type { ChildrenShape, FindPlan, Planned } from './plan.js';
import { isSubquery } from './plan.js';
import { planAmongFirst, planOrder, planSource } from './plan-source.js';
import type { Planner } from './planner.js';

/** More than this many queries in a union cost more to plan than a window costs to read. */
const MAX_UNION_PARTS = 1000;

interface ChildrenFacts {
  readonly slice: Slice;
  readonly family: Family;
  readonly planner: Planner;
}

export const CHILDREN_SHAPES: readonly Rule<ChildrenFacts, ChildrenShape>[] = [
  {
    reason: 'noIndex',
    because: 'No index leads to the children, so their table is read once.',
    shape: 'window',
    when: ({ family }) => !hasLookup(firstOf(family.steps).relation),
  },
  {
    reason: 'sharedWork',
    because: 'The filter or the order has work that all the parents can share.',
    shape: 'window',
    when: ({ slice, planner }) =>
      planner.choices.some(({ shape }) => !isSubquery(shape)) ||
      someNode(slice.where, (node) => node.kind === 'sql') ||
      slice.order.some(({ column }) => readsAggregate(column)),
  },
  {
    reason: 'tenantBehindRelation',
    because: 'A seek would pass over other tenants’ rows, and the database may start from this tenant’s.',
    shape: 'window',
    when: ({ family, slice }) =>
      tenantParts({ relation: lastOf(family.steps).relation, where: slice.where }).some(
        (part) => !isOnColumns(part),
      ),
  },
  {
    reason: 'manyParents',
    because: 'A query for each parent would take long to plan.',
    shape: 'window',
    when: ({ family, planner }) =>
      planner.dialect.seeksEachBy === 'union' && family.parents.length > MAX_UNION_PARTS,
  },
  {
    reason: 'firstRows',
    because: 'Each parent’s first rows can be sought by themselves.',
    shape: 'seek',
    when: OTHERWISE,
  },
  { reason: 'noSeek', because: 'No seek can give these rows.', shape: 'window', when: OTHERWISE },
];

export function planFind(
  model: Model,
  slice: Slice,
  family: Family | undefined,
  planner: Planner,
): Planned<FindPlan> {
  const { where, order } = slice;
  const step = family ? undefined : tenantStep(where, model);
  const isReadWhole =
    order.some(({ steps, column }) => steps.length > 0 || column.derivation !== undefined) ||
    (step !== undefined && planner.isOfSmallTenant([step]));
  const source = planSource({ model, where, family, isReadWhole }, planner, (row) =>
    readSlice(slice, row, planner),
  );
  const seeksEach = family !== undefined && childrenShape({ slice, family, planner }) === 'seek';
  return planner.planned({ source, slice, order: planOrder(order, where, planner.dialect), seeksEach });
}

function childrenShape(facts: ChildrenFacts): ChildrenShape {
  const { slice, family, planner } = facts;
  // A union repeats every parameter, and turns an enum into text, which has another order.
  const spoilsUnion = planner.options.isFrugal || slice.order.some((term) => term.column.type === 'Enum');
  const canSeek = family.steps.length === 1 && !(planner.dialect.seeksEachBy === 'union' && spoilsUnion);
  const subject = `children of each ${family.parentModel.name}`;
  return planner.note(decide(subject, CHILDREN_SHAPES, facts, (shape) => shape === 'window' || canSeek));
}

/** The slice, as far as it lies among the first `take` rows that its light conditions leave. */
export function planTrial(model: Model, slice: Slice, take: number, planner: Planner): Planned<FindPlan> {
  const { where, order } = slice;
  const first = { where: lightPart(where, model), order, take };
  const source = planAmongFirst({ model, where }, first, planner, (row) => readSlice(slice, row, planner));
  return planner.planned({
    source,
    slice,
    order: planOrder(order, where, planner.dialect),
    seeksEach: false,
  });
}

function readSlice({ order, reads }: Slice, row: Place, planner: Planner): void {
  for (const term of [...order, ...reads]) planner.value(term, row);
  for (const { steps, column } of order) if (steps.length === 0) planner.seek(column, row.model);
}
