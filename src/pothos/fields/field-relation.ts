import { visibleSteps } from '../../core/check/visible-rows.js';
import type { Column } from '../../core/model/model.js';
import { refuseLostKey, relationsAt } from '../../core/model/model.js';
import type { Hop, Request, Rules } from '../../core/rules/rules.js';
import { rulesOf } from '../../core/rules/rules.js';
import type { BudgetedFamily } from '../../read/children.js';
import type { RowBudget } from '../../read/row-budget.js';
import { blame } from '../../support/blame.js';
import { lastOf } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { entryOf } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { registryOf } from '../builder.js';
import { withOmitted } from './omitted-columns.js';
import type { FieldOptions } from './refined-field.js';

/** A relation of a `prismaObject`, or a path of relations, and the refiner for the rows at its end. */
export interface FieldRelation {
  readonly name: string;
  readonly hops: readonly Hop[];
  readonly many: boolean;
  readonly rules: Rules;
  readonly parentColumns: readonly Column[];
  /** Gives a resolver a parent that has the `parentColumns`. */
  readonly withKey: (resolve: Resolver) => Resolver;
  readonly familyOf: (
    parents: readonly UnknownRecord[],
    request: Request,
    budget?: RowBudget,
  ) => Promise<BudgetedFamily>;
}

export function fieldRelation(
  t: FieldBuilder,
  name: string,
  { refiner }: FieldOptions,
  mustBeList: boolean,
): FieldRelation {
  const { model } = t;
  if (!model) throw new Error(`The refined field for the relation "${name}" must be on a prismaObject.`);
  return blame(`The refined field for ${model}.${name}`, () => {
    const registry = registryOf(t.builder);
    const parentModel = registry.modelNamed(model);
    const relations = relationsAt(parentModel, name);
    const { target } = lastOf(relations);
    const rules = refiner ? rulesOf(refiner) : registry.find(target);
    if (rules?.model.name !== target.name) throw new Error(`It needs a refiner for ${target.name}.`);
    const many = relations.some((relation) => relation.many);
    if (mustBeList && !many) throw new Error('It needs a to-many relation.');

    // The rows at the end are the query's to scope.
    const hops = relations.map(
      (relation, index): Hop => ({
        relation,
        target: () => (index < relations.length - 1 ? registry.find(relation.target) : undefined),
      }),
    );
    const parentColumns = (relations.length === 1 && relations[0]?.columns?.own) || parentModel.key;
    refuseLostKey(parentColumns, rules.dialect);
    return {
      name,
      hops,
      many,
      rules,
      parentColumns,
      withKey: (resolve) => withOmitted(t.builder, rules, parentModel, parentColumns, resolve),
      familyOf: async (parents, request, budget) => ({
        parentModel,
        parentColumns,
        parents,
        budget,
        steps: await visibleSteps(hops, request),
      }),
    };
  });
}

/** The field options that make Pothos load these things with the parent, or load it again if it lacks them. */
export function needsOfParent(select: UnknownRecord): { select: UnknownRecord; extensions: UnknownRecord } {
  const names = Object.keys(select);
  const pothosPrismaLoaded = (parent: UnknownRecord): boolean =>
    names.every((name) => entryOf(parent, name) !== undefined);
  return { select, extensions: { pothosPrismaLoaded } };
}
