import { toOrderBy } from '../../backends/prisma/to-order-by.js';
import { toWhere } from '../../backends/prisma/to-where.js';
import type { Query } from '../../core/check/query.js';
import { ALWAYS, type Condition, NEVER } from '../../core/condition/condition.js';
import { and, or } from '../../core/condition/logic.js';
import { type Cursor, encodeKeyset, signatureOf } from '../../core/order/cursor.js';
import { type Keyset, type Segment, segmentsAfter, segmentsFromStart } from '../../core/order/keyset.js';
import { type ColumnTerm, hasMicroseconds, pathOf, reverse } from '../../core/order/order-term.js';
import { selectSortValues, storedValueOf, toStored } from '../../core/order/sort-values.js';
import type { UnknownRecord } from '../../support/records.js';
import { readByMillisecond } from './by-millisecond.js';
import type { FindMany, PagePlan } from './page-plan.js';

/** Pages by seeking to the cursor's sort values, which costs the same at any depth. */
export function planByKeyset({ rules, condition, paging }: Query, order: readonly ColumnTerm[]): PagePlan {
  const { dialect, model } = rules;
  const [travel, opposite] = paging.backward ? [order.map(reverse), order] : [order, order.map(reverse)];
  const [from, until] = (paging.backward ? [paging.before, paging.after] : [paging.after, paging.before]).map(
    keysetOf,
  );
  const segments = from ? segmentsAfter(travel, from, dialect) : segmentsFromStart(travel, dialect);
  const window = until ? and([condition, union(segmentsAfter(opposite, until, dialect))]) : condition;
  const wanted = paging.size + 1;
  const signature = signatureOf(order, model);

  // The filter alone has met the limit. Were the cursor's joins to count, a walk could fail on its second page.
  const target = { model, dialect, limits: { ...rules.limits, maxJoins: Number.POSITIVE_INFINITY } };
  const argsFor = (segment: Segment, take: number): UnknownRecord => ({
    where: toWhere(and([window, segment.where]), target),
    orderBy: toOrderBy(segment.order, dialect, condition),
    take,
  });
  const whole: Segment = { where: from ? union(segments) : ALWAYS, order: travel };
  const single = (): UnknownRecord => ({
    ...argsFor(whole, wanted),
    ...(paging.offset > 0 && { skip: paging.offset }),
  });

  async function readSegments(findMany: FindMany, count: number): Promise<unknown[]> {
    const rows: unknown[] = [];
    for (const segment of segments) {
      if (rows.length >= count) break;
      if (segment.where === NEVER) continue;
      const fetch = (part: Segment, take: number): PromiseLike<readonly unknown[]> =>
        findMany(argsFor(part, take));
      for (const row of await readByMillisecond(segment, count - rows.length, fetch)) rows.push(row);
    }
    return rows;
  }

  return {
    select: selectSortValues(order),
    single: () => (order.some(hasMicroseconds) ? undefined : single()),
    async read(findMany) {
      if (paging.offset > 0 && !order.some(hasMicroseconds)) return findMany(single());
      return (await readSegments(findMany, paging.offset + wanted)).slice(paging.offset);
    },
    toEdges(rows) {
      const values = rows.map((row) => order.map((term) => storedValueOf(row, term)));
      if (from) refuseStandstill(values, from, order);
      return values.map((own, index) => {
        const previous = index > 0 ? values[index - 1]?.[0] : from && toStored(from.values[0]);
        const tied = own[0] === previous || own[0] === values[index + 1]?.[0];
        return { cursor: encodeKeyset(signature, own, tied), node: rows[index] };
      });
    },
  };
}

function keysetOf(cursor: Cursor | undefined): Keyset | undefined {
  return cursor && 'values' in cursor ? cursor : undefined;
}

function union(segments: readonly Segment[]): Condition {
  return or(segments.map((segment) => segment.where));
}

/** A page that holds its own cursor's row would be served again and again. */
function refuseStandstill(
  rows: readonly (readonly unknown[])[],
  from: Keyset,
  order: readonly ColumnTerm[],
): void {
  const cursorValues = from.values.map(toStored);
  if (!rows.some((values) => values.every((value, index) => value === cursorValues[index]))) return;
  throw new Error(
    `Paging by ${order.map(pathOf).join(', ')} does not advance: the database compares a value differently from how Prisma reads it. ` +
      "For SQLite dates spelled 2024-03-05 10:00:00, use extendSqlite(adapter, { dates: 'sqlite' }).",
  );
}
