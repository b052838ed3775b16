import {
  type Comparison,
  type Condition,
  type Interpreter,
  interpret,
} from '../../core/condition/condition.js';
import { foldText } from '../../core/condition/folding.js';
import type { Value } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import { isList, toArray } from '../../support/records.js';
import type { ValueReaders } from './read-value.js';
import { valueReaders } from './read-value.js';
import { caseFolder, comparerOf, property, valueIn } from './values.js';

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

export const { readerOf, followerOf }: ValueReaders = valueReaders(toPredicate);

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
  null({ column }, dialect) {
    const read = readerOf(column, dialect);
    return (row) => read(row) === null;
  },

  compare({ column, comparison, value }, dialect) {
    const compare = comparerOf(column, dialect);
    if (isList(value)) {
      const isSame = (list: readonly unknown[]): boolean =>
        list.length === value.length && list.every((member, index) => compare(member, value[index]) === 0);
      return onValue(column, dialect, (stored) => isList(stored) && isSame(stored));
    }
    return onValue(column, dialect, (stored) => ACCEPTS[comparison](compare(stored, value)));
  },
  in({ column, values }, dialect) {
    const compare = comparerOf(column, dialect);
    return onValue(column, dialect, (stored) => values.some((value) => compare(stored, value) === 0));
  },
  pattern({ column, pieces, caseSensitive, folds }, dialect) {
    const plainly = caseSensitive ? String : caseFolder(dialect);
    const fold = (text: string): string => (folds ? foldText(text, folds) : plainly(text));
    const folded = pieces.map(fold);
    return onValue(
      column,
      dialect,
      (stored) => typeof stored === 'string' && matchesPieces(fold(stored), folded),
    );
  },
  has({ column, quantifier, values }, dialect) {
    const compare = comparerOf(column, dialect);
    const holds = (list: readonly unknown[]): boolean =>
      values[quantifier]((value) => list.some((member) => member !== null && compare(member, value) === 0));
    return onValue(column, dialect, (stored) => isList(stored) && holds(stored));
  },
  empty:
    ({ column }) =>
    (row) => {
      const stored = valueIn(row, column);
      return stored === null || (isList(stored) && stored.length === 0);
    },
  bits: ({ column, quantifier, mask }, dialect) =>
    onValue(column, dialect, (stored) => {
      const set = BigInt(String(stored)) & mask;
      return quantifier === 'every' ? set === mask : set !== 0n;
    }),
  sql() {
    throw new Error('Only a database can evaluate a condition in SQL.');
  },
  fullText({ columns }) {
    const names = columns.map((column) => column.name).join(', ');
    throw new Error(`Only a database can evaluate the full-text search of ${names}.`);
  },
  opaque({ where }) {
    throw new Error(`Only a database can evaluate the condition on ${Object.keys(where).join(', ')}.`);
  },
};

function onValue(column: Value, dialect: Dialect, test: (stored: unknown) => boolean): Predicate {
  const read = readerOf(column, dialect);
  return (row) => {
    const stored = read(row);
    return stored !== null && test(stored);
  };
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
