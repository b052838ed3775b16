import type { Sql } from '@prisma/client-runtime-utils';
import type { Value } from '../../../core/condition/value.js';
import type { Table } from '../../../core/model/model.js';
import type { PeriodUnit } from '../../../core/operand/calendar.js';
import type { FineTime } from '../../../core/order/fine-time.js';
import type { UnknownRecord } from '../../../support/records.js';
import type { NumberSql } from './numbers.js';

export type JsonKind = 'String' | 'Number' | 'Boolean';

/** A place inside a Json column. The path is as Prisma takes it on this database. */
export interface JsonPlace {
  readonly column: Sql;
  readonly path: string | readonly string[];
}

export interface JsonSql {
  /** The value there if it is of this kind, and otherwise NULL. */
  readonly scalar: (place: JsonPlace, kind: JsonKind) => Sql;
  /** Whether the value there is this JSON, by the test that Prisma makes. NULL where there is none. */
  readonly equals: (place: JsonPlace, json: string) => Sql;
  /** A whole column as JSON text. */
  readonly source: (column: Sql) => Sql;
  /** Prisma's `lt` and the like, with NULL where it fails their negation too. Undefined where it compares JSON text. */
  readonly orders: (place: JsonPlace, sign: Sql, value: string | number) => Sql | undefined;
  readonly isMissing: (place: JsonPlace) => Sql;
  readonly isJsonNull: (place: JsonPlace) => Sql;
  readonly isEmptyArray: (place: JsonPlace) => Sql;
  /** Whether the array holds all of these, or NULL for no array. Undefined where Prisma cannot ask that either. */
  readonly holdsAll: ((place: JsonPlace, members: readonly unknown[]) => Sql) | undefined;
}

/** For each piece of a pattern, the characters that may stand in each of its places. */
export type Classes = readonly (readonly (readonly string[])[])[];

/** Where a value stands in an app's SQL. */
export interface Surroundings {
  /** Whether the SQL around it says which type it must take: by a cast, or by comparing it with something. */
  readonly isTypedByPlace: boolean;
  /** Whether the expression divides, and its result need not be exact. */
  readonly wantsFractions: boolean;
}

export interface CastQuestion {
  readonly column: Value;
  readonly table: Table;
  /** The expression, and the table with the alias that it uses. */
  readonly expression: Sql;
  readonly source: Sql;
  readonly alias: Sql;
  readonly ask: (statement: Sql) => Promise<readonly UnknownRecord[]>;
}

/** Everything in which the databases' SQL differs. */
export interface SqlDialect {
  /** The statement with this database's placeholders. */
  readonly textOf: (statement: Sql) => string;
  /** Put before a statement, it gives the database's plan, as text in the last column. */
  readonly explain: string;
  readonly quote: (name: string) => Sql;
  /** Where Prisma looks for tables if its adapter names no schema. */
  readonly defaultSchema: string | undefined;
  /** A value to compare with a column. An enum's is in its stored spelling. */
  readonly bind: (value: unknown, column: Value) => Sql;
  /** A form of a value that the driver hands over whole. */
  readonly select: (value: Sql, column: Value) => Sql;
  /** Undoes what `select` did to keep the driver from guessing a type. */
  readonly received?: (row: UnknownRecord) => UnknownRecord;
  /** Writes out the parameters that the driver cannot send. */
  readonly sendable?: (statement: Sql) => Sql;
  /** Reads what `select` gave for a date. */
  readonly parseTime: (selected: string) => FineTime;
  /** Gives an app's expression the type that was declared for it. */
  readonly typed: (expression: Sql, column: Value) => Sql;
  /** Whether an expression has that type already, where a cast would cost it an index. Undefined if none could. */
  readonly needsNoCast: ((question: CastQuestion) => Promise<boolean>) | undefined;
  /** A derived value as a column of its type would be, for an app's SQL. `isComputed` tells a value's from a filter's. */
  readonly inExpression: (value: Sql, column: Value, isComputed: boolean) => Sql;
  /** A value in an app's SQL, with the type of what it is. */
  readonly bindOwn: (value: unknown, around: Surroundings) => Sql;
  readonly numbers: NumberSql;
  /** An integer of 64 bits, for `&`. */
  readonly toBits: (integer: Sql) => Sql;
  readonly placeNulls: (value: Sql, direction: Sql, nulls: 'first' | 'last') => Sql;

  readonly like: (text: Sql, pieces: readonly string[], caseSensitive: boolean, column: Value) => Sql;
  readonly matchClasses: (text: Sql, classes: Classes) => Sql;
  readonly json: JsonSql;
  /** Undefined without full-text search. `vector` is a `tsvector` column. */
  readonly fullText:
    | {
        readonly matches: (columns: readonly Sql[], query: string, language?: string, vector?: Sql) => Sql;
        readonly relevance: (columns: readonly Sql[], query: string) => Sql;
      }
    | undefined;

  readonly epochSeconds: (time: Sql) => Sql;
  readonly addSeconds: (time: Sql, seconds: Sql) => Sql;
  /** A time of day, cut as Prisma cuts it. */
  readonly toMillisecond: (time: Sql) => Sql;
  /** Something that is equal, and in order, for the times of one period. What `addSeconds` gave is a true date. */
  readonly period: (time: Sql, unit: PeriodUnit, isShifted: boolean) => Sql;
  /** The digits of that period's start, with or without dashes. Any other text where it is not of the years 1 to 9999. */
  readonly selectPeriod: (period: Sql, unit: PeriodUnit) => Sql;

  /** `DISTINCT`, unless `IN` does as well without it. */
  readonly distinct: Sql;
  /** Ends a subquery so that its values are worked out once, and not again wherever the outer query names them. */
  readonly fence: Sql;
  /** Rewrites a set so that it is run once, whatever the planner expects of it. */
  readonly runOnce: (set: Sql, columns: number, materialize: (select: Sql) => Sql) => Sql;
  /** A `JOIN` or a `LEFT JOIN` that looks its rows up by index, for each row of the tables before it. */
  readonly lookUp: (table: Sql, alias: Sql, on: Sql, outer?: { readonly visible: Sql }) => Sql;
}
