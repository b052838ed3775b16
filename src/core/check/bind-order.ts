import { ALWAYS } from '../condition/condition.js';
import type { Aggregate } from '../condition/value.js';
import type { OrderTerm, Term } from '../order/order-term.js';
import { pathOf } from '../order/order-term.js';

/** Settles for one viewer which rows each term of an order reads. */
export function bindOrder(order: readonly OrderTerm[]): Term[] {
  return order.map((term) => {
    const { relations, counts, column } = term;
    const steps = (counts ? [...relations, counts] : relations).map((relation) => ({
      relation,
      where: ALWAYS,
    }));
    if (!counts) return { ...term, steps };
    const derivation: Aggregate = { kind: 'aggregate', fn: 'count', steps, column: undefined };
    return { ...term, relations: [], steps: [], column: { ...column, name: pathOf(term), derivation } };
  });
}
