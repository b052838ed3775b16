import { toOrderBy } from '../../backends/prisma/to-order-by.js';
import { toWhere } from '../../backends/prisma/to-where.js';
import type { Query } from '../../core/check/query.js';
import { selectColumns } from '../../core/model/model.js';
import { type Cursor, encodePosition, type Position, signatureOf } from '../../core/order/cursor.js';
import { reverse } from '../../core/order/order-term.js';
import type { PagePlan } from './page-plan.js';

/** Pages by counting rows from one end of the list, for orders that no `where` can seek into. */
export function planByPosition({ rules, condition, order, paging }: Query): PagePlan {
  const [after, before] = [positionOf(paging.after), positionOf(paging.before)];
  const fromEnd = (after ?? before)?.fromEnd ?? paging.backward;
  const [near, far] = fromEnd ? [before, after] : [after, before];
  const start = near ? near.index + 1 : 0;
  const end = far ? far.index : Number.POSITIVE_INFINITY;

  const travelsOutward = fromEnd === paging.backward;
  const wanted = paging.size + 1;
  const skip = travelsOutward ? start + paging.offset : Math.max(start, end - paging.offset - wanted);
  const take = Math.max(0, travelsOutward ? Math.min(wanted, end - skip) : end - paging.offset - skip);
  const args = {
    where: toWhere(condition, rules),
    orderBy: toOrderBy(fromEnd ? order.map(reverse) : order, rules.dialect, condition),
    skip,
    take,
  };
  const signature = signatureOf(order, rules.model);

  return {
    select: selectColumns(rules.model.key),
    single: () => args,
    read: async (findMany) => findMany(args),
    toEdges(rows) {
      const edges = rows.map((node, index) => ({
        cursor: encodePosition(signature, { index: skip + index, fromEnd }),
        node,
      }));
      return travelsOutward ? edges : edges.reverse();
    },
  };
}

function positionOf(cursor: Cursor | undefined): Position | undefined {
  return cursor && 'index' in cursor ? cursor : undefined;
}
