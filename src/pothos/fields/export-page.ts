import type { GraphQLResolveInfo } from 'graphql';
import { ROWS_PER_QUERY } from '../../read/every-row.js';
import { ListReader } from '../../read/list-reader.js';
import { exportMarkOf } from '../../transport/export-mark.js';
import type { Builder } from '../builder.js';
import { maxRowsOf } from '../execution/row-limit.js';

/** An export's page size is the server's own choice, so only the operation's limit on rows bounds it. */
export function widenForExport(reader: ListReader, builder: Builder, info: GraphQLResolveInfo): ListReader {
  const rowsEach = info.path.prev ? undefined : exportMarkOf(info.operation);
  if (rowsEach === undefined) return reader;
  const { query, database } = reader;
  const size = Math.max(1, Math.min(ROWS_PER_QUERY, Math.floor(maxRowsOf(builder) / rowsEach)));
  return new ListReader({ ...query, paging: { ...query.paging, size } }, database);
}
