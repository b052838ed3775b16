import type { Found } from '../backends/backend.js';
import type { Database } from '../backends/client/database.js';
import { keysPerQuery } from '../backends/query-size.js';
import { bindPath } from '../core/check/bind.js';
import { ALWAYS } from '../core/condition/condition.js';
import { identityOf, matchingAny, tupleOf } from '../core/condition/keys.js';
import { toMillisecond } from '../core/order/fine-time.js';
import type { Rules, ValueSource } from '../core/rules/rules.js';
import { startRequest } from '../core/rules/rules.js';
import { chunks } from '../support/lists.js';
import type { UnknownRecord } from '../support/records.js';
import type { Shares } from './children.js';
import { chooseBackend } from './choose-backend.js';
import { refuseAlikeKeys } from './read-rows.js';

/** One of a refiner's values, for rows that are already known. */
export async function readDerived(
  rules: Rules,
  source: ValueSource,
  rows: readonly UnknownRecord[],
  database: Database,
  context: unknown,
): Promise<Shares<unknown>> {
  const { key } = rules.model;
  await refuseAlikeKeys(
    rules,
    database,
    rules.model,
    key,
    rows.map((row) => tupleOf(row, key)),
  );
  const { steps, column } = await bindPath(source, startRequest(rules, context, database.scopeOf));
  const term = {
    relations: steps.map((step) => step.relation),
    steps,
    column,
    descending: false,
    nulls: undefined,
  };
  const backend = chooseBackend(rules, database, { condition: ALWAYS, order: [term] });

  const read = (some: readonly UnknownRecord[]): Promise<readonly Found[]> => {
    const where = matchingAny(
      key,
      some.map((row) => tupleOf(row, key)),
    );
    return backend.find({ where, order: [], skip: 0, take: some.length, reads: [term] });
  };
  const found = await Promise.all(chunks(rows, keysPerQuery(key, ALWAYS, rules.dialect)).map(read));
  const values = new Map(
    found.flat().map(({ row, values: [value] }) => [identityOf(row, key), toMillisecond(value)]),
  );
  return (row) => values.get(identityOf(row, key)) ?? null;
}
