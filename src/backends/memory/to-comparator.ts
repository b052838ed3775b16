import type { Dialect } from '../../core/model/dialects.js';
import type { Term } from '../../core/order/order-term.js';
import { followerOf, readerOf } from './to-predicate.js';
import { type Compare, comparerOf, directed } from './values.js';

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

function byTerm(term: Term, dialect: Dialect): Compare {
  const [follow, readOwn] = [followerOf(term.steps, dialect), readerOf(term.column, dialect)];
  const compare = directed(comparerOf(term.column, dialect), term);
  const read = (row: unknown): unknown => follow(row).map(readOwn)[0] ?? null;
  return (a, b) => compare(read(a), read(b));
}
