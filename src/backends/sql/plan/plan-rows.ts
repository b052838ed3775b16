import type { Condition } from '../../../core/condition/condition.js';
import { hasLookup } from '../../../core/condition/inspect.js';
import { and, related } from '../../../core/condition/logic.js';
import {
  anchorOf,
  conjunctsOf,
  isNarrow,
  isOnColumns,
  isWayBack,
  namesTenant,
  tenantParts,
} from '../../../core/condition/narrowing.js';
import type { Step } from '../../../core/condition/value.js';
import type { Model } from '../../../core/model/model.js';
import { once } from '../../../support/lists.js';
import { lightPart } from './light-part.js';
import type { Place, Reach } from './place.js';
import { entersTenant, isShared, placeOf, staysWithTenant } from './place.js';
import type { PathPlan, RowPlan, Rows, StepPlan, TablePlan, Test } from './plan.js';
import { joinKey } from './plan.js';
import type { Planner } from './planner.js';
import { OPTIONAL, REQUIRED } from './standing.js';

/** The place of a table's rows that pass `where`, which may say that they are few. */
export function tablePlace(
  model: Model,
  where: Condition,
  planner: Planner,
  known: Partial<Omit<Place, keyof RowPlan>> = {},
): Place {
  const isTenants = namesTenant(where, model);
  const isFew = planner.options.seemsFew || isNarrow(where, model);
  return placeOf(model, {
    isTenants,
    passed: conjunctsOf(where),
    reach: isFew ? ownReach(model, where, planner) : undefined,
    ...known,
  });
}

function ownReach(model: Model, where: Condition, planner: Planner): Reach {
  return {
    rows: once(() => planTable(model, lightPart(where, model), planner.aside())),
    isSure: namesTenant(where, model),
  };
}

export function planTable(
  model: Model,
  where: Condition,
  planner: Planner,
  row: Place = tablePlace(model, where, planner),
): TablePlan {
  return { kind: 'table', row, where: planWhere(where, row, planner) };
}

/** The condition from which a place's rows are found. One of its parts may be what makes them few. */
function planWhere(where: Condition, place: Place, planner: Planner): Test {
  const anchor = anchorOf(where, place.model);
  if (!anchor) return planner.test(where, place, REQUIRED);
  const others = and(conjunctsOf(where).filter((part) => part !== anchor));
  const parts = [
    planner.test(anchor, place, { ...REQUIRED, isAnchor: true }),
    planner.test(others, place, REQUIRED),
  ];
  return { kind: 'all', parts };
}

/** How the first step of a path finds its rows: for each outer row, from their distinct keys, or from all. */
export type Entry = 'perRow' | 'reached' | 'whole';

/** `read` plans what is read of the last rows. Their conditions come after it, and may share its work. */
export function planSteps(
  steps: readonly Step[],
  outer: Place,
  entry: Entry,
  planner: Planner,
  read?: (end: Place) => void,
): (StepPlan & { readonly row: Place })[] {
  let owner = outer;
  return steps.map((given, index) => {
    const way = index === 0 ? entry : 'perRow';
    const step = way === 'whole' ? given : withoutKnown(given, owner);
    const { relation } = step;
    const row = stepPlace(step, owner, way, planner);
    const isFromFew = way === 'reached' || (way === 'perRow' && owner.isTenants);
    const isLookup = isFromFew && hasLookup(relation) && !entersTenant(owner, [step]);
    if (index === steps.length - 1) read?.(row);
    // Rows that are looked up need no other place to start from.
    const isFound = way !== 'whole' && !entersTenant(owner, [step]);
    const parts = conjunctsOf(step.where);
    const [own, others] = [and(parts.filter(isOnColumns)), and(parts.filter((part) => !isOnColumns(part)))];
    owner = row;
    return {
      relation,
      row,
      isLookup,
      on: planner.test(own, row, REQUIRED),
      where:
        isFound || namesTenant(own, row.model)
          ? planner.test(others, row, REQUIRED)
          : planWhere(others, row, planner),
    };
  });
}

/** A line's scope asks for a visible order. That is known where the line was reached from one. */
function withoutKnown({ relation, where }: Step, { passed }: Place): Step {
  const isPassed = (test: Condition): boolean =>
    passed.some(
      (known) =>
        known === test || (known.kind === 'null' && test.kind === 'null' && known.column === test.column),
    );
  const isKnown = (part: Condition): boolean =>
    isWayBack(part, relation) && conjunctsOf(part.where).every(isPassed);
  const parts = conjunctsOf(where);
  return { relation, where: parts.some(isKnown) ? and(parts.filter((part) => !isKnown(part))) : where };
}

export function planPath(
  steps: readonly Step[],
  outer: Place,
  entry: Entry,
  planner: Planner,
  read?: (end: Place) => void,
): PathPlan {
  const start = entry === 'reached' ? outer.reach?.rows() : undefined;
  return { kind: 'path', start, steps: planSteps(steps, outer, entry, planner, read) };
}

/** Whether a step's rows are better found from their tenant than from outer rows that all tenants share. */
export function startsAtTenant(outer: Place, step: Step, planner: Planner): boolean {
  return entersTenant(outer, [step]) && planner.isOfSmallTenant(tenantParts(step));
}

function stepPlace(step: Step, outer: Place, entry: Entry, planner: Planner): Place {
  const { relation, where } = step;
  const { target } = relation;
  const inherited = entry === 'whole' ? undefined : outer.reach;
  const isTenants = entry === 'whole' ? namesTenant(where, target) : staysWithTenant(outer.isTenants, step);
  const reached = (): Rows =>
    planPath([{ relation, where: lightPart(where, target) }], outer, 'reached', planner.aside());
  const own = isNarrow(where, target) ? ownReach(target, where, planner) : undefined;
  return placeOf(target, {
    name: `${outer.name}.${relation.name}`,
    depth: outer.depth + 1,
    reach: inherited ? { rows: once(reached), isSure: inherited.isSure || isTenants } : own,
    passed: conjunctsOf(where),
    isTenants,
    isMetOnce: entry === 'perRow' ? outer.isMetOnce && !isShared(relation) : !relation.junction,
    isReadWhole: entry === 'whole' || startsAtTenant(outer, step, planner),
    isInSet: entry !== 'perRow' || outer.isInSet,
  });
}

/** The to-one row at the end of a step, which is joined once. */
export function planJoin(step: Step, owner: Place, planner: Planner): Place {
  const known = owner.joined.get(joinKey(step));
  if (known) return known.row;
  const row = stepPlace(step, owner, 'perRow', planner);
  const test = (keeps: boolean): Test =>
    planner.test(and(conjunctsOf(step.where).filter((part) => isOnColumns(part) === keeps)), row, OPTIONAL);
  const { relation } = step;
  const isLookup = owner.isTenants && hasLookup(relation);
  const [on, where] = [test(true), test(false)];
  // A test with joins of its own cannot stand in this join's `ON`, so the owner asks it in a subquery.
  const hasJoins = row.aggregates.size + row.joined.size > 0;
  const askedOfOwner = hasJoins ? planner.test(related(relation, step.where), owner, OPTIONAL) : undefined;
  owner.joined.set(joinKey(step), { relation, row, isLookup, on, where, askedOfOwner });
  return row;
}
