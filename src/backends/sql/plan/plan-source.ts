import type { Condition } from '../../../core/condition/condition.js';
import { conjunctsOf, namesKeys, namesTenant } from '../../../core/condition/narrowing.js';
import { canMeetAgain } from '../../../core/condition/value.js';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Model } from '../../../core/model/model.js';
import type { Term } from '../../../core/order/order-term.js';
import { nullsToPlace } from '../../../core/order/order-term.js';
import { lastOf } from '../../../support/lists.js';
import type { Family } from '../../backend.js';
import { parentsOf } from '../../family.js';
import { lightPart } from './light-part.js';
import type { Place } from './place.js';
import { placeOf } from './place.js';
import type { ChildrenPlan, OrderPlan, SourcePlan, TablePlan } from './plan.js';
import { PASSES } from './plan.js';
import { planSteps, planTable, tablePlace } from './plan-rows.js';
import type { Planner } from './planner.js';
import { REQUIRED } from './standing.js';

/** The rows that one statement is about. */
export interface Wanted {
  readonly model: Model;
  readonly where: Condition;
  readonly family: Family | undefined;
  /** Whether all that pass are read, however soon the page is full. */
  readonly isReadWhole: boolean;
}

/** `read` plans what is read of each row. The condition comes after it, and may share its work. */
export function planSource(wanted: Wanted, planner: Planner, read: (row: Place) => void): SourcePlan {
  const { model, where, family, isReadWhole } = wanted;
  if (family) return planChildren(family, where, planner, read);
  // Keys of the request's own may be a better place to start than a large tenant.
  const isFromTenant =
    !namesKeys(where, model) ||
    !namesTenant(where, model) ||
    planner.isOfSmallTenant(conjunctsOf(where).filter((part) => namesTenant(part, model)));
  const row = tablePlace(model, where, planner, { isReadWhole: isReadWhole && isFromTenant });
  read(row);
  return planTable(model, where, planner, row);
}

function planChildren(
  family: Family,
  where: Condition,
  planner: Planner,
  read: (row: Place) => void,
): ChildrenPlan {
  const { parentModel, steps } = family;
  const planParents = (some: Family['parents']): TablePlan =>
    planTable(parentModel, parentsOf({ ...family, parents: some }), planner.aside());
  const parents = planParents(family.parents);
  const eachParent = (): TablePlan[] => family.parents.map((parent) => planParents([parent]));
  const outer = placeOf(parentModel, { reach: { rows: () => parents, isSure: true } });
  const { relation } = lastOf(steps);
  if (!canMeetAgain(steps.map((step) => step.relation))) {
    const planned = planSteps(steps.with(-1, { relation, where }), outer, 'perRow', planner, read);
    return { kind: 'children', family, parents, eachParent, steps: planned, paired: undefined };
  }

  const planned = planSteps(
    steps.with(-1, { relation, where: lightPart(where, relation.target) }),
    outer,
    'perRow',
    planner,
  );
  const row = placeOf(relation.target, lastOf(planned).row);
  read(row);
  const paired: TablePlan = {
    kind: 'table',
    row,
    where: planner.test(where, row, REQUIRED),
  };
  return { kind: 'children', family, parents, eachParent, steps: planned, paired };
}

/** The rows that pass `where`, among the first that pass `first` in an order. */
export function planAmongFirst(
  { model, where }: Pick<Wanted, 'model' | 'where'>,
  first: { readonly where: Condition; readonly order: readonly Term[]; readonly take: number },
  planner: Planner,
  read?: (row: Place) => void,
): TablePlan {
  const aside = planner.aside();
  const source = planTable(
    model,
    first.where,
    aside,
    tablePlace(model, first.where, aside, { isReadWhole: false }),
  );
  const among = { source, order: planOrder(first.order, first.where, planner.dialect), take: first.take };
  const rows: TablePlan = { kind: 'table', row: placeOf(model, {}), where: PASSES, among };
  const row = placeOf(model, { reach: { rows: () => rows, isSure: true } });
  read?.(row);
  return { kind: 'table', row, where: planner.test(where, row, REQUIRED), among };
}

export function planOrder(order: readonly Term[], rows: Condition, dialect: Dialect): OrderPlan {
  return order.map((term) => ({ term, nulls: nullsToPlace(term, rows, dialect) }));
}
