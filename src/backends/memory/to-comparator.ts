import type { Dialect } from '../../core/model/dialects.js';
import type { Relation } from '../../core/model/model.js';
import type { Term } from '../../core/order/order-term.js';
import { toArray } from '../../support/records.js';
import { type Compare, comparerOf, property, valueIn } from './values.js';

export function toComparator(order: readonly Term[], dialect: Dialect): Compare {
  const comparators = order.map((term) => byTerm(term, dialect));
  return (a, b) => {
    for (const compare of comparators) {
      const sign = compare(a, b);
      if (sign !== 0) return sign;
    }
    return 0;
  };
}

function byTerm({ relations, column, descending, nulls }: Term, dialect: Dialect): Compare {
  const { derivation } = column;
  if (derivation?.kind === 'relevance') throw new Error('Only a database can sort by relevance.');
  const compare = comparerOf(column, dialect);
  const follow = (rows: readonly unknown[], { name }: Relation): unknown[] =>
    rows.flatMap((row) => toArray(property(row, name) ?? []));
  const read = (row: unknown): unknown => {
    if (derivation) return derivation.steps.map((step) => step.relation).reduce(follow, [row]).length;
    const [owner] = relations.reduce(follow, [row]);
    return owner ? valueIn(owner, column) : null;
  };
  return (a, b) => {
    const [x, y] = [read(a), read(b)];
    if (x === null || y === null) return x === y ? 0 : (x === null) === (nulls === 'first') ? -1 : 1;
    return descending ? compare(y, x) : compare(x, y);
  };
}
