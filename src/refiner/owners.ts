import { requireTarget } from '../core/definition/declared.js';
import type { Model, Relation } from '../core/model/model.js';
import { relationOf } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { toArray } from '../support/records.js';

// The `scopeFrom` option: a row is visible only where the rows that own it are.

export function ownersNamed(given: unknown, model: Model): Relation[] {
  return toArray(given).map((name) => {
    if (typeof name !== 'string')
      throw new Error('`scopeFrom` must name a to-one relation, or list several.');
    const relation = relationOf(model, name);
    if (relation.many) throw new Error(`\`scopeFrom\` takes to-one relations, and "${name}" is a list.`);
    return relation;
  });
}

/** Only for use once every refiner is declared. */
export function checkOwners(rules: Rules, way: readonly Rules[] = []): void {
  const further = [...way, rules];
  if (way.includes(rules))
    throw new Error(`It leads in a circle: ${further.map(({ name }) => name).join(', ')}.`);
  for (const owner of rules.owners) checkOwners(requireTarget(owner), further);
}
