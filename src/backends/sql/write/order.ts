import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import type { Term } from '../../../core/order/order-term.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { listed } from '../fragments.js';
import type { OrderPlan } from '../plan/plan.js';

export function writeOrder(order: OrderPlan, sqlOf: (term: Term) => Sql, syntax: SqlDialect): Sql {
  if (order.length === 0) return empty;
  const terms = order.map(({ term, nulls }) => {
    const [value, direction] = [sqlOf(term), term.descending ? sql`DESC` : sql`ASC`];
    return nulls ? syntax.placeNulls(value, direction, nulls) : sql`${value} ${direction}`;
  });
  return sql`ORDER BY ${listed(terms)}`;
}
