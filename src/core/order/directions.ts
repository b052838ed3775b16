import type { OrderTerm } from './order-term.js';

const DIRECTIONS = {
  ASC: { descending: false, nulls: undefined, description: 'Ascending, with NULLs last.' },
  DESC: { descending: true, nulls: undefined, description: 'Descending, with NULLs last.' },
  ASC_NULLS_FIRST: { descending: false, nulls: 'first', description: 'Ascending, with NULLs first.' },
  ASC_NULLS_LAST: { descending: false, nulls: 'last', description: 'Ascending, with NULLs last.' },
  DESC_NULLS_FIRST: { descending: true, nulls: 'first', description: 'Descending, with NULLs first.' },
  DESC_NULLS_LAST: { descending: true, nulls: 'last', description: 'Descending, with NULLs last.' },
} satisfies Record<string, Direction>;

/**
 * The direction of a sort term. Plain `ASC` and `DESC` put NULLs last.
 *
 * @example
 * ```ts
 * const direction: SortDirection = 'DESC_NULLS_FIRST';
 * ```
 */
export type SortDirection = keyof typeof DIRECTIONS;

export interface Direction extends Pick<OrderTerm, 'descending' | 'nulls'> {
  readonly description: string;
}

export const SORT_DIRECTIONS: ReadonlyMap<string, Direction> = new Map(Object.entries(DIRECTIONS));

export function isSortDirection(value: unknown): value is SortDirection {
  return typeof value === 'string' && SORT_DIRECTIONS.has(value);
}

/** Turns a term that was declared for `ASC` in the caller's direction. */
export function turn<T extends OrderTerm>(term: T, direction: Direction): T {
  return {
    ...term,
    descending: term.descending !== direction.descending,
    nulls: direction.nulls ?? term.nulls,
  };
}
