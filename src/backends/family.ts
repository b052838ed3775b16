import type { Condition } from '../core/condition/condition.js';
import { ALWAYS } from '../core/condition/condition.js';
import { matchingAny, tupleOf } from '../core/condition/keys.js';
import type { Step } from '../core/condition/value.js';
import { through } from '../core/condition/value.js';
import type { Column } from '../core/model/model.js';
import { inverseOf } from '../core/model/model.js';
import type { Family } from './backend.js';

/** The children's columns that hold their parent's, where they have such. */
export function foreignKeyOf({ steps }: Pick<Family, 'steps'>): readonly Column[] | undefined {
  return steps.length === 1 ? steps[0]?.relation.columns?.target : undefined;
}

export function parentsOf(
  { parents, parentColumns }: Family,
  columns: readonly Column[] = parentColumns,
): Condition {
  return matchingAny(
    columns,
    parents.map((parent) => tupleOf(parent, parentColumns)),
  );
}

/** The path from the children back to these parents. */
export function wayBack(family: Family): Step[] {
  const { steps } = family;
  return steps
    .map(({ relation }, index) => ({
      relation: inverseOf(relation),
      where: steps[index - 1]?.where ?? parentsOf(family),
    }))
    .reverse();
}

/** The rows that belong to any of the parents. */
export function childrenOf(family: Family): Condition {
  const foreignKey = foreignKeyOf(family);
  return foreignKey ? parentsOf(family, foreignKey) : through(wayBack(family), ALWAYS);
}
