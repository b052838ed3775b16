import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Interpreter, Node } from '../../../core/condition/condition.js';
import { interpret } from '../../../core/condition/condition.js';
import { variantsOf } from '../../../core/condition/folding.js';
import type { Value } from '../../../core/condition/value.js';
import { groupBy } from '../../../support/lists.js';
import { allTrue, anyTrue, listed } from '../fragments.js';
import { NotInSql } from '../not-in-sql.js';
import { COMPARISON_SIGNS, holdsAll, isAnyNull, writeAppFilter } from './app-filters.js';
import type { Row, Standing, WriteCondition } from './statement.js';
import { passesWithNoRows, soleAggregate, writeHaving, writeRelated } from './subqueries.js';
import { bindTo, jsonPlace, writeAppSql, writeValue } from './values.js';

interface State extends Standing {
  readonly row: Row;
}

/**
 * Negation is pushed down to the leaves, where `IS NOT TRUE` makes it exact. SQL's "unknown" then always
 * counts as false.
 */
export const writeCondition: WriteCondition = (condition, row, position) => {
  const aggregate = soleAggregate(condition);
  if (aggregate && !row.aggregates.has(aggregate)) return writeHaving(condition, aggregate, row, position);
  const { negated, isRequired } = position;
  const test = interpret(WRITERS, condition, { row, negated, isRequired });

  // Saying that the row must have a group lets the planner start from the groups.
  const groupKey = aggregate && isRequired && row.groupKeys.get(aggregate);
  return groupKey && passesWithNoRows(condition, aggregate, row) === negated
    ? sql`(${groupKey} IS NOT NULL AND ${test})`
    : test;
};

const WRITERS: Interpreter<State, Sql> = {
  and: (node, state) => group(node, !state.negated, state),
  or: (node, state) => group(node, state.negated, state),
  not: ({ part }, state) => state.row.passes(part, { ...state, negated: !state.negated }),
  related: (node, state) => writeRelated(node, state.row, state),
  paired: ({ holds, fails }, state) =>
    state.row.passes(state.negated ? fails : holds, { ...state, negated: false }),

  null({ column }, state) {
    const { row, negated } = state;
    if (column.jsonPath) return leaf(isAnyNull(jsonPlace(column, row), row.syntax), state);
    return sql`${writeValue(column, row)} ${negated ? sql`IS NOT NULL` : sql`IS NULL`}`;
  },
  compare: ({ column, comparison, value }, state) =>
    leaf(
      sql`${writeValue(column, state.row)} ${COMPARISON_SIGNS[comparison]} ${bindTo(column, value, state.row.syntax)}`,
      state,
      column,
    ),
  in: ({ column, values }, state) =>
    leaf(
      sql`${writeValue(column, state.row)} IN (${listed(values.map((value) => bindTo(column, value, state.row.syntax)))})`,
      state,
      column,
    ),
  pattern({ column, pieces, caseSensitive, folds }, state) {
    const { syntax } = state.row;
    const text = writeValue(column, state.row);
    const test = folds
      ? syntax.matchClasses(
          text,
          pieces.map((piece) => variantsOf(piece, folds)),
        )
      : syntax.like(text, pieces, caseSensitive, column);
    return leaf(test, state, column);
  },
  has({ column, quantifier, values }, state) {
    const { row } = state;
    if (!column.jsonPath)
      return leaf(
        sql`${row.column(column)} ${quantifier === 'some' ? sql`&&` : sql`@>`} ${bindTo(column, values, row.syntax)}`,
        state,
      );
    const wanted = quantifier === 'some' ? values.map((value) => [value]) : [values];
    return leaf(
      anyTrue(wanted.map((members) => holdsAll(jsonPlace(column, row), members, row.syntax))),
      state,
    );
  },
  empty({ column }, state) {
    const { row } = state;
    if (!column.jsonPath) return leaf(sql`COALESCE(cardinality(${row.column(column)}), 0) = 0`, state);
    const place = jsonPlace(column, row);
    return leaf(anyTrue([isAnyNull(place, row.syntax), row.syntax.json.isEmptyArray(place)]), state);
  },
  bits({ column, quantifier, mask }, state) {
    const [value, bits] = [state.row.column(column), BigInt.asIntN(64, mask)];
    const wide = state.row.syntax.toBits;
    return leaf(
      quantifier === 'every' ? sql`(~${wide(value)} & ${bits}) = 0` : sql`(${wide(value)} & ${bits}) <> 0`,
      state,
    );
  },
  fullText({ columns, query, index }, state) {
    const { row } = state;
    if (!row.syntax.fullText) throw new NotInSql('a full-text search');
    const vector = index?.vector === undefined ? undefined : row.column({ name: index.vector });
    return leaf(row.syntax.fullText.matches(row.columns(columns), query, index?.language, vector), state);
  },
  sql: (node, state) => leaf(writeAppSql(node.sql, state.row), state),
  opaque({ where, unknownWhen }, { row, negated }) {
    const test = writeAppFilter(where, row);
    // As through Prisma, so that a scope's `NOT` lets no more rows through here than there.
    return negated
      ? anyTrue([row.passes(unknownWhen, { negated: false, isRequired: false }), sql`NOT (${test})`])
      : test;
  },
};

function group({ kind, parts }: Node<'and'> | Node<'or'>, needsAll: boolean, state: State): Sql {
  // Tests on one aggregate share one pass over its rows.
  const shared = Array.from(groupBy(parts, (part) => [soleAggregate(part) ?? part]).values(), (same) =>
    same.length > 1 && same.length < parts.length ? [{ kind, parts: same }] : same,
  );
  const position = { negated: state.negated, isRequired: state.isRequired && needsAll };
  const written = shared.flat().map((part) => state.row.passes(part, position));
  return needsAll ? allTrue(written) : anyTrue(written);
}

/** A plain `NOT` is exact for a test on a column that has no NULLs, and the planner sees through it. */
function leaf(test: Sql, { negated }: State, column?: Value): Sql {
  if (!negated) return test;
  return column && !column.nullable ? sql`NOT (${test})` : sql`(${test}) IS NOT TRUE`;
}
