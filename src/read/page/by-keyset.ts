import type { Backend, Found, Slice } from '../../backends/backend.js';
import type { Query } from '../../core/check/query.js';
import { and } from '../../core/condition/logic.js';
import type { Cursor } from '../../core/order/cursor.js';
import { encodeKeyset, headingOf, toStored } from '../../core/order/cursor.js';
import type { Keyset } from '../../core/order/keyset.js';
import { segmentsAfter, segmentsFromStart, union } from '../../core/order/keyset.js';
import type { Term } from '../../core/order/order-term.js';
import { hasMicroseconds, movesMissingRows, pathOf, reverse } from '../../core/order/order-term.js';
import { refuseUnreadableTime } from '../../core/order/unreadable-time.js';
import { findInSegments } from './in-segments.js';
import type { PagePlan } from './page-plan.js';
import { rowsToFind } from './page-plan.js';

/** Pages by seeking to the cursor's sort values, which costs the same at any depth. */
export function planByKeyset({ rules, condition, order, paging }: Query, kind: Backend['kind']): PagePlan {
  const { dialect } = rules;
  const [travel, opposite] = paging.backward ? [order.map(reverse), order] : [order, order.map(reverse)];
  const [from, until] = (paging.backward ? [paging.before, paging.after] : [paging.after, paging.before]).map(
    keysetOf,
  );
  // Ties are worth a query of their own only where an index leads into them.
  const tied = from?.tied === true && order[0]?.column.derivation?.kind !== 'aggregate';
  const segments = from
    ? segmentsAfter(travel, { ...from, tied }, dialect)
    : segmentsFromStart(travel, dialect);
  const window = until ? and([condition, union(segmentsAfter(opposite, until, dialect))]) : condition;
  const [skip, take] = [paging.offset, rowsToFind(paging)];
  const isTrusted = (term: Term): boolean =>
    kind === 'sql' || (!hasMicroseconds(term) && !movesMissingRows(term, dialect));
  const slice = (): Slice | undefined =>
    order.every(isTrusted)
      ? { where: from ? and([window, union(segments)]) : window, order: travel, skip, take, reads: order }
      : undefined;
  const heading = headingOf(
    order,
    rules,
    kind === 'sql' &&
      order.some((term) => term.column.derivation || term.column.quirk || hasMicroseconds(term)),
  );

  return {
    slice,
    find(backend) {
      const whole = skip > 0 && slice();
      if (whole) return backend.find(whole);
      return findInSegments(segments, skip, take, {
        backend,
        dialect,
        where: window,
        reads: order,
        isTrusted,
      });
    },
    place(found) {
      if (from) refuseStandstill(found, from, travel);
      const values = found.map((one) => one.values.map(toStored));
      return found.map((one, index) => {
        const own = values[index] ?? [];
        const previous = index > 0 ? values[index - 1]?.[0] : from && toStored(from.values[0]);
        const tied = own[0] === previous || own[0] === values[index + 1]?.[0];
        const cursor = (): string => {
          for (const [at, { column }] of order.entries()) refuseUnreadableTime(one.values[at], column);
          return encodeKeyset(heading, own, tied);
        };
        return { cursor, found: one };
      });
    },
  };
}

function keysetOf(cursor: Cursor | undefined): Keyset | undefined {
  return cursor && 'values' in cursor ? cursor : undefined;
}

/** A page that holds its own cursor's row, or a date before that row's, could be served again and again. */
function refuseStandstill(found: readonly Found[], from: Keyset, travel: readonly Term[]): void {
  const cursor = from.values.map(toStored);
  const firstDate = travel.findIndex(({ column }) => column.type === 'DateTime');
  const isNotPast = ({ values }: Found): boolean => {
    const differs = values.findIndex((value, index) => toStored(value) !== cursor[index]);
    const [own, cursors] = [values[differs], from.values[differs]];
    if (differs !== firstDate || !(own instanceof Date && cursors instanceof Date)) return differs < 0;
    return own > cursors === travel[differs]?.descending;
  };
  if (!found.some(isNotPast)) return;
  throw new Error(
    `Paging by ${travel.map(pathOf).join(', ')} does not advance: the database compares a value differently from how Prisma reads it. ` +
      "For SQLite dates spelled 2024-03-05 10:00:00, use extendSqlite(adapter, { dates: 'sqlite' }), and keep to one spelling.",
  );
}
