import { listSlice, refuseMovingMissingRows } from '../../backends/prisma/to-find-many.js';
import type { Query } from '../../core/check/query.js';
import { isSeekable } from '../../core/order/cursor.js';
import { movesMissingRows } from '../../core/order/order-term.js';
import { planByKeyset } from './by-keyset.js';
import { planByPosition } from './by-position.js';
import type { PagePlan, Plan } from './page-plan.js';

export function planPage(query: Query): PagePlan {
  const cursor = query.paging.after ?? query.paging.before;
  if (canSeek(query) && !(cursor && 'index' in cursor)) return planByKeyset(query);
  refuseMovingMissingRows(query);
  return planByPosition(query);
}

export function planList(query: Query): Plan {
  const { dialect } = query.rules;
  if (query.order.some((term) => movesMissingRows(term, dialect)) && canSeek(query)) {
    const plan = planByKeyset(query);
    return { ...plan, find: async (backend) => (await plan.find(backend)).slice(0, query.paging.size) };
  }
  refuseMovingMissingRows(query);
  const slice = listSlice(query);
  return { reads: [], slice: () => slice, find: (backend) => backend.find(slice) };
}

function canSeek({ order, rules }: Query): boolean {
  return isSeekable(order, rules.model) && !order.some((term) => term.column.derivation);
}
