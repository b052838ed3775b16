import type { Found } from '../backends/backend.js';
import type { Database } from '../backends/client/database.js';
import { keysPerQuery } from '../backends/query-size.js';
import { bindPath } from '../core/check/bind.js';
import { scopeOf } from '../core/check/visible-rows.js';
import type { Condition } from '../core/condition/condition.js';
import { ALWAYS } from '../core/condition/condition.js';
import { identityOf, matchingAny, tupleOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { conjunctsOf, isOnColumns, namesTenant } from '../core/condition/narrowing.js';
import type { Value } from '../core/condition/value.js';
import { toMillisecond } from '../core/order/fine-time.js';
import type { Term } from '../core/order/order-term.js';
import type { Request, Rules, ValueEntry, ValueSource } from '../core/rules/rules.js';
import { chunks } from '../support/lists.js';
import { unknownName } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import { blamingUnfitValues } from './blame-unfit.js';
import type { Shares } from './children.js';
import { chooseBackend } from './choose-backend.js';
import { refuseAlikeKeys } from './read-rows.js';
import { typedNumber } from './summary/tally.js';

/** Some of a refiner's values, for rows that are already known. One statement gives them all. */
export async function readDerived(
  sources: readonly ValueSource[],
  rows: readonly UnknownRecord[],
  database: Database,
  request: Request,
): Promise<Shares<readonly unknown[]>> {
  const rules = request.root;
  const { key } = rules.model;
  const keys = rows.map((row) => tupleOf(row, key));
  await refuseAlikeKeys(rules, database, rules.model, key, keys);
  const paths = await Promise.all(sources.map((source) => bindPath(source, request)));
  const reads = paths.map(
    (path): Term => ({
      ...path,
      relations: path.steps.map((step) => step.relation),
      descending: false,
      nulls: undefined,
    }),
  );
  const backend = chooseBackend(rules, database, { condition: ALWAYS, order: reads });
  const values = new Map<string, unknown[]>();

  async function read(wanted: readonly UnknownRecord[], within: Condition): Promise<void> {
    const find = (some: readonly UnknownRecord[]): Promise<readonly Found[]> => {
      const where = and([
        matchingAny(
          key,
          some.map((row) => tupleOf(row, key)),
        ),
        within,
      ]);
      const slice = { where, order: [], skip: 0, take: some.length, reads };
      return blamingUnfitValues({ rules, request, parts: [] }, database, () => backend.find(slice));
    };
    const found = await Promise.all(chunks(wanted, keysPerQuery(key, within, rules.dialect)).map(find));
    for (const one of found.flat()) values.set(identityOf(one.row, key), one.values.map(toMillisecond));
  }

  // The tenant leads to its own partition or shard. The app may have loaded a row from outside it.
  const tenant = and(
    conjunctsOf(await scopeOf(rules, request)).filter(
      (part) => isOnColumns(part) && namesTenant(part, rules.model),
    ),
  );
  await read(rows, tenant);
  if (tenant !== ALWAYS)
    await read(
      rows.filter((row) => !values.has(identityOf(row, key))),
      ALWAYS,
    );
  return (row) => values.get(identityOf(row, key)) ?? paths.map(({ column }) => ofDeletedRow(column));
}

/** A row may go between the query that read it and this one. Its nested lists are then empty too. */
function ofDeletedRow(value: Value): unknown {
  return value.derivation?.kind === 'aggregate' && !value.nullable ? typedNumber(0, value) : null;
}

/** The aggregate or computed value of this name, hidden ones included. */
export function derivedNamed({ values }: Rules, name: string): ValueEntry {
  const entry = values.get(name);
  if (entry?.source.derive) return entry;
  const derived = [...values.values()].filter(({ source }) => source.derive).map((value) => value.name);
  throw new Error(unknownName('aggregate or computed value', name, derived));
}
