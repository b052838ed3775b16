import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import {
  aggregateIn,
  hasLookup,
  holdsAggregate,
  meetsRowsAgain,
  someNode,
} from '../../../core/condition/inspect.js';
import { tenantParts } from '../../../core/condition/narrowing.js';
import type { Aggregate, Step } from '../../../core/condition/value.js';
import { through } from '../../../core/condition/value.js';
import type { Model, Relation } from '../../../core/model/model.js';
import { inverseOf } from '../../../core/model/model.js';
import type { AggregatePlan, RowPlan, Rows, StepPlan } from './plan.js';

/** Few rows, which include all those of a place that matter. */
export interface Reach {
  readonly rows: () => Rows;
  /** Whether they are surely few. A caller's filter may only seem to leave few. */
  readonly isSure: boolean;
}

/** One table of a statement while it is planned, and what is known of its rows. */
export interface Place extends RowPlan {
  /** The relations that lead to it, for `explain`. */
  readonly name: string;
  readonly depth: number;
  readonly aggregates: Map<Aggregate, AggregatePlan>;
  readonly joined: Map<Step | Relation, StepPlan & { readonly row: Place }>;
  readonly reach: Reach | undefined;
  /** What its rows pass, or else do not matter. */
  readonly passed: readonly Condition[];
  /** Whether its rows, and so the rows that they own, are one tenant's. */
  readonly isTenants: boolean;
  /** Whether no row of it is tested twice. */
  readonly isMetOnce: boolean;
  /** Whether all its rows that pass are read, however soon the page is full. */
  readonly isReadWhole: boolean;
  /** Whether it lies inside a set or a grouping of its own. */
  readonly isInSet: boolean;
}

export function placeOf(model: Model, known: Partial<Omit<Place, keyof RowPlan>>): Place {
  return {
    name: model.name,
    depth: 0,
    reach: undefined,
    passed: [],
    isTenants: false,
    isMetOnce: true,
    isReadWhole: true,
    isInSet: false,
    ...known,
    model,
    aggregates: new Map(),
    joined: new Map(),
  };
}

/** Whether several rows may lead to one by this relation. */
export function isShared(relation: Relation): boolean {
  return inverseOf(relation).many;
}

export function staysWithTenant(isTenants: boolean, step: Step): boolean {
  return (isTenants && !isShared(step.relation)) || tenantParts(step).length > 0;
}

/** Whether a path leads from rows that may be anyone's to many rows, of which only a tenant's count. */
export function entersTenant({ isTenants }: Pick<Place, 'isTenants'>, steps: readonly Step[]): boolean {
  const [step, ...rest] = steps;
  if (!step) return false;
  if (step.relation.many && !isTenants && tenantParts(step).length > 0) return true;
  return entersTenant({ isTenants: staysWithTenant(isTenants, step) }, rest);
}

/** Whether some step of a condition cannot be taken for each row, but needs a set of its own. */
export function holdsSet(where: Condition): boolean {
  return someNode(where, (node) => {
    if (node.kind === 'related') return meetsRowsAgain(node) || !hasLookup(node.relation);
    const aggregate = aggregateIn(node);
    return holdsAggregate(node) || (aggregate !== undefined && !isReadOnce(aggregate.steps));
  });
}

/** Whether a subquery for each row reads no row of a path twice, and finds each by an index. */
export function isReadOnce(steps: readonly Step[]): boolean {
  return !holdsSet(through(steps, ALWAYS));
}
