import { shareClass, sharedConstant } from '../../support/copies.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { UnknownRecord } from '../../support/records.js';

/** What `parse` returns for a value that it refuses. */
export class Invalid {
  static {
    shareClass('Invalid', Invalid);
  }

  constructor(readonly hint: string = '') {}
}

/** A time zone. Instants and wall-clock times are both epoch milliseconds. */
export interface Clock {
  instantAt(wallClock: number): number;
  wallClockAt(instant: number): number;
}

export const UTC_CLOCK: Clock = sharedConstant<Clock>('UTC_CLOCK', {
  instantAt: (wallClock) => wallClock,
  wallClockAt: (instant) => instant,
});

/** What of a request bears on the meaning of a value. */
export interface Reader extends Clock {
  readonly context: unknown;
  /** Undefined where `now` and `today` are only words. */
  readonly now: number | undefined;
}

/** For values that no request bears on. */
export const UTC_READER: Reader = { ...UTC_CLOCK, context: undefined, now: undefined };

interface Refinable {
  /** The app's mapping and validation of a parsed value. It refuses by throwing a RefinerError. */
  readonly refine?: (value: unknown, reader: Reader) => MaybePromise<unknown>;
}

export type ScalarKey =
  | 'String'
  | 'ID'
  | 'Int'
  | 'Float'
  | 'Boolean'
  | 'BigInt'
  | 'Decimal'
  | 'DateTime'
  | 'Date'
  | 'Time'
  | 'Bytes';

export interface ValueType<Value = unknown> extends Refinable {
  readonly kind: 'value';
  /** Names the GraphQL types that are built around this one. */
  readonly name: string;
  /** The GraphQL scalar that carries it, or the values of an enum called `name`. */
  readonly carrier: ScalarKey | readonly string[];
  /** Completes "Expected …". */
  readonly expected: string;
  readonly jsonSchema: UnknownRecord;
  /** Free text, in which a comma is no separator. */
  readonly isText?: boolean;
  /** Set for text in which it is one all the same, where a URL names no operator. */
  readonly splits?: boolean;
  /** Turns a URL's text into what GraphQL would carry. Text that does not fit is left for `parse`. */
  readonly fromText: (text: string) => unknown;
  readonly parse: (input: unknown, reader: Reader) => Value | Invalid;
}

/** Gives the type that a way in accepts in place of a definition's own. */
export type Respell = (type: ValueType) => ValueType;

export interface ListOperand extends Refinable {
  readonly kind: 'list';
  readonly of: ValueType;
}

export interface ObjectOperand extends Refinable {
  readonly kind: 'object';
  readonly name: string;
  readonly description: string;
  readonly fields: ReadonlyMap<string, ObjectField>;
}

export interface ObjectField {
  readonly operand: ValueType | ListOperand;
  readonly required: boolean;
  readonly description: string;
}

/** The shape of what a caller passes. GraphQL types, URL parsing, OpenAPI and checking all read it. */
export type Operand = ValueType | ListOperand | ObjectOperand;

/** An operand's shape in GraphQL's notation, such as `{from: Int, to: Int}`. */
export function describeOperand(operand: Operand): string {
  if (operand.kind === 'value') return operand.name;
  if (operand.kind === 'list') return `[${operand.of.name}]`;
  const fields = Array.from(operand.fields, ([name, field]) => `${name}: ${describeOperand(field.operand)}`);
  return `{${fields.join(', ')}}`;
}

export function listOf(type: ValueType): ListOperand {
  return { kind: 'list', of: type };
}

export function rangeOf(type: ValueType): ObjectOperand {
  return {
    kind: 'object',
    name: `${type.name}RangeOperand`,
    description: 'A range that includes both ends. An end that is left out is unbounded.',
    fields: new Map([
      ['from', { operand: type, required: false, description: 'The lowest value.' }],
      ['to', { operand: type, required: false, description: 'The highest value.' }],
    ]),
  };
}
