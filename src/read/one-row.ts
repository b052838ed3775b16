import type { GivenKey } from '../core/check/check-key.js';
import { checkKey } from '../core/check/check-key.js';
import type { Paging } from '../core/check/check-paging.js';
import type { Query } from '../core/check/query.js';
import { unhiddenRows } from '../core/check/visible-rows.js';
import type { Column } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { startRequest } from '../core/rules/rules.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import type { QueryOptions } from './compile-query.js';
import { compileQuery } from './compile-query.js';
import type { RowSource } from './read-rows.js';
import { readRows } from './read-rows.js';

const ONE_ROW: Paging = {
  size: 1,
  offset: 0,
  backward: false,
  keepLast: undefined,
  after: undefined,
  before: undefined,
};

/** The query for the row of a to-one field, which takes no input. */
export async function oneRowQuery(rules: Rules, context: unknown): Promise<Query> {
  const request = startRequest(rules, context);
  const condition = await unhiddenRows(rules, request);

  return { rules, request, parts: [{ condition, source: 'server' }], condition, order: [], paging: ONE_ROW };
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

/** The query for the row with a caller's key. It finds what some list could show that caller. */
export function keyQuery(
  rules: Rules,
  key: GivenKey,
  context: unknown,
  options: QueryOptions | undefined,
): MaybePromise<Query> {
  return after(checkKey(key, rules, context), (condition) =>
    after(compileQuery({ rules, input: {}, context, options, key: condition }), (query) => ({
      ...query,
      order: [],
      paging: ONE_ROW,
    })),
  );
}
