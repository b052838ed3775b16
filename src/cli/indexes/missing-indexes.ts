import { inverseOf, isIndexed, type Model } from '../../core/model/model.js';
import { completeOrder } from '../../core/order/complete-order.js';
import type { DeclaredTerm, Rules, SortEntry } from '../../core/rules/rules.js';
import type { Crossing, Registered } from '../../refiner/registry.js';
import { isList } from '../../support/records.js';

export interface MissingIndex {
  readonly model: Model;
  /** As `@@index` lists them. */
  readonly fields: readonly string[];
  /** Such as `sort Post.title`. */
  readonly reason: string;
}

export function missingIndexes({ rules, crossings }: Registered): MissingIndex[] {
  return [
    ...[...rules.allSorts.byName.values()].flatMap((sort) => forSort(sort, rules)),
    ...crossings.flatMap((crossing) => forCrossing(crossing, rules)),
  ];
}

function forSort(sort: SortEntry, rules: Rules): MissingIndex[] {
  const { model } = rules;
  const terms = fixedTerms(sort);
  // No index serves a value that is derived or lies behind a relation.
  if (
    terms.some(
      ({ relations, source, column }) => relations.length > 0 || source || !model.columns.has(column.name),
    )
  )
    return [];
  const order = completeOrder(terms, rules);
  const isServed = model.indexes.some((index) =>
    order.slice(0, terms.length).every(({ column }, at) => index[at]?.name === column.name),
  );
  if (terms.length === 0 || isServed) return [];
  const fields = order.map(({ column, descending }) =>
    descending === order[0]?.descending ? column.name : `${column.name}(sort: Desc)`,
  );
  return [{ model, fields, reason: `sort ${rules.name}.${sort.name}` }];
}

/** None for an order that takes the context, which only a request has. */
function fixedTerms(sort: SortEntry): readonly DeclaredTerm[] {
  const terms = sort.kind === 'terms' && sort.terms.length === 0 && sort.terms(undefined);
  return isList(terms) ? terms : [];
}

function forCrossing({ definition, relation }: Crossing, rules: Rules): MissingIndex[] {
  const holder = relation.foreignKey.length > 0 ? relation : inverseOf(relation);
  const model = inverseOf(holder).target;
  // Prisma indexes the table of an implicit many-to-many relation itself.
  if (!holder.columns || isIndexed(model, holder.columns.own)) return [];
  return [{ model, fields: holder.foreignKey, reason: `path ${rules.name}.${definition}` }];
}
