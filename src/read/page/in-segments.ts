import type { Backend, Found } from '../../backends/backend.js';
import type { Condition } from '../../core/condition/condition.js';
import { NEVER } from '../../core/condition/condition.js';
import { and } from '../../core/condition/logic.js';
import type { Dialect } from '../../core/model/dialects.js';
import { toStored } from '../../core/order/cursor.js';
import type { Segment } from '../../core/order/keyset.js';
import { sameAs, segmentsAfter, segmentsFromStart, union } from '../../core/order/keyset.js';
import type { Term } from '../../core/order/order-term.js';
import { identityOfTerm, movesMissingRows, reverse } from '../../core/order/order-term.js';
import { groupBy } from '../../support/lists.js';

export interface Search {
  readonly backend: Backend;
  readonly dialect: Dialect;
  /** What every row must pass. */
  readonly where: Condition;
  /** The whole order. */
  readonly reads: readonly Term[];
  /** Whether the back end orders this term as cursors do. */
  readonly isTrusted: (term: Term) => boolean;
}

/** Finds rows in one segment after another. */
export async function findInSegments(
  segments: readonly Segment[],
  offset: number,
  take: number,
  search: Search,
): Promise<Found[]> {
  const found: Found[] = [];
  let skip = offset;
  for (const segment of segments) {
    if (found.length >= take) break;
    if (segment.where === NEVER) continue;
    const rows = await findInSegment(segment, skip, take - found.length, search);
    skip = skip > 0 && rows.length === 0 ? Math.max(0, skip - (await count(segment.where, search))) : 0;
    for (const row of rows) found.push(row);
  }
  return found;
}

/**
 * Prisma cannot move the rows that lack a relation, and it cuts timestamps to milliseconds, so a cursor
 * cannot say where inside one its row stood. The terms up to such a one still order the rows rightly.
 * Rows that tie on those are read again, in the order of the rest.
 */
async function findInSegment(
  segment: Segment,
  skip: number,
  take: number,
  search: Search,
): Promise<readonly Found[]> {
  const { order } = segment;
  const doubted = order.find((term) => !search.isTrusted(term));
  if (!doubted) return fetch(segment, skip, take, search);

  const split = order.indexOf(doubted) + (movesMissingRows(doubted, search.dialect) ? 0 : 1);
  const [leading, later] = [order.slice(0, split), order.slice(split)];
  const inside = (part: Segment): Segment => ({ ...part, where: and([segment.where, part.where]) });
  if (split === 0)
    return findInSegments(segmentsFromStart(order, search.dialect).map(inside), skip, take, search);

  const tiesWith = (row: Found): Segment => {
    const values = valuesOf(row, leading, search);
    return inside({ where: and(leading.map((term, index) => sameAs(term, values[index]))), order: later });
  };
  const rows = await fetch(segment, skip, skip > 0 ? 1 : take, search);
  const [first] = rows;
  if (first && skip > 0) {
    const keyset = { values: valuesOf(first, leading, search), tied: false };
    const earlier = union(segmentsAfter(leading.map(reverse), keyset, search.dialect));
    const onward = segmentsAfter(leading, keyset, search.dialect).map((part) =>
      inside({ ...part, order: [...part.order, ...later] }),
    );
    const passed = await count(and([segment.where, earlier]), search);
    return findInSegments([tiesWith(first), ...onward], Math.max(0, skip - passed), take, search);
  }

  // Texts that differ only in case or accents may tie in the database.
  const runs = [...groupBy(rows, (row) => [loosely(fingerprint(valuesOf(row, leading, search)))]).values()];
  const ordered = new Map<string, Found>();
  for (const run of runs) {
    const mayGoOn = run === runs.at(-1) && rows.length === take;
    const ties = new Map(run.map((row) => [fingerprint(valuesOf(row, leading, search)), row]));
    for (const row of ties.values()) {
      const members = run.length > 1 || mayGoOn ? await findInSegment(tiesWith(row), 0, take, search) : run;
      for (const member of members) ordered.set(fingerprint(member.values), member);
    }
  }
  return [...ordered.values()].slice(0, take);
}

function fetch(
  { where, order }: Segment,
  skip: number,
  take: number,
  search: Search,
): Promise<readonly Found[]> {
  return search.backend.find({ where: and([search.where, where]), order, skip, take, reads: search.reads });
}

function count(where: Condition, search: Search): Promise<number> {
  return search.backend.count(and([search.where, where]));
}

function valuesOf({ values }: Found, terms: readonly Term[], { reads }: Search): unknown[] {
  return terms.map(
    (term) => values[reads.findIndex((read) => identityOfTerm(read) === identityOfTerm(term))],
  );
}

function fingerprint(values: readonly unknown[]): string {
  return JSON.stringify(values.map(toStored));
}

function loosely(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\p{M} ]/gu, '')
    .toLowerCase();
}
