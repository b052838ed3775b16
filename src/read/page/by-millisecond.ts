import { and } from '../../core/condition/logic.js';
import { type Segment, sameAs } from '../../core/order/keyset.js';
import { type ColumnTerm, hasMicroseconds } from '../../core/order/order-term.js';
import { sortValueOf, storedValueOf } from '../../core/order/sort-values.js';

type Fetch = (segment: Segment, take: number) => PromiseLike<readonly unknown[]>;

/**
 * Reads the first rows of a segment. Prisma cuts timestamps to milliseconds, so a cursor cannot say
 * where inside one its row stood. Rows that share a millisecond are therefore read again, in the order
 * of the later terms, which a cursor does hold.
 */
export async function readByMillisecond(
  segment: Segment,
  take: number,
  fetch: Fetch,
): Promise<readonly unknown[]> {
  const rows = await fetch(segment, take);
  const split = segment.order.findIndex(hasMicroseconds) + 1;
  if (split === 0) return rows;
  const [leading, later] = [segment.order.slice(0, split), segment.order.slice(split)];

  // Keyed by all sort values: a collation may join two groups that look different here.
  const ordered = new Map<string, unknown>();
  const groups = groupBy(rows, leading);
  for (const group of groups) {
    const [first] = group;
    const mayGoOn = group === groups.at(-1) && rows.length === take;
    const where = and([segment.where, ...leading.map((term) => sameAs(term, sortValueOf(first, term)))]);
    const members =
      group.length > 1 || mayGoOn ? await readByMillisecond({ where, order: later }, take, fetch) : group;
    for (const row of members) ordered.set(fingerprint(row, segment.order), row);
  }
  return [...ordered.values()].slice(0, take);
}

function groupBy(rows: readonly unknown[], terms: readonly ColumnTerm[]): unknown[][] {
  const groups = new Map<string, unknown[]>();
  for (const row of rows) {
    const key = fingerprint(row, terms);
    const group = groups.get(key) ?? [];
    group.push(row);
    groups.set(key, group);
  }
  return [...groups.values()];
}

function fingerprint(row: unknown, terms: readonly ColumnTerm[]): string {
  return JSON.stringify(terms.map((term) => storedValueOf(row, term)));
}
