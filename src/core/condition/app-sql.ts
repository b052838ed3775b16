import type { Sql } from '@prisma/client-runtime-utils';
import { cast } from '../../support/cast.js';
import { isObject } from '../../support/records.js';
import type { ValueAtPath } from './value.js';

/** SQL that an app wrote. Its values are references, fractions, or anything that can be bound. */
export interface AppSql {
  readonly sql: Sql;
  /** The definition that it belongs to, for errors. */
  readonly owner: string;
}

// Registered symbols, since the `c` of a callback and the statement may come from two copies of the library.
const REFERENCE: unique symbol = Symbol.for('pothos-plugin-refiner.reference');
const FRACTION: unique symbol = Symbol.for('pothos-plugin-refiner.fraction');

/** Stands for a value of the row, or of a to-one row of it, until a statement gives the row an alias. */
export function reference(value: ValueAtPath): object {
  return { [REFERENCE]: value };
}

export function referenced(piece: unknown): ValueAtPath | undefined {
  return isObject(piece) ? cast(Reflect.get(piece, REFERENCE)) : undefined;
}

export function referencesIn({ sql }: AppSql): ValueAtPath[] {
  return sql.values.flatMap((piece) => referenced(piece) ?? []);
}

/** A Float that happens to be whole, so that no database divides by it as by an integer. */
export function asFraction(value: number): object {
  return { [FRACTION]: value };
}

export function fractionIn(piece: unknown): number | undefined {
  return isObject(piece) ? cast(Reflect.get(piece, FRACTION)) : undefined;
}
