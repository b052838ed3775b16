import type { Model, Relation } from '../model/model.js';
import { inverseOf } from '../model/model.js';
import type { Condition, Node } from './condition.js';
import { someNode } from './inspect.js';
import type { Step, Value } from './value.js';

// What a condition and the schema's indexes tell, for free, about how many rows are left.

/** Whose tests count: the server's, or the request's. */
type Author = 'scope' | 'request';

/** Whether the server has tied the rows to some values of an index, their own or a related row's. */
export function namesTenant(where: Condition, model: Model): boolean {
  return narrows(where, model, 'scope');
}

/** Whether the request has. */
export function namesKeys(where: Condition, model: Model): boolean {
  return narrows(where, model, 'request');
}

export function isNarrow(where: Condition, model: Model): boolean {
  return namesTenant(where, model) || namesKeys(where, model);
}

/** The parts of a step's condition that name a tenant. That its rows lead back to a tenant's row tells nothing new. */
export function tenantParts({ relation, where }: Step): Condition[] {
  return conjunctsOf(where).filter(
    (part) => !isWayBack(part, relation) && namesTenant(part, relation.target),
  );
}

/** Whether a test on the rows of a relation is one on the very row that they were reached from. */
export function isWayBack(part: Condition, relation: Relation): part is Node<'related'> {
  return part.kind === 'related' && !part.relation.many && part.relation === inverseOf(relation);
}

/** The step by which the scope names the tenant, where nothing else narrows the rows. */
export function tenantStep(where: Condition, model: Model): Node<'related'> | undefined {
  const [only, other] = conjunctsOf(where).filter((part) => isNarrow(part, model));
  return only?.kind === 'related' && !other && namesTenant(only, model) ? only : undefined;
}

export function conjunctsOf(where: Condition): readonly Condition[] {
  return where.kind === 'and' ? where.parts : [where];
}

function narrows(where: Condition, model: Model, author: Author): boolean {
  switch (where.kind) {
    case 'and':
      return where.parts.some((part) => narrows(part, model, author));
    case 'or':
      return where.parts.length > 0 && where.parts.every((part) => narrows(part, model, author));
    case 'related':
      return (
        (author === 'request' || where.isScope === true) &&
        narrows(where.where, where.relation.target, author)
      );
    case 'compare':
    case 'in':
      return (
        (where.kind === 'in' || where.comparison === 'equals') &&
        (author === 'scope') === (where.isScope === true) &&
        identifies(where.column, model)
      );
    default:
      return false;
  }
}

/** An enum or a flag may leave most of the rows, indexed or not. */
function identifies({ name, type, derivation, jsonPath }: Value, { indexes }: Model): boolean {
  const hasFewValues = type === 'Enum' || type === 'Boolean';
  return !hasFewValues && !derivation && !jsonPath && indexes.some(([first]) => first?.name === name);
}

export function isOnColumns(part: Condition): boolean {
  return !someNode(part, (node) => node.kind === 'related' || isDerived(node));
}

/** Whether a node tests more than the row's stored columns. */
export function isDerived(node: Condition): boolean {
  return node.kind === 'sql' || ('column' in node && node.column.derivation !== undefined);
}

/** The part that narrows the rows through a relation, unless their own columns do that as well. */
export function anchorOf(where: Condition, model: Model): Condition | undefined {
  const narrow = conjunctsOf(where).filter((part) => isNarrow(part, model));
  const tenants = narrow.filter((part) => namesTenant(part, model));
  const best = tenants.length > 0 ? tenants : narrow;
  return best.some(isOnColumns) ? undefined : best[0];
}
