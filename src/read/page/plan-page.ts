import type { Query } from '../../core/check/query.js';
import { seekable } from '../../core/order/cursor.js';
import { hasMicroseconds } from '../../core/order/order-term.js';
import { planByKeyset } from './by-keyset.js';
import { planByPosition } from './by-position.js';
import type { PagePlan } from './page-plan.js';

export function planPage(query: Query): PagePlan {
  const { after, before, offset } = query.paging;
  const cursor = after ?? before;
  const order = seekable(query.order, query.rules.model);
  // An offset counts rows in the database's microsecond order, which keysets do not follow.
  const countsRows = cursor ? 'index' in cursor : offset > 0 && query.order.some(hasMicroseconds);
  return order && !countsRows ? planByKeyset(query, order) : planByPosition(query);
}
