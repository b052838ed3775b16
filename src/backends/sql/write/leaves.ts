import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Node } from '../../../core/condition/condition.js';
import { variantsOf } from '../../../core/condition/folding.js';
import type { Value } from '../../../core/condition/value.js';
import { anyTrue, listed } from '../fragments.js';
import { NotInSql } from '../not-in-sql.js';
import type { Leaf } from '../plan/plan.js';
import { COMPARISON_SIGNS, holdsAll, isAnyNull, writeAppFilter } from './app-filters.js';
import { writeOperand } from './case-folding.js';
import type { Row } from './statement.js';
import { bindTo, jsonPlace, writeAppSql, writeValue } from './values.js';

interface State {
  readonly row: Row;
  readonly negated: boolean;
}

type Writers = { [K in Leaf['kind']]: (node: Node<K>, state: State) => Sql };

/** `IS NOT TRUE` makes a negation exact. SQL's "unknown" then always counts as false. */
export function writeLeaf<K extends Leaf['kind']>(node: Node<K> & { readonly kind: K }, state: State): Sql {
  const kind: K = node.kind;
  return WRITERS[kind](node, state);
}

const WRITERS: Writers = {
  null({ column }, state) {
    const { row, negated } = state;
    if (column.jsonPath) return leaf(isAnyNull(jsonPlace(column, row), row.syntax), state);
    return sql`${writeValue(column, row)} ${negated ? sql`IS NOT NULL` : sql`IS NULL`}`;
  },
  compare: ({ column, comparison, value }, state) =>
    leaf(
      sql`${writeValue(column, state.row)} ${COMPARISON_SIGNS[comparison]} ${writeOperand(column, value, state.row)}`,
      state,
      column,
    ),
  in({ column, values }, state) {
    const { row } = state;
    const own = writeValue(column, row);
    const operands = values.map((value) => writeOperand(column, value, row));
    const isMissed = column.native === 'time' && !row.statement.target.dialect.findsTimesInLists;
    const test = isMissed
      ? anyTrue(operands.map((operand) => sql`${own} = ${operand}`))
      : sql`${own} IN (${listed(operands)})`;
    return leaf(test, state, column);
  },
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
  sql: (node, state) => leaf(writeAppSql(node, state.row), state),
  opaque({ where }, { row, negated }) {
    const test = writeAppFilter(where, row);
    return negated ? sql`NOT (${test})` : test;
  },
};

/** A plain `NOT` is exact for a test on a column that has no NULLs, and the planner sees through it. */
function leaf(test: Sql, { negated }: State, column?: Value): Sql {
  if (!negated) return test;
  return column && !column.nullable ? sql`NOT (${test})` : sql`(${test}) IS NOT TRUE`;
}
