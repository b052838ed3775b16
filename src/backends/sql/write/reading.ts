import type { Sql } from '@prisma/client-runtime-utils';
import type { Value } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { toMillisecond } from '../../../core/order/fine-time.js';
import type { UnknownRecord } from '../../../support/records.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { FALSE, labelled } from '../fragments.js';
import { parseValue } from './parse-value.js';

/** A statement, and how to read each row of its result. */
export interface SqlReading<T> {
  readonly select: Sql;
  readonly parse: (row: UnknownRecord) => T;
}

export interface Owned<T> {
  /** Holds the `parentColumns`. */
  readonly parent: UnknownRecord;
  readonly item: T;
}

/** Selects each value as `c0`, `c1` and so on, and reads it back. */
export function selecting(
  values: readonly Sql[],
  columns: readonly Value[],
  syntax: SqlDialect,
): { columns: Sql[]; parse: (row: UnknownRecord) => unknown[] } {
  return {
    columns: labelled(
      'c',
      columns.map((column, index) => syntax.select(values[index] ?? FALSE, column)),
    ),
    parse: (row) => columns.map((column, index) => parseValue(row[`c${index}`], column, syntax)),
  };
}

export function recordOf(columns: readonly Column[], values: readonly unknown[]): UnknownRecord {
  return Object.fromEntries(columns.map(({ name }, index) => [name, toMillisecond(values[index])]));
}
