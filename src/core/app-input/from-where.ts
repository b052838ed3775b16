import { blame } from '../../support/blame.js';
import { isList, isRecord, refuseUndefined, toArray, type UnknownRecord } from '../../support/records.js';
import { ALWAYS, type Condition } from '../condition/condition.js';
import { and, not, or, related } from '../condition/logic.js';
import { isNull } from '../condition/tests.js';
import type { Dialect } from '../model/dialects.js';
import { columnOf, type Model, type Relation } from '../model/model.js';
import { fromColumnFilter } from './from-column-filter.js';
import { allOf, anyOf, exact, flip, type Verdict } from './verdict.js';

const TESTS_WHEN_EMPTY = ['in', 'notIn', 'hasSome', 'hasEvery', 'some', 'every', 'none'];

/**
 * Reads an app's own Prisma `where` (a scope, a custom filter) into a condition for the rows that it
 * selects. That is what lets `not` be exact around it and lets it run in memory. `source` names it in errors.
 */
export function fromWhere(where: unknown, model: Model, dialect: Dialect, source: string): Condition {
  return blame(source, () => {
    refuseUndefined(where, 'where');
    return read(where, model, dialect).holds;
  });
}

function read(where: unknown, model: Model, dialect: Dialect): Verdict {
  if (!isRecord(where)) throw new Error(`Expected a Prisma \`where\` object for ${model.name}.`);
  return allOf(Object.keys(where).map((key) => readKey(key, where[key], model, dialect)));
}

function readKey(key: string, value: unknown, model: Model, dialect: Dialect): Verdict {
  if (key === 'AND' || key === 'OR' || key === 'NOT') {
    const given = toArray(value);
    const parts = given.map((part) => read(part, model, dialect));
    if (key === 'OR' && parts.some((part, index) => part.holds === ALWAYS && testsNothing(given[index]))) {
      throw new Error(
        'An `OR` holds an empty condition, which logic reads as every row and Prisma as none. Leave it out.',
      );
    }
    return key === 'OR' ? anyOf(parts) : allOf(key === 'NOT' ? parts.map(flip) : parts);
  }
  const relation = model.relations.get(key);
  if (!relation) {
    const column = columnOf(model, key);
    return blame(`${model.name}.${key}`, () => fromColumnFilter(value, column, { model, dialect }));
  }
  if (relation.many) return readToMany(value, relation, dialect);
  const isWrapped = isRecord(value) && ('is' in value || 'isNot' in value);
  const wrapped: UnknownRecord = isWrapped ? value : { is: value };
  return allOf(
    Object.entries(wrapped).map(([name, inner]) => {
      if (name !== 'is' && name !== 'isNot')
        throw new Error(`"${name}" cannot stand beside \`is\` or \`isNot\`.`);
      const verdict = readToOne(inner, relation, dialect);
      return name === 'is' ? verdict : flip(verdict);
    }),
  );
}

/** True for `{}`, `{ AND: [] }`, `{ views: {} }` and the like. */
function testsNothing(where: unknown): boolean {
  if (isList(where)) return where.every(testsNothing);
  if (!isRecord(where)) return false;
  return Object.entries(where).every(
    ([key, inner]) => key === 'mode' || (!TESTS_WHEN_EMPTY.includes(key) && testsNothing(inner)),
  );
}

function readToOne(where: unknown, relation: Relation, dialect: Dialect): Verdict {
  const missing = not(related(relation, ALWAYS));
  // Prisma asks only whether the key is NULL, and a scope must show no more rows than it would.
  if (where === null && relation.mayDangle && relation.columns)
    return exact(and(relation.columns.own.map(isNull)));
  if (where === null) return exact(missing);
  const inner = read(where, relation.target, dialect);
  return {
    holds: related(relation, inner.holds),
    fails: () => or([missing, related(relation, inner.fails())]),
  };
}

function readToMany(filter: unknown, relation: Relation, dialect: Dialect): Verdict {
  if (!isRecord(filter)) throw new Error(`"${relation.name}" takes \`some\`, \`every\` or \`none\`.`);
  const parts = Object.entries(filter).map(([quantifier, where]) => {
    const inner = read(where, relation.target, dialect);
    if (quantifier === 'some') return related(relation, inner.holds);
    if (quantifier === 'none') return not(related(relation, inner.holds));
    // Stricter than Prisma, which lets a related row pass `every` when its column is NULL.
    if (quantifier === 'every') return not(related(relation, not(inner.holds)));
    throw new Error(`"${relation.name}" takes \`some\`, \`every\` or \`none\`, not \`${quantifier}\`.`);
  });
  return exact(and(parts));
}
