import type { Database } from '../backends/client/database.js';
import type { GivenKey } from '../core/check/check-key.js';
import { checkKey } from '../core/check/check-key.js';
import { firstRows } from '../core/check/check-paging.js';
import type { Query } from '../core/check/query.js';
import { unhiddenRows } from '../core/check/visible-rows.js';
import type { Column } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { startRequest } from '../core/rules/rules.js';
import type { UnknownRecord } from '../support/records.js';
import type { QuerySource } from './compile-query.js';
import { compileQuery } from './compile-query.js';
import type { RowSource } from './read-rows.js';
import { readReferenced, refuseAlikeKeys } from './read-rows.js';

const ONE_ROW = firstRows(1);

/** The query for the row of a to-one field, which takes no input. */
export async function oneRowQuery(rules: Rules, context: unknown, { scopeOf }: Database): Promise<Query> {
  const request = startRequest(rules, context, scopeOf);
  const condition = await unhiddenRows(rules, request);

  return { rules, request, parts: [{ condition, source: 'server' }], condition, order: [], paging: ONE_ROW };
}

/** The visible rows whose unique `columns` hold these tuples, by identity. */
export async function readVisible(
  source: RowSource & { readonly rules: Rules },
  columns: readonly Column[],
  tuples: readonly (readonly unknown[])[],
  context: unknown,
): Promise<ReadonlyMap<string, UnknownRecord>> {
  await refuseAlikeKeys(source.rules, source.database, source.rules.model, columns, tuples);
  return readReferenced(
    source,
    columns,
    tuples,
    await unhiddenRows(source.rules, startRequest(source.rules, context, source.database.scopeOf)),
  );
}

/** The query for the row with a caller's key. It finds what some list could show that caller. */
export async function keyQuery(
  source: Omit<QuerySource, 'input' | 'key'>,
  given: GivenKey,
  using?: unknown,
): Promise<Query> {
  const key = await checkKey(given, source.rules, source.context);
  return {
    ...(await compileQuery({ ...source, input: using === undefined ? {} : { using }, key })),
    order: [],
    paging: ONE_ROW,
  };
}
