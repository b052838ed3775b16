import type { Condition } from '../core/condition/condition.js';
import { ALWAYS } from '../core/condition/condition.js';
import { firstIn } from '../core/condition/inspect.js';
import { matchingAny, tupleOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { namesTenant } from '../core/condition/narrowing.js';
import { hasSpellings } from '../core/condition/spellings.js';
import { compare } from '../core/condition/tests.js';
import type { Step } from '../core/condition/value.js';
import { through } from '../core/condition/value.js';
import type { Dialect } from '../core/model/dialects.js';
import type { Column } from '../core/model/model.js';
import { inverseOf } from '../core/model/model.js';
import { UUID } from '../core/operand/texts.js';
import type { Family } from './backend.js';

/** The children's columns that hold their parent's, where they have such. */
export function foreignKeyOf({ steps }: Pick<Family, 'steps'>): readonly Column[] | undefined {
  return steps.length === 1 ? steps[0]?.relation.columns?.target : undefined;
}

export function parentsOf(family: Family): Condition {
  return and([holdingKeys(family, family.parentColumns), family.tenant ?? ALWAYS]);
}

function holdingKeys({ parents, parentColumns }: Family, columns: readonly Column[]): Condition {
  return matchingAny(
    columns,
    parents.map((parent) => tupleOf(parent, parentColumns)),
  );
}

/** The tenant of the children's scopes, if every parent's own row names it too. The app may have loaded any row. */
export function tenantOfParents({ parentModel, parents, steps }: Family, where: Condition): Condition {
  const tenant = firstIn(and([where, ...steps.map((step) => step.where)]), (node) => {
    if (node.kind !== 'compare' || !namesTenant(node, parentModel)) return undefined;
    const column = parentModel.columns.get(node.column.name);
    if (!column || !parents.every((parent) => parent[column.name] === node.value)) return undefined;
    return compare(column, 'equals', node.value);
  });
  return tenant ?? ALWAYS;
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
export function childrenOf(family: Family, dialect: Dialect): Condition {
  const foreignKey = foreignKeyOf(family);
  return foreignKey && !needsJoin(family, dialect)
    ? holdingKeys(family, foreignKey)
    : through(wayBack(family), ALWAYS);
}

/** Whether the foreign key's own collation could miss children that the key's finds. UUIDs are not typed by hand. */
export function needsJoin({ parents, parentColumns }: Family, { collatesByLeft }: Dialect): boolean {
  const isTyped = (value: unknown): boolean => typeof value === 'string' && !UUID.test(value);
  return (
    collatesByLeft &&
    hasSpellings(parentColumns) &&
    parents.some((parent) => tupleOf(parent, parentColumns).some(isTyped))
  );
}
