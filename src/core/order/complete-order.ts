import type { Dialect } from '../model/dialects.js';
import type { Column, Model } from '../model/model.js';
import { hasMicroseconds, isColumnTerm, type OrderTerm, pathOf } from './order-term.js';

interface OrderTarget {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly withNativeType: (column: Column) => Column;
}

/** Makes an order total and explicit: NULLs placed, repeats dropped, and a unique key at its end. */
export function completeOrder(
  given: readonly OrderTerm[],
  { model, dialect, withNativeType }: OrderTarget,
): OrderTerm[] {
  const descending = given.at(-1)?.descending ?? false;
  const tieBreakers = model.key.map(
    (column): OrderTerm => ({ relations: [], key: { kind: 'column', column }, descending, nulls: undefined }),
  );
  const terms: OrderTerm[] = [];
  const paths: string[] = [];
  for (const term of given.concat(tieBreakers)) {
    const path = pathOf(term);
    if (paths.includes(path)) continue;
    paths.push(path);
    const key = isColumnTerm(term) ? { ...term.key, column: withNativeType(term.key.column) } : term.key;
    terms.push({
      relations: term.relations,
      key,
      descending: term.descending,
      nulls: placeNulls(term, dialect),
    });
    if (isUnique(model, paths) && !terms.some(hasMicroseconds)) break;
  }
  return terms;
}

function isUnique(model: Model, paths: readonly string[]): boolean {
  return model.uniqueKeys.some((key) => key.every(({ name, nullable }) => !nullable && paths.includes(name)));
}

export function nativeNulls(descending: boolean, dialect: Dialect): 'first' | 'last' {
  return descending === dialect.nullIsLargest ? 'first' : 'last';
}

function placeNulls(term: OrderTerm, dialect: Dialect): OrderTerm['nulls'] {
  if (!isColumnTerm(term)) return undefined;
  if (term.key.column.nullable) return term.nulls ?? 'last';
  // Prisma refuses `nulls` on a required column, even where a missing relation makes it NULL.
  return term.relations.some((relation) => relation.optional)
    ? nativeNulls(term.descending, dialect)
    : undefined;
}
