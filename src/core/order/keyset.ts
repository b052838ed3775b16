import { ALWAYS, type Condition, NEVER } from '../condition/condition.js';
import { nextMillisecond, sameValue } from '../condition/keys.js';
import { and, not, or } from '../condition/logic.js';
import { compare, hasValue, isIn } from '../condition/tests.js';
import { through } from '../condition/value.js';
import type { Dialect } from '../model/dialects.js';
import { type Column, enumValuesOf, storedValueOf } from '../model/model.js';
import { reverse, type Term } from './order-term.js';

/** A run of consecutive rows that one index seek can read. */
export interface Segment {
  readonly where: Condition;
  readonly order: readonly Term[];
}

/** A row's place in an order. */
export interface Keyset {
  readonly values: readonly unknown[];
  /** Whether the row shared its first value with a neighbour, and so perhaps with very many rows. */
  readonly tied: boolean;
}

/** All rows, in order. NULLs get a segment of their own, since placing them costs the index. */
export function segmentsFromStart(order: readonly Term[], dialect: Dialect): Segment[] {
  const [first, ...rest] = order;
  if (!first?.nulls) return [{ where: ALWAYS, order }];
  const segments = [valueSegment(isPresent(first), first, rest), nullSegment(first, rest, dialect)];
  return first.nulls === 'first' ? segments.reverse() : segments;
}

/** The rows after a keyset, in order: first those that tie with it on the most terms. */
export function segmentsAfter(order: readonly Term[], keyset: Keyset, dialect: Dialect): Segment[] {
  const [term, ...rest] = order;
  if (!term) return [];
  const [value, ...laterValues] = keyset.values;
  const onwardInTie = segmentsAfter(rest, { values: laterValues, tied: true }, dialect);
  if (value === null) {
    const decoy = dialect.seeksBy === 'ranges' ? emptyRange(rest, laterValues, dialect) : NEVER;
    const nulls = onwardInTie.map(({ where, order }) =>
      valueSegment(or([and([sameAs(term, null), where]), decoy]), term, order),
    );
    return term.nulls === 'first' ? [...nulls, valueSegment(isPresent(term), term, rest)] : nulls;
  }

  const ties = onwardInTie.map(({ where, order }) => ({ where: and([sameAs(term, value), where]), order }));
  const nulls = term.nulls === 'last' ? [nullSegment(term, rest, dialect)] : [];
  const later = past(term, value, false, dialect);
  const seeksTiesApart = ties.length === 0 || (keyset.tied && dialect.seeksBy === 'equality');
  if (seeksTiesApart) return [...ties, valueSegment(later, term, rest), ...nulls];
  // One query is cheaper than two. The redundant bound is what the index seeks to.
  const onward = and([past(term, value, true, dialect), or([later, ...ties.map((tie) => tie.where)])]);
  return [valueSegment(onward, term, rest), ...nulls];
}

/** The rows whose value for `term` is this one, as far as Prisma can tell values apart. */
export function sameAs(term: Term, value: unknown): Condition {
  if (value === null) return not(isPresent(term));
  return through(term.steps, sameValue(term.column, value));
}

function valueSegment(where: Condition, term: Term, rest: readonly Term[]): Segment {
  return { where, order: [{ ...term, nulls: undefined }, ...rest] };
}

function nullSegment(term: Term, rest: readonly Term[], dialect: Dialect): Segment {
  const where = not(isPresent(term));
  // PostgreSQL follows the index only if the order names the NULL column, and MySQL only if it does not.
  return dialect.seeksBy === 'equality' ? valueSegment(where, term, rest) : { where, order: rest };
}

/** Matches no row. As a branch of an OR, it keeps `IS NULL` from being planned as an equality. */
function emptyRange(order: readonly Term[], values: readonly unknown[], dialect: Dialect): Condition {
  const [term, value] = [order.at(-1), values.at(-1)];
  if (!term || value === null) return NEVER;
  return and([past(term, value, false, dialect), past(reverse(term), value, false, dialect)]);
}

function isPresent(term: Term): Condition {
  return through(term.steps, hasValue(term.column));
}

function past(term: Term, value: unknown, orSame: boolean, dialect: Dialect): Condition {
  const { column } = term;
  const ranking = rankingOf(column, dialect);
  const test = ranking
    ? pastInRanking(column, term.descending ? ranking.toReversed() : ranking, value, orSame)
    : pastByComparison(column, term.descending, value, orSame);
  return through(term.steps, test);
}

/** The ascending values of a type for which Prisma has no `gt`. */
export function rankingOf(column: Column, dialect: Dialect): readonly unknown[] | undefined {
  if (column.type === 'Boolean') return [false, true];
  if (column.type !== 'Enum') return undefined;
  const stored = (value: string): string => String(storedValueOf(column, value));
  const values = enumValuesOf(column);
  return dialect.ordersEnumsByName ? values.toSorted((a, b) => (stored(a) < stored(b) ? -1 : 1)) : values;
}

function pastInRanking(
  column: Column,
  ranking: readonly unknown[],
  value: unknown,
  orSame: boolean,
): Condition {
  const later = ranking.slice(ranking.indexOf(value) + (orSame ? 0 : 1));
  if (column.type !== 'Boolean') return isIn(column, later);
  return or(later.map((flag) => compare(column, 'equals', flag)));
}

function pastByComparison(column: Column, descending: boolean, value: unknown, orSame: boolean): Condition {
  if (!descending && orSame) return compare(column, 'gte', value);
  if (descending && !orSame) return compare(column, 'lt', value);
  const test = compare(column, descending ? 'lte' : 'gt', value);
  if (!(value instanceof Date) || column.native === 'time' || column.native === 'date') return test;
  if (descending) return column.native ? compare(column, 'lt', nextMillisecond(value)) : test;
  // The column may hold microseconds that Prisma cut off. `gt` alone would then find the row itself, forever.
  return and([test, compare(column, 'gte', nextMillisecond(value))]);
}

export function union(segments: readonly Segment[]): Condition {
  return or(segments.map((segment) => segment.where));
}
