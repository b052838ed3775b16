import type { Backend } from '../../backends/backend.js';
import { listSlice, refuseMovingMissingRows } from '../../backends/prisma/to-find-many.js';
import type { Query } from '../../core/check/query.js';
import { isSeekable } from '../../core/order/cursor.js';
import { movesMissingRows } from '../../core/order/order-term.js';
import { planByKeyset } from './by-keyset.js';
import { planByPosition } from './by-position.js';
import type { PagePlan, Plan } from './page-plan.js';

export function planPage(query: Query, { kind }: Backend): PagePlan {
  const cursor = query.paging.after ?? query.paging.before;
  if (canSeek(query, kind) && !(cursor && 'index' in cursor)) return planByKeyset(query, kind);
  if (kind === 'prisma') refuseMovingMissingRows(query);
  return planByPosition(query);
}

export function planList(query: Query, { kind }: Backend): Plan {
  if (kind === 'prisma' && query.order.some((term) => movesMissingRows(term, query.rules.dialect))) {
    if (!canSeek(query, kind)) refuseMovingMissingRows(query);
    const plan = planByKeyset(query, kind);
    return { ...plan, find: async (backend) => (await plan.find(backend)).slice(0, query.paging.size) };
  }
  const slice = listSlice(query);
  return { slice: () => slice, find: (backend) => backend.find(slice) };
}

function canSeek({ order, rules }: Query, kind: Backend['kind']): boolean {
  return isSeekable(order, rules.model) && (kind === 'sql' || !order.some((term) => term.column.derivation));
}
