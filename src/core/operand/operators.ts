import { isRecord } from '../../support/records.js';
import type { Comparison, Condition } from '../condition/condition.js';
import type { Matching } from '../condition/folding.js';
import { foldingFor, matchesText } from '../condition/folding.js';
import { and, not, or } from '../condition/logic.js';
import { compare, has, hasValue, isEmpty, isIn, within } from '../condition/tests.js';
import { inMillisecond, pastMillisecond } from '../condition/times-of-day.js';
import type { Value } from '../condition/value.js';
import type { Column } from '../model/model.js';
import { isFineTimeOfDay } from '../model/model.js';
import { boolean } from './choices.js';
import { isStorableDate, type Period } from './dates.js';
import { listMember } from './list-member.js';
import { listOf, type Operand, rangeOf, type ValueType } from './operand.js';
import { keepingPadding, spellingsOf } from './padding.js';

/** The columns that share a set of operators. */
export type OperatorFamily = 'text' | 'ordered' | 'discrete' | 'boolean' | 'list';

/** What an operator is applied to. */
export interface Subject {
  readonly column: Value;
  /** What equality and order are judged on: the column, or its lower case. */
  readonly compared: Value;
  readonly matching: Matching;
}

export interface Operator {
  readonly description: string;
  /** Takes the place of `description` where the operand is a period. */
  readonly periodDescription?: string;
  readonly families: readonly OperatorFamily[];
  /** For text, it is offered only by definitions that name it. */
  readonly optIn?: boolean;
  /** Whether it is a text pattern, which no ordinary index serves. */
  readonly isPattern?: boolean;
  /** Whether it finds the rows that another operator leaves out. */
  readonly isOpposite?: boolean;
  readonly operand: (type: ValueType) => Operand;
  /** Whether this operand asks for the rows that fail `test`, those without a related row included. */
  negates?(operand: unknown): boolean;
  test(operand: unknown, subject: Subject): Condition;
}

/** For TypeScript: each family's operators, and their operands for a column of `Value`. */
export interface OperatorsByFamily<Value> {
  boolean: { eq: Value; neq: Value };
  discrete: OperatorsByFamily<Value>['boolean'] & Record<'in' | 'notIn', readonly Value[]>;
  ordered: OperatorsByFamily<Value>['discrete'] &
    Record<'lt' | 'lte' | 'gt' | 'gte', Value> &
    Record<'between' | 'notBetween', { from?: Value | null; to?: Value | null }>;
  text: OperatorsByFamily<Value>['discrete'] &
    Record<'contains' | 'notContains' | 'startsWith' | 'notStartsWith' | 'endsWith' | 'notEndsWith', Value> &
    Record<OptInOperator, Value>;
  list: { has: Value; hasSome: readonly Value[]; hasEvery: readonly Value[]; isEmpty: boolean };
}

/** Those that a text has only where they are asked for. */
export type OptInOperator = 'like' | 'notLike' | 'lt' | 'lte' | 'gt' | 'gte';

const single = (type: ValueType): Operand => type;

export function isPeriod(value: unknown): value is Period {
  return isRecord(value) && value.gte instanceof Date;
}

/** A period that Prisma's equality can stand for, which keeps long lists and indexes cheap. */
function isPoint(column: Column, { gte, lt }: Period): boolean {
  return lt.getTime() - gte.getTime() === 1 && column.native !== 'timestamp(6)' && isStorableDate(gte);
}

export function equalsAny(column: Column, values: readonly unknown[]): Condition {
  if (isFineTimeOfDay(column)) return or(values.map((value) => inMillisecond(column, value)));
  if (!isPeriod(values[0])) return isIn(column, values);
  const periods = values.filter(isPeriod);
  const points = periods.filter((period) => isPoint(column, period)).map((period) => period.gte);
  const ranges = periods.filter((period) => !isPoint(column, period));
  return or([isIn(column, points), ...ranges.map((range) => within(column, range))]);
}

function equals(operands: readonly unknown[], { column, compared, matching }: Subject): Condition {
  const values = operands.flatMap(spellingsOf);
  if (compared === column && !matching.ignoresAccents) return equalsAny(column, values);
  const needsPattern = (value: unknown): boolean => foldingFor([String(value)], matching) !== undefined;
  const patterns = values.filter(needsPattern).map((value) => matchesText(column, [String(value)], matching));
  return or([
    isIn(
      compared,
      values.filter((value) => !needsPattern(value)),
    ),
    ...patterns,
  ]);
}

function bound(column: Column, comparison: Exclude<Comparison, 'equals'>, value: unknown): Condition {
  if (isFineTimeOfDay(column) && (comparison === 'lte' || comparison === 'gt'))
    return pastMillisecond(column, comparison === 'gt', value);
  if (!isPeriod(value)) return compare(column, comparison, value);
  if (comparison === 'lte') return compare(column, 'lt', value.lt);
  return comparison === 'gt' ? compare(column, 'gte', value.lt) : compare(column, comparison, value.gte);
}

