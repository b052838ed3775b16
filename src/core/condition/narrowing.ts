import type { Model } from '../model/model.js';
import { inverseOf } from '../model/model.js';
import type { Condition, Node } from './condition.js';
import type { Step, Value } from './value.js';

// What a condition and the schema's indexes tell, for free, about how many rows are left.

type Equality = Node<'compare'> | Node<'in'>;

/** Whether the server has tied the rows to some values of an index, their own or a related row's. */
export function namesTenant(where: Condition, model: Model): boolean {
  return narrows(where, model, (test) => test.isScope === true);
}

/** Whether the request has. */
export function namesKeys(where: Condition, model: Model): boolean {
  return narrows(where, model, (test) => !test.isScope);
}

export function isNarrow(where: Condition, model: Model): boolean {
  return narrows(where, model, () => true);
}

/** The same for the rows at the end of a step. That they lead back to a tenant's row tells nothing new. */
export function leadsToTenant({ relation, where }: Step): boolean {
  const back = inverseOf(relation);
  const isWayBack = (part: Condition): boolean =>
    part.kind === 'related' && part.relation === back && !back.many;
  return conjunctsOf(where).some((part) => !isWayBack(part) && namesTenant(part, relation.target));
}

export function conjunctsOf(where: Condition): readonly Condition[] {
  return where.kind === 'and' ? where.parts : [where];
}

function narrows(where: Condition, model: Model, counts: (test: Equality) => boolean): boolean {
  switch (where.kind) {
    case 'and':
      return where.parts.some((part) => narrows(part, model, counts));
    case 'or':
      return where.parts.length > 0 && where.parts.every((part) => narrows(part, model, counts));
    case 'related':
      return narrows(where.where, where.relation.target, counts);
    case 'compare':
      return where.comparison === 'equals' && counts(where) && identifies(where.column, model);
    case 'in':
      return counts(where) && identifies(where.column, model);
    default:
      return false;
  }
}

/** An enum or a flag may leave most of the rows, indexed or not. */
function identifies({ name, type, derivation, jsonPath }: Value, { indexes }: Model): boolean {
  const hasFewValues = type === 'Enum' || type === 'Boolean';
  return !hasFewValues && !derivation && !jsonPath && indexes.some(([first]) => first?.name === name);
}
