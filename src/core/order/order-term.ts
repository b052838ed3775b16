import type { UnknownRecord } from '../../support/records.js';
import type { Column, Relation } from '../model/model.js';

export type SortKey =
  | { readonly kind: 'column'; readonly column: Column }
  | { readonly kind: 'count'; readonly relation: Relation }
  /** Prisma's `_relevance`, without its direction. */
  | { readonly kind: 'relevance'; readonly query: UnknownRecord };

export interface OrderTerm {
  /** The to-one relations that lead to the key. */
  readonly relations: readonly Relation[];
  readonly key: SortKey;
  readonly descending: boolean;
  /** Undefined where there are no NULLs to place. */
  readonly nulls: 'first' | 'last' | undefined;
}

export interface ColumnTerm extends OrderTerm {
  readonly key: Extract<SortKey, { kind: 'column' }>;
}

export function isColumnTerm(term: OrderTerm): term is ColumnTerm {
  return term.key.kind === 'column';
}

export function hasMicroseconds(term: OrderTerm): boolean {
  return isColumnTerm(term) && term.key.column.native === 'timestamp(6)';
}

export function reverse<Term extends OrderTerm>(term: Term): Term {
  const nulls = term.nulls && (term.nulls === 'first' ? 'last' : 'first');
  return { ...term, descending: !term.descending, nulls };
}

/** `author.name`, `comments._count` or `_relevance`. */
export function pathOf({ relations, key }: OrderTerm): string {
  let path = '';
  for (const relation of relations) path += `${relation.name}.`;
  if (key.kind === 'column') return path + key.column.name;
  return key.kind === 'count' ? `${path}${key.relation.name}._count` : `${path}_relevance`;
}
