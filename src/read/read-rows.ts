import type { Found } from '../backends/backend.js';
import type { Database } from '../backends/client/database.js';
import { requireDelegate } from '../backends/client/database.js';
import { withoutJoinLimit } from '../backends/prisma/to-find-many.js';
import type { WhereTarget } from '../backends/prisma/to-where.js';
import { toWhere } from '../backends/prisma/to-where.js';
import { keysPerQuery } from '../backends/query-size.js';
import type { Condition } from '../core/condition/condition.js';
import { ALWAYS, NEVER } from '../core/condition/condition.js';
import { identityOf, identityOfTuple, matchingAny } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { hasSpellings, resembling } from '../core/condition/spellings.js';
import type { Column, Model } from '../core/model/model.js';
import { isFineTimeOfDay, selectColumns } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { chunks } from '../support/lists.js';
import type { UnknownRecord } from '../support/records.js';

export interface RowSource {
  readonly rules: WhereTarget;
  readonly database: Database;
  /** A Prisma `select`, `include` or `omit` that covers the columns by which the rows are found. */
  readonly selection: UnknownRecord;
}

/** The rows that pass `where` and whose unique `columns` hold these tuples, by identity. */
export async function readRows(
  { rules, database, selection }: RowSource,
  columns: readonly Column[],
  tuples: readonly (readonly unknown[])[],
  where: Condition,
): Promise<ReadonlyMap<string, UnknownRecord>> {
  const delegate = requireDelegate(database, rules.model);
  const read = (some: readonly (readonly unknown[])[]): PromiseLike<readonly UnknownRecord[]> | [] => {
    const wanted = and([matchingAny(columns, some), where]);
    return wanted === NEVER
      ? []
      : delegate.findMany({ ...selection, where: toWhere(wanted, withoutJoinLimit(rules)) });
  };
  const rows = (
    await Promise.all(chunks(tuples, keysPerQuery(columns, where, rules.dialect)).map(read))
  ).flat();
  const byIdentity = new Map(rows.map((row) => [identityOf(row, columns), row]));
  if (byIdentity.size < rows.length)
    throw new Error(
      `Two ${rules.model.name} rows have keys that Prisma reads alike, since they differ only in microseconds.`,
    );
  return byIdentity;
}

/** The same for foreign keys, by their own identity. The database says whose a row is if it spells its key otherwise. */
export async function readReferenced(
  source: RowSource,
  columns: readonly Column[],
  tuples: readonly (readonly unknown[])[],
  where: Condition,
): Promise<ReadonlyMap<string, UnknownRecord>> {
  const rows = await readRows(source, columns, tuples, where);
  if (!hasSpellings(columns)) return rows;
  const mayBeRead = resembling(rows.keys());
  const doubted = tuples.filter(
    (tuple) =>
      !tuple.includes(null) && !rows.has(identityOfTuple(tuple)) && mayBeRead(identityOfTuple(tuple)),
  );
  const readAlone = async (tuple: readonly unknown[]): Promise<[string, UnknownRecord][]> => {
    const own = tuples.length > 1 ? await readRows(source, columns, [tuple], where) : rows;
    return Array.from(own.values(), (row) => [identityOfTuple(tuple), row]);
  };
  return new Map([...rows, ...(await Promise.all(doubted.map(readAlone))).flat()]);
}

/** Prisma cuts microseconds off a key. Where another row's is then the same, nothing says which one is meant. */
export async function refuseAlikeKeys(
  { dialect, limits, withNativeType }: Rules,
  database: Database,
  model: Model,
  columns: readonly Column[],
  tuples: readonly (readonly unknown[])[],
): Promise<void> {
  const isCut = (column: Column): boolean => column.native === 'timestamp(6)' || isFineTimeOfDay(column);
  if (!columns.map(withNativeType).some(isCut)) return;
  const selection = { select: selectColumns(columns) };
  await readRows({ rules: { model, dialect, limits }, database, selection }, columns, tuples, ALWAYS);
}

/** A row that was deleted, or left the scope, since its key was picked is undefined. */
export type RowFinder = (found: Found) => UnknownRecord | undefined;

/** For a back end that read whole rows. */
export const wholeRow: RowFinder = ({ row }) => row;

export function rowsIn(found: readonly Found[], rowOf: RowFinder): UnknownRecord[] {
  return found.map(rowOf).filter((row) => row !== undefined);
}
