import type { Model, Relation } from '../../core/model/model.js';
import { looseName } from '../../support/names.js';
import { singular } from './names.js';

const TENANT =
  /^(tenant|org|organi[sz]ation|company|workspace|account|team|shop|store|site)(id|uuid)$|^tenant$/;
const OWNER = /^(owner|user)(id|uuid)$/;

/**
 * For each model, the relations to the rows that seem to own its rows. `cascades` holds `Model.relation` for each
 * that deletes them along with its row. They form no cycle.
 */
export function findOwners(models: readonly Model[], cascades: ReadonlySet<string>): Map<Model, Relation[]> {
  const owners = new Map<Model, Relation[]>();
  const above = (model: Model): Model[] => {
    const found = new Set([model]);
    for (const one of found) for (const { target } of owners.get(one) ?? []) found.add(target);
    return [...found];
  };

  function isOwnedBy(model: Model, { name, foreignKey, target }: Relation): boolean {
    const [own, parent] = [looseName(singular(model.name)), looseName(singular(target.name))];
    return (
      cascades.has(`${model.name}.${name}`) ||
      foreignKey.every((column) => model.key.some((part) => part.name === column)) ||
      // `OrderLine`, of `Order`.
      own.startsWith(parent) ||
      Math.max(...above(target).map(rankOf)) > rankOf(model)
    );
  }

  // Until none is found, since a parent may have its tenant from an owner of its own.
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (const model of models) {
      for (const relation of model.relations.values()) {
        const known = owners.get(model) ?? [];
        if (relation.optional || relation.foreignKey.length === 0 || known.includes(relation)) continue;
        if (above(relation.target).includes(model) || !isOwnedBy(model, relation)) continue;
        owners.set(model, [...known, relation]);
        isGrowing = true;
      }
    }
  }
  return owners;
}

/** 2 for a model with a tenant's column, 1 with only an owner's, and else 0. */
function rankOf({ columns }: Model): number {
  const has = (pattern: RegExp): boolean => [...columns.keys()].some((name) => pattern.test(looseName(name)));
  return has(TENANT) ? 2 : Number(has(OWNER));
}
