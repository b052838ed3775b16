import type { Query } from '../../core/check/query.js';
import { toComparator } from './to-comparator.js';
import { toPredicate } from './to-predicate.js';

/**
 * An input, compiled for plain objects. They need the columns and relations that it reads.
 *
 * @example
 * ```ts
 * const query: InMemoryQuery = await postRefiner.inMemory({ filter: { views: { gt: 10 } } }, context);
 * const matching = posts.filter(query.test).sort(query.compare);
 * ```
 */
export interface InMemoryQuery {
  /** Whether an object is visible and passes the filter. */
  readonly test: (row: object) => boolean;
  /** Orders two objects, for `Array.prototype.sort`. */
  readonly compare: (a: object, b: object) => number;
  /** Filters, sorts and cuts out the page, as the database would. */
  readonly apply: <Row extends object>(rows: readonly Row[]) => Row[];
}

export function inMemory({ rules, condition, order, paging }: Query): InMemoryQuery {
  const test = toPredicate(condition, rules.dialect);
  const compare = toComparator(order, rules.dialect);
  return {
    test,
    compare,
    apply: (rows) =>
      rows
        .filter(test)
        .sort(compare)
        .slice(paging.offset, paging.offset + paging.size),
  };
}
