import type { Select } from '../backends/client/database.js';
import { firstRows } from '../core/check/check-paging.js';
import { Invalid } from '../core/operand/operand.js';
import type { Cursor } from '../core/order/cursor.js';
import { decodeCursor } from '../core/order/cursor.js';
import { withParameters } from '../support/parameters.js';
import type { UnknownRecord } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import { ListReader } from './list-reader.js';

export const ROWS_PER_QUERY = 1000;
const PAGING_KEYS = ['limit', 'offset', 'first', 'last', 'after', 'before'];

export function refusePaging(input: UnknownRecord): void {
  const key = PAGING_KEYS.find((name) => input[name] != null);
  if (key)
    throw withParameters(
      refusal('UNSUPPORTED', [key], `This reads every row, and takes no "${key}".`),
      input,
    );
}

/** Every row of a list, a page at a time. A page is read only when the consumer asks for it. */
export async function* everyPage(
  { query, database }: ListReader,
  select: Select,
): AsyncGenerator<UnknownRecord[], void> {
  let after: Cursor | undefined;
  for (;;) {
    const paging = { ...firstRows(ROWS_PER_QUERY), after };
    const { nodes, pageInfo } = await new ListReader({ ...query, paging }, database).page(select);
    yield nodes;
    if (!pageInfo.hasNextPage) return;
    const next = decodeCursor(pageInfo.endCursor, query.order, query.rules);
    if (next instanceof Invalid)
      throw new Error(`A ${query.rules.model.name} row has a sort value that no cursor can hold.`);
    after = next;
  }
}
