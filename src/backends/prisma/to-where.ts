import { Decimal } from '@prisma/client/runtime/index-browser';
import {
  ALWAYS,
  type Condition,
  type Interpreter,
  interpret,
  NEVER,
  type Node,
} from '../../core/condition/condition.js';
import { MAX_JOINED_STEPS } from '../../core/condition/inspect.js';
import { not, or, related } from '../../core/condition/logic.js';
import { compare, has, isNull } from '../../core/condition/tests.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Limits } from '../../core/model/limits.js';
import type { Column, Model } from '../../core/model/model.js';
import { keyed, type UnknownRecord as Where } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';
import { nodeBeyondD1 } from '../d1-limits.js';
import { needsSql, nodeBeyondPrisma } from './beyond-prisma.js';
import { isJson, nullFilter, onColumn, patternFilter } from './column-filters.js';
import { fitToDatabase, type QuerySize } from './fit-to-database.js';

export interface WhereTarget {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly limits: Limits;
}

interface State {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly size: QuerySize;
  readonly negated: boolean;
  /** Whether it stands under an `OR`, where no database joins it. */
  readonly isOptional: boolean;
}

const OPPOSITES = { equals: 'not', lt: 'gte', lte: 'gt', gt: 'lte', gte: 'lt' };
/** Prisma binds the path and a type name, up to three times each, for a test on Json. */
const PARAMETERS_PER_JSON_KEY = 6;

/**
 * Negation is pushed down to the leaves. SQL's "unknown" then always counts as false, so only a
 * negated test on a nullable column needs a NULL guard, and every other test keeps its index.
 */
export function toWhere(condition: Condition, target: WhereTarget): Where {
  const size = { nodes: 0, parameters: 0, joins: 0, subqueries: 0, joinable: 0, searches: 0 };
  const where = emit(condition, {
    model: target.model,
    dialect: target.dialect,
    size,
    negated: false,
    isOptional: false,
  });
  return fitToDatabase(where, size, target);
}

function emit(condition: Condition, state: State): Where {
  const beyond = nodeBeyondPrisma(condition);
  if (beyond) throw needsSql('filter', beyond);
  const unsent = state.dialect.isD1 && nodeBeyondD1(condition);
  if (unsent) throw refusal('UNSUPPORTED', ['filter'], `Prisma cannot send ${unsent} to D1.`);
  state.size.nodes++;
  return interpret(EMITTERS, condition, state);
}

const EMITTERS: Interpreter<State, Where> = {
  and: ({ parts }, state) => group(state.negated ? 'OR' : 'AND', parts, state),
  or: ({ parts }, state) => group(state.negated ? 'AND' : 'OR', parts, state),
  not: ({ part }, state) => emit(part, { ...state, negated: !state.negated }),
  related: emitRelated,
  paired: ({ holds, fails }, state) => emit(state.negated ? fails : holds, { ...state, negated: false }),

  null({ column }, state) {
    if (isJson(column)) countValues(column, 1, state);
    const where = nullFilter(column, state.dialect);
    return state.negated ? { NOT: where } : where;
  },

  compare({ column, comparison, value }, state) {
    countValues(column, 1, state);
    const [operand] = unrounded([value], column);
    const test = (operator: string): Where => onColumn(column, keyed(operator, operand), state.dialect);
    if (!state.negated || column.jsonPath || column.isList) return guarded(column, test(comparison), state);
    return orNull(column, test(OPPOSITES[comparison]), state);
  },

  in({ column, values }, state) {
    const isLossy = column.type === 'Decimal' && state.dialect.decimals === 'lossy-in';
    const isMissed = column.native === 'time' && !state.dialect.findsTimesInLists;
    // Prisma has no `in` for a Boolean, which can be a key.
    if (isJson(column) || column.type === 'Boolean' || isLossy || isMissed) {
      return emit(or(values.map((value) => compare(column, 'equals', value))), state);
    }
    countValues(column, values.length, state);
    const listed = unrounded(values, column);
    return state.negated
      ? orNull(column, { [column.name]: { notIn: listed } }, state)
      : { [column.name]: { in: listed } };
  },

  pattern(node, state) {
    countValues(node.column, 2, state);
    return guarded(node.column, patternFilter(node, state.dialect), state);
  },

  has({ column, quantifier, values }, state) {
    if (column.jsonPath && quantifier === 'some') {
      return emit(or(values.map((value) => has(column, 'every', [value]))), state);
    }
    if (column.type === 'DateTime' && !column.jsonPath) {
      // Only `has` tells the driver the column's type, without which a time of day is sent with a date.
      countValues(column, values.length, state);
      const tests = values.map((value) => keyed(column.name, { has: value }));
      return guarded(column, keyed(quantifier === 'some' ? 'OR' : 'AND', tests), state);
    }
    countValues(column, 1, state);
    const filter = column.jsonPath ? 'array_contains' : quantifier === 'some' ? 'hasSome' : 'hasEvery';
    return guarded(column, onColumn(column, { [filter]: values }, state.dialect), state);
  },

  empty({ column }, state) {
    countValues(column, 1, state);
    const empty = onColumn(column, { equals: [] }, state.dialect);
    const emptyOrMissing = { OR: [nullFilter(column, state.dialect), empty] };
    return state.negated ? { NOT: emptyOrMissing } : emptyOrMissing;
  },

  fullText({ columns, query }, { size, negated }) {
    // Prisma merges neighbouring searches for the same text into one match over all their columns.
    // That joins these columns, and the padding keeps those of any other search out.
    size.parameters++;
    const search = query + ' '.repeat(++size.searches);
    const where = { OR: columns.map(({ name }) => keyed(name, { search })) };
    return negated ? { NOT: where } : where;
  },

  bits: ({ listed }, state) => emit(listed?.() ?? unreachable(), state),
  sql: unreachable,
  opaque({ where, unknownWhen }, state) {
    state.size.parameters += PARAMETERS_PER_JSON_KEY;
    if (!state.negated) return where;
    if (unknownWhen === NEVER) return { NOT: where };
    return { OR: [emit(unknownWhen, { ...state, negated: false }), { NOT: where }] };
  },
};

