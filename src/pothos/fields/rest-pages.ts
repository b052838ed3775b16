import type { GraphQLResolveInfo } from 'graphql';
import { ROWS_PER_QUERY } from '../../read/every-row.js';
import type { ListReader } from '../../read/list-reader.js';
import type { PageOfRows } from '../../read/page/page-plan.js';
import { isList } from '../../support/records.js';
import { restCallOf } from '../../transport/rest-call.js';
import type { Builder } from '../builder.js';
import { maxRowsOf } from '../execution/row-limit.js';

// What a REST request reads beyond what its arguments say.

/** An export's page size is the server's own choice, so only the operation's limit on rows bounds it. */
export function widenForExport(reader: ListReader, builder: Builder, info: GraphQLResolveInfo): ListReader {
  const rowsEach = info.path.prev ? undefined : restCallOf(info)?.exportedRowsEach;
  if (rowsEach === undefined) return reader;
  return reader.resized(Math.max(1, Math.min(ROWS_PER_QUERY, Math.floor(maxRowsOf(builder) / rowsEach))));
}

/** An included list reads one row more than it shows, so that the answer can say whether it was cut. */
export function lookingAhead(reader: ListReader, info: GraphQLResolveInfo): ListReader {
  return restCallOf(info) ? reader.resized(reader.query.paging.size + 1) : reader;
}

/** `reader` is the one that does not look ahead. */
export function withoutLookAhead<Rows>(
  rows: Rows,
  reader: ListReader,
  info: GraphQLResolveInfo,
): Rows | unknown[] {
  const { size } = reader.query.paging;
  if (!restCallOf(info) || !isList(rows) || rows.length <= size) return rows;
  reportCut(info);
  return rows.slice(0, size);
}

export function reportIfCut(page: PageOfRows, info: GraphQLResolveInfo): PageOfRows {
  if (page.pageInfo.hasNextPage && info.path.prev) reportCut(info);
  return page;
}

function reportCut(info: GraphQLResolveInfo): void {
  restCallOf(info)?.cutLists.push(info.path);
}
