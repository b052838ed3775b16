import type { Paging } from '../../core/check/check-paging.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Page } from './page.js';

export type FindMany = (args: UnknownRecord) => PromiseLike<readonly unknown[]>;

/** How to fetch one page. Each way reads one row more than the page holds, to learn whether more follow. */
export interface PagePlan {
  /** The columns that the rows must have, as a Prisma `select`. */
  readonly select: UnknownRecord;
  /** The arguments of one `findMany` that reads the rows. Undefined where no single query is right. */
  readonly single: () => UnknownRecord | undefined;
  /** Reads the same rows in the way that seeks indexes best, which may take several queries. */
  readonly read: (findMany: FindMany) => Promise<readonly unknown[]>;
  /** Pairs the rows that were read with their cursors, nearest to the start of travel first. */
  readonly toEdges: (rows: readonly unknown[]) => Page<unknown>['edges'];
}

export function toPage(
  edgesRead: Page<unknown>['edges'],
  paging: Paging,
  totalCount: () => Promise<number>,
): Page<unknown> {
  const { size, offset, backward, keepLast = size, after, before } = paging;
  const hasMore = edgesRead.length > size;
  const window = edgesRead.slice(0, size);
  const edges = backward ? window.reverse() : window.slice(Math.max(0, window.length - keepLast));
  return {
    nodes: edges.map((edge) => edge.node),
    edges,
    pageInfo: {
      hasNextPage: backward ? before !== undefined : hasMore,
      hasPreviousPage: backward ? hasMore : after !== undefined || offset > 0 || edges.length < window.length,
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    },
    totalCount,
  };
}