function boundOperator(
  comparison: Exclude<Comparison, 'equals'>,
  description: string,
  periodDescription: string,
): Operator {
  return {
    description,
    periodDescription,
    families: ['ordered', 'text'],
    optIn: true,
    operand: single,
    test: (value, { compared }) => bound(compared, comparison, value),
  };
}

function textOperator(description: string, piecesOf: (text: string) => string[]): Operator {
  return {
    description,
    families: ['text'],
    operand: single,
    isPattern: true,
    test: (text: string, { column, matching }) => matchesText(column, piecesOf(text), matching),
  };
}

function listOperator(quantifier: 'some' | 'every', description: string): Operator {
  return {
    description,
    families: ['list'],
    operand: (type) => listOf(listMember(keepingPadding(type))),
    test: (values: unknown[], { column }) => holds(column, quantifier, values),
  };
}

function holds(column: Column, quantifier: 'some' | 'every', operands: readonly unknown[]): Condition {
  const wanted = operands.map((operand) => spellingsOf(memberOf(operand)));
  return quantifier === 'every' && wanted.some((spellings) => spellings.length > 1)
    ? and(wanted.map((spellings) => has(column, 'some', spellings)))
    : has(column, quantifier, wanted.flat());
}

function memberOf(value: unknown): unknown {
  return isPeriod(value) ? value.gte : value;
}

function opposite(operator: Operator, description: string): Operator {
  return {
    ...operator,
    description: `${description} Rows with no value pass.`,
    periodDescription: undefined,
    isOpposite: true,
    negates: () => true,
  };
}

const eq: Operator = {
  description: 'Equals the value.',
  periodDescription: 'Lies within the period, or at the instant.',
  families: ['text', 'ordered', 'discrete', 'boolean'],
  operand: keepingPadding,
  test: (value, subject) => equals([value], subject),
};

const oneOf: Operator = {
  description: 'Equals one of the values. An empty list matches nothing.',
  families: ['text', 'ordered', 'discrete'],
  operand: (type) => listOf(keepingPadding(type)),
  test: equals,
};

const between: Operator = {
  description: 'Lies within the range, both ends included.',
  families: ['ordered'],
  operand: rangeOf,
  test({ from, to }: { from?: unknown; to?: unknown }, { column }) {
    const lower = from === undefined ? [] : [bound(column, 'gte', from)];
    const upper = to === undefined ? [] : [bound(column, 'lte', to)];
    return lower.length + upper.length > 0 ? and([...lower, ...upper]) : hasValue(column);
  },
};

const contains = textOperator('Contains the text, taken literally.', (text) => ['', text, '']);
const startsWith = textOperator('Starts with the text, taken literally.', (text) => [text, '']);
const endsWith = textOperator('Ends with the text, taken literally.', (text) => ['', text]);
const like: Operator = {
  ...textOperator('Matches the pattern, in which `*` stands for any text.', (text) => text.split(/\*+/)),
  optIn: true,
};

export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    eq,
    neq: opposite(eq, 'Does not equal the value.'),
    in: oneOf,
    notIn: opposite(oneOf, 'Equals none of the values.'),
    lt: boundOperator('lt', 'Is less than the value.', 'Is before the instant, or before the period starts.'),
    lte: boundOperator(
      'lte',
      'Is at most the value.',
      'Is no later than the instant, or than the end of the period.',
    ),
    gt: boundOperator('gt', 'Is greater than the value.', 'Is after the instant, or after the period ends.'),
    gte: boundOperator(
      'gte',
      'Is at least the value.',
      'Is no earlier than the instant, or than the start of the period.',
    ),
    between,
    notBetween: opposite(between, 'Lies outside the range.'),
    contains,
    notContains: opposite(contains, 'Does not contain the text.'),
    startsWith,
    notStartsWith: opposite(startsWith, 'Does not start with the text.'),
    endsWith,
    notEndsWith: opposite(endsWith, 'Does not end with the text.'),
    like,
    notLike: opposite(like, 'Does not match the pattern.'),
    has: {
      description: 'The list holds the value.',
      families: ['list'],
      operand: (type) => listMember(keepingPadding(type)),
      test: (value, { column }) => holds(column, 'every', [value]),
    },
    hasSome: listOperator('some', 'The list holds at least one of the values.'),
    hasEvery: listOperator('every', 'The list holds all of the values.'),
    isEmpty: {
      description: 'The list is empty (true) or not (false).',
      families: ['list'],
      operand: () => boolean,
      negates: (wanted) => wanted === true,
      test: (_, { column }) => not(isEmpty(column)),
    },
    isNull: {
      description: 'There is no value (true), or there is one (false).',
      families: ['text', 'ordered', 'discrete', 'boolean'],
      operand: () => boolean,
      negates: (wanted) => wanted === true,
      test: (_, { column }) => hasValue(column),
    },
  }),
);

export function familyOf({ type, native, isList }: Column): OperatorFamily {
  if (isList) return 'list';
  if (type === 'Boolean') return 'boolean';
  if (type === 'Enum' || type === 'Bytes' || (type === 'String' && native)) return 'discrete';
  return type === 'String' ? 'text' : 'ordered';
}
