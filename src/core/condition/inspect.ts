import type { Column, Relation } from '../model/model.js';
import { inverseOf, isIndexed } from '../model/model.js';
import { referencesIn } from './app-sql.js';
import type { Condition, Node } from './condition.js';
import type { Aggregate, Value } from './value.js';

/** Whether any node of a condition passes the test.  */
export function someNode(condition: Condition, test: (node: Condition) => boolean): boolean {
  if (test(condition)) return true;
  const inside = (part: Condition): boolean => someNode(part, test);
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.parts.some(inside);
    case 'not':
      return inside(condition.part);
    case 'paired':
      return inside(condition.holds) || inside(condition.fails);
    case 'related':
      return inside(condition.where);
    default:
      return false;
  }
}

/** What `pick` gives for the first node for which it gives anything. */
export function firstIn<T>(condition: Condition, pick: (node: Condition) => T | undefined): T | undefined {
  let found: T | undefined;
  someNode(condition, (node) => {
    found = pick(node);
    return found !== undefined;
  });
  return found;
}

/** The aggregate that a leaf tests, if it tests one. */
export function aggregateIn(node: Condition): Aggregate | undefined {
  const derivation = 'column' in node ? node.column.derivation : undefined;
  return derivation?.kind === 'aggregate' ? derivation : undefined;
}

/** Whether a node reads many rows for each row that it is asked about. */
export function readsMany(node: Condition): boolean {
  return (
    (node.kind === 'related' && node.relation.many) || aggregateIn(node) !== undefined || holdsAggregate(node)
  );
}

/** Whether a leaf tests an app's SQL with an aggregate in it. */
export function holdsAggregate(node: Condition): boolean {
  if (node.kind === 'sql') return referencesIn(node).some(({ column }) => readsAggregate(column));
  const derivation = 'column' in node ? node.column.derivation : undefined;
  const inner =
    derivation?.kind === 'aggregate' ? derivation.column : 'column' in node ? node.column : undefined;
  return inner !== undefined && readsAggregate(inner);
}

export function readsAggregate({ derivation }: Value): boolean {
  if (derivation?.kind === 'lowercase') return readsAggregate(derivation.of);
  if (derivation?.kind === 'computed')
    return referencesIn(derivation).some(({ column }) => readsAggregate(column));
  return derivation?.kind === 'aggregate';
}

/** Whether a to-many step lies below this one, which several rows may share, and so would be taken again for each. */
export function meetsRowsAgain({ relation, where }: Node<'related'>): boolean {
  return inverseOf(relation).many && someNode(where, readsMany);
}

/** On SQLite, to-many steps beyond this many are cheaper as sets than as lookups for each row. */
export const MAX_LOOKUPS = 8;

/** The servers try every order of the to-many steps that they may join. With ten, MariaDB plans for 15 seconds. */
export const MAX_JOINED_STEPS = 4;

export function hasTooManyLookups(condition: Condition): boolean {
  let lookups = 0;
  return someNode(
    condition,
    (node) => node.kind === 'related' && node.relation.many && ++lookups > MAX_LOOKUPS,
  );
}

/** Whether each row's related rows can be looked up, or must be searched for. */
export function hasLookup({ columns, target }: Relation): boolean {
  return !columns || isIndexed(target, columns.target);
}

/** Whether the rows that pass plainly have a value in the column. */
export function rulesOutNull(condition: Condition, column: Column): boolean {
  if (condition.kind === 'and') return condition.parts.some((part) => rulesOutNull(part, column));
  if (condition.kind === 'not')
    return condition.part.kind === 'null' && condition.part.column.name === column.name;
  return condition.kind !== 'null' && 'column' in condition && condition.column.name === column.name;
}

/** About how many parameters a condition takes. */
export function valuesIn(condition: Condition): number {
  let count = 0;
  someNode(condition, (node) => {
    count += node.kind === 'in' ? node.values.length : Number('column' in node);
    return false;
  });
  return count;
}
