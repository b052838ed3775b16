import type { Query } from '../../core/check/query.js';
import type { Dialect } from '../../core/model/dialects.js';
import { movesMissingRows, pathOf } from '../../core/order/order-term.js';
import type { UnknownRecord } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';
import type { Slice } from '../backend.js';
import { toOrderBy } from './to-order-by.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** The filter alone has met the limit. Were a cursor's joins to count, a walk could fail on its second page. */
export function withoutJoinLimit(target: WhereTarget): WhereTarget {
  return {
    model: target.model,
    dialect: target.dialect,
    limits: { ...target.limits, maxJoins: Number.POSITIVE_INFINITY },
  };
}

export function sliceArgs(
  { where: condition, order, skip, take }: Slice,
  where: UnknownRecord,
  dialect: Dialect,
): UnknownRecord {
  const args = { where, orderBy: toOrderBy(order, dialect, condition), take };
  return skip > 0 ? { ...args, skip } : args;
}

export function listSlice({ condition, order, paging }: Query): Slice {
  return { where: condition, order, skip: paging.offset, take: paging.size, reads: [] };
}

/** The arguments of the one `findMany` that reads a list. */
export function toFindMany(query: Query): UnknownRecord {
  refuseMovingMissingRows(query);
  return sliceArgs(listSlice(query), toWhere(query.condition, query.rules), query.rules.dialect);
}

export function refuseMovingMissingRows({ order, rules }: Query): void {
  const term = order.find((one) => movesMissingRows(one, rules.dialect));
  if (term)
    throw refusal(
      'UNSUPPORTED',
      ['sort'],
      `This list cannot put the rows with no "${pathOf(term)}" ${term.nulls}.`,
    );
}
