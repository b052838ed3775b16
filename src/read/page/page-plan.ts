import type { Backend, Found, Slice } from '../../backends/backend.js';
import type { Paging } from '../../core/check/check-paging.js';
import { once } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Page } from './page.js';

/** How to find one page's rows. */
export interface Plan {
  /** The one slice that holds the rows. Undefined where no single query is right. */
  readonly slice: () => Slice | undefined;
  /** Finds the same rows in the way that seeks indexes best, which may take several queries. */
  readonly find: (backend: Backend) => Promise<readonly Found[]>;
}

export interface Placed {
  /** Most reads need only the first and the last. */
  readonly cursor: () => string;
  readonly found: Found;
}

/** Finds more rows than the page holds, to learn whether more follow. */
export interface PagePlan extends Plan {
  /** Pairs what was found with its cursors, nearest to the start of travel first. */
  readonly place: (found: readonly Found[]) => Placed[];
}

/** Given `first` and `last`, Relay asks whether the whole window has more than `last` rows. */
export function rowsToFind({ size, keepLast = 0 }: Paging): number {
  return Math.max(size, keepLast) + 1;
}

export interface Cut {
  readonly placed: readonly Placed[];
  readonly pageInfo: Page<unknown>['pageInfo'];
}

export function cutPage(
  all: readonly Placed[],
  { size, offset, backward, keepLast, after, before }: Paging,
): Cut {
  const hasMore = all.length > size;
  const window = all.slice(0, size);
  const placed = backward ? window.reverse() : window.slice(Math.max(0, window.length - (keepLast ?? size)));
  const isCutAtStart = keepLast !== undefined && all.length > keepLast;
  return {
    placed,
    pageInfo: {
      hasNextPage: backward ? before !== undefined : hasMore,
      hasPreviousPage: backward ? hasMore : after !== undefined || offset > 0 || isCutAtStart,
      startCursor: placed[0]?.cursor() ?? null,
      endCursor: placed.at(-1)?.cursor() ?? null,
    },
  };
}

export type PageOfRows = Omit<Page<UnknownRecord>, 'totalCount'>;

/** A row that is gone shortens the page. Its cursor may still end it, so that the walk goes on. */
export function fillPage(
  { placed, pageInfo }: Cut,
  rowOf: (found: Found) => UnknownRecord | undefined,
): PageOfRows {
  const nodes = placed.map(({ found }) => rowOf(found));
  const edges = once(() =>
    nodes.flatMap((node, index) => (node ? { cursor: placed[index]?.cursor() ?? '', node } : [])),
  );
  return {
    nodes: nodes.filter((node) => node !== undefined),
    get edges() {
      return edges();
    },
    pageInfo,
  };
}
