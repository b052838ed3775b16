import {
  type Comparison,
  type Condition,
  type Interpreter,
  interpret,
} from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import { isList, toArray } from '../../support/records.js';
import { comparerOf, property, valueIn } from './values.js';

export type Predicate = (row: unknown) => boolean;

const ACCEPTS: Readonly<Record<Comparison, (sign: number) => boolean>> = {
  equals: (sign) => sign === 0,
  lt: (sign) => sign < 0,
  lte: (sign) => sign <= 0,
  gt: (sign) => sign > 0,
  gte: (sign) => sign >= 0,
};

export function toPredicate(condition: Condition, dialect: Dialect): Predicate {
  return interpret(PREDICATES, condition, dialect);
}

const PREDICATES: Interpreter<Dialect, Predicate> = {
  and({ parts }, dialect) {
    const tests = parts.map((part) => toPredicate(part, dialect));
    return (row) => tests.every((test) => test(row));
  },
  or({ parts }, dialect) {
    const tests = parts.map((part) => toPredicate(part, dialect));
    return (row) => tests.some((test) => test(row));
  },
  not({ part }, dialect) {
    const test = toPredicate(part, dialect);
    return (row) => !test(row);
  },
  related({ relation, where }, dialect) {
    const test = toPredicate(where, dialect);
    return (row) => toArray(property(row, relation.name) ?? []).some(test);
  },
  paired: ({ holds }, dialect) => toPredicate(holds, dialect),
  null:
    ({ column }) =>
    (row) =>
      valueIn(row, column) === null,

  compare({ column, comparison, value }, dialect) {
    const compare = comparerOf(column, dialect);
    return onValue(column, (stored) => ACCEPTS[comparison](compare(stored, value)));
  },
  in({ column, values }, dialect) {
    const compare = comparerOf(column, dialect);
    return onValue(column, (stored) => values.some((value) => compare(stored, value) === 0));
  },
  pattern({ column, pieces, caseSensitive }, dialect) {
    const fold = caseSensitive ? String : caseFolder(dialect);
    const folded = pieces.map(fold);
    return onValue(column, (stored) => typeof stored === 'string' && matchesPieces(fold(stored), folded));
  },
  has({ column, quantifier, values }, dialect) {
    const compare = comparerOf(column, dialect);
    const holds = (list: readonly unknown[]): boolean =>
      values[quantifier]((value) => list.some((member) => member !== null && compare(member, value) === 0));
    return onValue(column, (stored) => isList(stored) && holds(stored));
  },
  empty:
    ({ column }) =>
    (row) => {
      const stored = valueIn(row, column);
      return stored === null || (isList(stored) && stored.length === 0);
    },
  fullText({ columns }) {
    const names = columns.map((column) => column.name).join(', ');
    throw new Error(`Only a database can evaluate the full-text search of ${names}.`);
  },
  opaque({ where }) {
    throw new Error(`Only a database can evaluate the condition on ${Object.keys(where).join(', ')}.`);
  },
};

function onValue(column: Column, test: (stored: unknown) => boolean): Predicate {
  return (row) => {
    const stored = valueIn(row, column);
    return stored !== null && test(stored);
  };
}

function caseFolder({ foldsOnlyAscii }: Dialect): (text: string) => string {
  return foldsOnlyAscii
    ? (text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase())
    : (text) => text.toLowerCase();
}

/** A regular expression would let a caller's pattern backtrack for minutes. */
function matchesPieces(text: string, [first = '', ...rest]: readonly string[]): boolean {
  const last = rest.pop();
  if (last === undefined) return text === first;
  let position = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && position <= text.length - last.length;
}
