import type { Condition } from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import { nativeNulls } from '../../core/order/complete-order.js';
import type { OrderTerm } from '../../core/order/order-term.js';
import { keyed, type UnknownRecord } from '../../support/records.js';

/** `rows` is the condition that the sorted rows pass. */
export function toOrderBy(terms: readonly OrderTerm[], dialect: Dialect, rows: Condition): UnknownRecord[] {
  return terms.map((term) =>
    term.relations.reduceRight((inner, { name }) => keyed(name, inner), orderByKey(term, dialect, rows)),
  );
}

function orderByKey(
  { relations, key, descending, nulls }: OrderTerm,
  dialect: Dialect,
  rows: Condition,
): UnknownRecord {
  const sort = descending ? 'desc' : 'asc';
  if (key.kind === 'count') return keyed(key.relation.name, { _count: sort });
  if (key.kind === 'relevance') return { _relevance: { ...key.query, sort } };
  // Placing NULLs costs the index, so it is left out wherever it would change nothing.
  const isNeedless =
    nulls === undefined ||
    nulls === nativeNulls(descending, dialect) ||
    (relations.length === 0 && rulesOutNull(rows, key.column));
  return keyed(key.column.name, isNeedless ? sort : { sort, nulls });
}

function rulesOutNull(condition: Condition, column: Column): boolean {
  if (condition.kind === 'and') return condition.parts.some((part) => rulesOutNull(part, column));
  if (condition.kind === 'not')
    return condition.part.kind === 'null' && condition.part.column.name === column.name;
  return condition.kind !== 'null' && 'column' in condition && condition.column.name === column.name;
}