/** Prisma keeps 16 digits of a Float past 64 bits, but all those of a Decimal. It takes no mixed list. */
function unrounded(values: readonly unknown[], { type, jsonPath }: Column): readonly unknown[] {
  if (type !== 'Float' || jsonPath || !values.every(Number.isFinite)) return values;
  const isHuge = (value: unknown): boolean => Math.abs(Number(value)) >= 2 ** 63;
  return values.some(isHuge) ? values.map((value) => new Decimal(Number(value))) : values;
}

function unreachable(): never {
  throw new Error('A condition that is beyond Prisma was written for it.');
}

function group(operator: 'AND' | 'OR', parts: readonly Condition[], state: State): Where {
  if (parts.length > 0)
    return keyed(
      operator,
      parts.map((part) => emit(part, operator === 'OR' ? { ...state, isOptional: true } : state)),
    );
  if (operator === 'AND' && state.size.nodes === 1) return {};
  return constant(operator, state.model);
}

/** An empty group: true for `AND`, and false for `OR`. */
function constant(operator: 'AND' | 'OR', model: Model): Where {
  // Prisma ignores `OR: []` once an app nests it in a `where` of its own, but honours `in: []` anywhere.
  // `OR: [{}]` needs the same care, so constants that a paired condition hides are spelled out too.
  const column = [...model.key, ...model.columns.values()].find(
    ({ type, isList }) => type !== 'Boolean' && type !== 'Json' && !isList,
  );
  return column ? { [column.name]: { [operator === 'AND' ? 'notIn' : 'in']: [] } } : { [operator]: [] };
}

function emitRelated({ relation, where }: Node<'related'>, state: State): Where {
  const inner = (negated: boolean, isOptional = state.isOptional): Where =>
    where === ALWAYS ? {} : emit(where, { ...state, model: relation.target, negated, isOptional });

  if (relation.many) {
    const { size, dialect, negated, isOptional } = state;
    size.subqueries++;
    const isOneTooMany = !isOptional && !dialect.searchesForEachRow && ++size.joinable > MAX_JOINED_STEPS;
    const test = keyed(
      relation.name,
      negated ? { none: inner(false, false) } : { some: inner(false, false) },
    );
    // An alternative that never holds keeps the database from planning it as one more join.
    return isOneTooMany ? { OR: [test, group('OR', [], state)] } : test;
  }

  if (where !== ALWAYS || relation.foreignKey.length === 0 || relation.mayDangle) state.size.joins++;
  if (where === ALWAYS && relation.mayDangle) {
    // Prisma would only look at the foreign key, unless the related row has a test to pass.
    const exists = keyed(relation.name, { is: constant('AND', relation.target) });
    return state.negated ? { NOT: exists } : exists;
  }
  if (where === ALWAYS) return { [relation.name]: state.negated ? { is: null } : { isNot: null } };
  const joined = keyed(relation.name, { is: inner(state.negated) });
  if (!state.negated || !(relation.optional || relation.mayDangle)) return joined;
  return { OR: [emit(not(related(relation, ALWAYS)), { ...state, negated: false }), joined] };
}

function guarded(column: Column, test: Where, state: State): Where {
  return state.negated ? orNull(column, { NOT: test }, state) : test;
}

function orNull(column: Column, where: Where, state: State): Where {
  return column.nullable ? { OR: [emit(isNull(column), { ...state, negated: false }), where] } : where;
}

function countValues(column: Column, count: number, { size }: State): void {
  size.parameters += count * (column.jsonPath ? (column.jsonPath.length + 1) * PARAMETERS_PER_JSON_KEY : 1);
}
