import { extended } from '../../support/records.js';
import type { Column, Model, Target } from '../model/model.js';
import { hasMicroseconds, identityOfTerm, nativeNulls, type OrderTerm } from './order-term.js';

interface OrderTarget extends Target {
  readonly usesSql: boolean;
  readonly withNativeType: (column: Column) => Column;
}

/** Makes an order total and explicit: NULLs placed, repeats dropped, and a unique key at its end. */
export function completeOrder<T extends OrderTerm>(
  given: readonly T[],
  target: OrderTarget,
): (T | OrderTerm)[] {
  const { model, withNativeType } = target;
  const descending = given.at(-1)?.descending ?? false;
  const tieBreakers = model.key.map(
    (column): OrderTerm => ({ relations: [], column, descending, nulls: undefined }),
  );
  const terms: (T | OrderTerm)[] = [];
  const paths: string[] = [];
  for (const term of [...given, ...tieBreakers]) {
    const path = identityOfTerm(term);
    if (paths.includes(path)) continue;
    paths.push(path);
    const nulls = placeNulls(term, target);
    const mayBeHidden = !nulls && !term.counts && term.relations.length > 0;
    const nullsIfHidden = mayBeHidden ? (term.nulls ?? 'last') : undefined;
    // Such rows are rare, so they stay where the database puts them unless the caller says otherwise.
    const dangles = mayBeHidden && term.relations.some((relation) => relation.mayDangle);
    const placed = dangles ? (term.nulls ?? nativeNulls(term.descending, target.dialect)) : nulls;
    terms.push(extended(term, { column: withNativeType(term.column), nulls: placed, nullsIfHidden }));
    if (isUnique(model, paths) && !terms.some(hasMicroseconds)) break;
  }
  return terms;
}

function isUnique(model: Model, paths: readonly string[]): boolean {
  return model.uniqueKeys.some((key) => key.every(({ name, nullable }) => !nullable && paths.includes(name)));
}

function placeNulls(term: OrderTerm, { dialect, usesSql }: OrderTarget): OrderTerm['nulls'] {
  if (term.counts || term.column.derivation?.kind === 'relevance') return undefined;
  if (term.column.nullable) return term.nulls ?? 'last';
  if (!term.isScoped && !term.relations.some((relation) => relation.optional)) return undefined;
  // Moving them takes Prisma several queries, so without SQL it is done only for a caller who asks.
  return term.nulls ?? (usesSql ? 'last' : nativeNulls(term.descending, dialect));
}
