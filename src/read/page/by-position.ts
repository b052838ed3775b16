import type { Query } from '../../core/check/query.js';
import { type Cursor, encodePosition, headingOf, type Position } from '../../core/order/cursor.js';
import { reverse } from '../../core/order/order-term.js';
import type { PagePlan } from './page-plan.js';
import { rowsToFind } from './page-plan.js';

/** Pages by counting rows from one end of the list, for orders that no `where` can seek into. */
export function planByPosition({ rules, condition, order, paging }: Query): PagePlan {
  const [after, before] = [positionOf(paging.after), positionOf(paging.before)];
  const fromEnd = (after ?? before)?.fromEnd ?? paging.backward;
  const [near, far] = fromEnd ? [before, after] : [after, before];
  const start = near ? near.index + 1 : 0;
  const end = far ? far.index : Number.POSITIVE_INFINITY;

  const travelsOutward = fromEnd === paging.backward;
  const wanted = rowsToFind(paging);
  const skip = travelsOutward ? start + paging.offset : Math.max(start, end - paging.offset - wanted);
  const take = Math.max(0, travelsOutward ? Math.min(wanted, end - skip) : end - paging.offset - skip);
  const slice = { where: condition, order: fromEnd ? order.map(reverse) : order, skip, take, reads: [] };
  const heading = headingOf(order, rules);

  return {
    slice: () => slice,
    find: (backend) => backend.find(slice),
    place(found) {
      const placed = found.map((one, index) => ({
        cursor: () => encodePosition(heading, { index: skip + index, fromEnd }),
        found: one,
      }));
      return travelsOutward ? placed : placed.reverse();
    },
  };
}

function positionOf(cursor: Cursor | undefined): Position | undefined {
  return cursor && 'index' in cursor ? cursor : undefined;
}
