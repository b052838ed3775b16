import type { Dialect } from '../../core/model/dialects.js';
import type { Term } from '../../core/order/order-term.js';
import { followerOf, readerOf } from './to-predicate.js';
import { type Compare, comparerOf } from './values.js';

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

function byTerm({ steps, column, descending, nulls }: Term, dialect: Dialect): Compare {
  const [follow, readOwn] = [followerOf(steps, dialect), readerOf(column, dialect)];
  const compare = comparerOf(column, dialect);
  const read = (row: unknown): unknown => follow(row).map(readOwn)[0] ?? null;
  return (a, b) => {
    const [x, y] = [read(a), read(b)];
    if (x === null || y === null) return x === y ? 0 : (x === null) === (nulls === 'first') ? -1 : 1;
    return descending ? compare(y, x) : compare(x, y);
  };
}
