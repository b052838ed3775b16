import type { Query } from '../core/check/query.js';
import { unhiddenRows } from '../core/check/visible-rows.js';
import type { Column } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { startRequest } from '../core/rules/rules.js';
import type { UnknownRecord } from '../support/records.js';
import type { RowSource } from './read-rows.js';
import { readRows } from './read-rows.js';

/** The query for a row that is reached by its key or by a to-one relation, and so with no input. */
export async function oneRowQuery(rules: Rules, context: unknown): Promise<Query> {
  const request = startRequest(rules, context);
  const condition = await unhiddenRows(rules, request);
  const paging = {
    size: 1,
    offset: 0,
    backward: false,
    keepLast: undefined,
    after: undefined,
    before: undefined,
  };
  return { rules, request, parts: [{ condition, source: 'server' }], condition, order: [], paging };
}

/** The visible rows whose unique `columns` hold these tuples, by identity. */
export async function readVisible(
  source: RowSource,
  columns: readonly Column[],
  tuples: readonly (readonly unknown[])[],
  context: unknown,
): Promise<ReadonlyMap<string, UnknownRecord>> {
  return readRows(
    source,
    columns,
    tuples,
    await unhiddenRows(source.rules, startRequest(source.rules, context)),
  );
}
