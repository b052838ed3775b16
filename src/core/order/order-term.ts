import type { Condition } from '../condition/condition.js';
import { rulesOutNull } from '../condition/inspect.js';
import type { Value, ValueAtPath } from '../condition/value.js';
import type { Dialect } from '../model/dialects.js';
import type { Column, Relation } from '../model/model.js';

/** A term of an order, as far as it is known before any scope has run. */
export interface OrderTerm {
  /** The to-one relations that lead to the value. */
  readonly relations: readonly Relation[];
  readonly column: Value;
  readonly descending: boolean;
  /** Undefined where there are no NULLs to place. */
  readonly nulls: 'first' | 'last' | undefined;
  /** Set where the value is the count of the rows at the end of this path. It is 0 behind a missing row. */
  readonly counts?: readonly Relation[] | undefined;
  /** Whether a row that its refiner hides sorts as a missing one. */
  readonly isScoped?: boolean | undefined;
  /** Where it has no NULLs of its own: their place for a viewer from whom a row on the way is hidden after all. */
  readonly nullsIfHidden?: 'first' | 'last' | undefined;
  /** Tells it from a term that takes the same path under other refiners. */
  readonly variant?: string | undefined;
}

/** A term for one viewer. Its `steps` are its `relations`, each with the rows that the viewer may see. */
export interface Term extends OrderTerm, ValueAtPath {}

export function countTerm(relations: readonly Relation[], counts: readonly Relation[]): OrderTerm {
  const name = [...counts.map((relation) => relation.name), '_count'].join('.');
  const column: Column = { name, type: 'Int', nullable: false, isList: false };
  return { relations, column, counts, descending: false, nulls: undefined };
}

export function hasMicroseconds(term: OrderTerm): boolean {
  return term.column.native === 'timestamp(6)';
}

export function nativeNulls(descending: boolean, dialect: Dialect): 'first' | 'last' {
  return descending === dialect.nullIsLargest ? 'first' : 'last';
}

/** The term's `nulls`, unless placing them among these rows would change nothing, and so only cost the index. */
export function nullsToPlace(
  { steps, column, descending, nulls }: Term,
  rows: Condition,
  dialect: Dialect,
): Term['nulls'] {
  const isNeedless =
    nulls === nativeNulls(descending, dialect) || (steps.length === 0 && rulesOutNull(rows, column));
  return isNeedless ? undefined : nulls;
}

/** Prisma refuses `nulls` on a required column, even where a missing row makes it NULL. */
export function movesMissingRows({ column, nulls, descending }: OrderTerm, dialect: Dialect): boolean {
  return nulls !== undefined && !column.nullable && nulls !== nativeNulls(descending, dialect);
}

export function reverse<T extends OrderTerm>(term: T): T {
  const nulls = term.nulls && (term.nulls === 'first' ? 'last' : 'first');
  return { ...term, descending: !term.descending, nulls };
}

/** `author.name`, `comments._count` or `_relevance`. */
export function pathOf({ relations, column }: OrderTerm): string {
  let path = '';
  for (const relation of relations) path += `${relation.name}.`;
  return path + column.name;
}

/** Equal for two terms that read the same value. */
export function identityOfTerm(term: OrderTerm): string {
  return term.variant ? `${pathOf(term)} of ${term.variant}` : pathOf(term);
}
