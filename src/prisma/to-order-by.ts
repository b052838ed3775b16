import type { Dialect } from '../model/dialects.js';
import { nativeNulls } from '../order/complete-order.js';
import type { OrderTerm } from '../order/order-term.js';
import { nest, type UnknownRecord } from '../support/records.js';

export function toOrderBy(terms: readonly OrderTerm[], dialect: Dialect): UnknownRecord[] {
  return terms.map((term) =>
    nest(
      term.relations.map((relation) => relation.name),
      orderByKey(term, dialect),
    ),
  );
}

function orderByKey({ key, descending, nulls }: OrderTerm, dialect: Dialect): UnknownRecord {
  const sort = descending ? 'desc' : 'asc';
  if (key.kind === 'count') return { [key.relation.name]: { _count: sort } };
  if (key.kind === 'relevance') return { _relevance: { ...key.query, sort } };
  // Saying what the database does anyway would cost MySQL its index.
  const isNative = nulls === undefined || nulls === nativeNulls(descending, dialect);
  return { [key.column.name]: isNative ? sort : { sort, nulls } };
}
