import type { Dialect } from '../../core/model/dialects.js';
import type { OrderTerm } from '../../core/order/order-term.js';
import { toArray } from '../../support/records.js';
import { type Compare, comparerOf, property, valueIn } from './values.js';

export function toComparator(order: readonly OrderTerm[], dialect: Dialect): Compare {
  const comparators = order.map((term) => byTerm(term, dialect));
  return (a, b) => {
    for (const compare of comparators) {
      const sign = compare(a, b);
      if (sign !== 0) return sign;
    }
    return 0;
  };
}

function byTerm({ relations, key, descending, nulls }: OrderTerm, dialect: Dialect): Compare {
  if (key.kind === 'relevance') throw new Error('Only a database can sort by relevance.');
  const compare: Compare =
    key.kind === 'column' ? comparerOf(key.column, dialect) : (a, b) => Number(a) - Number(b);
  const read = (row: unknown): unknown => {
    const owner = relations.reduce(
      (parent, { name }) => (parent === null ? null : property(parent, name)),
      row,
    );
    if (key.kind === 'column') return owner === null ? null : valueIn(owner, key.column);
    return owner === null ? 0 : toArray(property(owner, key.relation.name)).length;
  };
  return (a, b) => {
    const [x, y] = [read(a), read(b)];
    if (x === null || y === null) return x === y ? 0 : (x === null) === (nulls === 'first') ? -1 : 1;
    return descending ? compare(y, x) : compare(x, y);
  };
}
