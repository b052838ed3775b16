import type { UnknownRecord } from '../../support/records.js';
import { isRecord, toArray } from '../../support/records.js';
import type { Value } from '../condition/value.js';
import { columnOf, type Model, type Relation } from '../model/model.js';
import type { OrderTerm } from '../order/order-term.js';
import { countTerm } from '../order/order-term.js';

/** Reads an app's own Prisma `orderBy` into terms, so that it can be reversed and paged by cursor. */
export function fromOrderBy(orderBy: unknown, model: Model): OrderTerm[] {
  return toArray(orderBy).map((element) => readTerm(element, model, []));
}

function readTerm(element: unknown, model: Model, relations: readonly Relation[]): OrderTerm {
  const [entry, ...others] = isRecord(element) ? Object.entries(element) : [];
  if (!entry || others.length > 0) throw new Error('Each element of an orderBy must have exactly one key.');
  const [name, value] = entry;
  const { sort, nulls, ...rest } = isRecord(value) ? value : { sort: value, nulls: undefined };

  const ordered = (term: Pick<OrderTerm, 'relations' | 'column'>, direction: unknown): OrderTerm => {
    if (direction !== 'asc' && direction !== 'desc')
      throw new Error(`"${name}" must be ordered "asc" or "desc".`);
    const placed = nulls === 'first' || nulls === 'last' ? nulls : undefined;
    return { ...term, descending: direction === 'desc', nulls: placed };
  };

  const relation = model.relations.get(name);
  if (relation?.many) return ordered(countTerm(relations, [relation]), isRecord(value) && value._count);
  if (relation) return readTerm(value, relation.target, [...relations, relation]);
  return ordered(
    { relations, column: name === '_relevance' ? relevance(rest) : columnOf(model, name) },
    sort,
  );
}

function relevance(query: UnknownRecord): Value {
  return {
    name: '_relevance',
    type: 'Float',
    nullable: false,
    isList: false,
    derivation: { kind: 'relevance', query },
  };
}
