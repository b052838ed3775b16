import type { Sql } from '@prisma/client-runtime-utils';
import { referencesIn } from '../../core/condition/app-sql.js';
import type { Computed } from '../../core/condition/value.js';
import type { Column, Model } from '../../core/model/model.js';
import type { UnknownRecord } from '../../support/records.js';
import { placeOf } from './plan/place.js';
import type { Sought } from './plan/plan.js';
import type { Statement } from './write/statement.js';
import { Block } from './write/statement.js';
import { writeAppSql } from './write/values.js';

/** The types whose cast may part an expression from its index. */
const INDEXED_TYPES: readonly Column['type'][] = ['String', 'Int', 'BigInt', 'Boolean'];
const MAX_ANSWERS = 500;

/** By an expression's text. The answer is a fact about the schema, so it is kept for every request. */
const answers = new WeakMap<Model, Map<string, boolean>>();

/** Which of these computed values need no cast. The database is asked once about each expression. */
export async function findUncast(
  sought: readonly Sought[],
  start: () => Statement,
  ask: (statement: Statement, select: Sql) => Promise<readonly UnknownRecord[]>,
): Promise<ReadonlySet<Computed>> {
  const uncast = new Set<Computed>();
  for (const { model, column, computed } of sought) {
    const statement = start();
    const { needsNoCast } = statement.target.syntax;
    const isOfColumns = referencesIn(computed).every(
      (held) => held.steps.length === 0 && !held.column.derivation,
    );
    if (!needsNoCast || !INDEXED_TYPES.includes(column.type) || !isOfColumns) continue;

    const row = new Block(statement).row(placeOf(model, {}));
    const { source, alias } = row;
    const expression = writeAppSql(computed, row, column);
    const known = answers.get(model) ?? new Map<string, boolean>();
    answers.set(model, known);
    const key = `${column.type} ${source.sql} ${expression.sql}`;
    const question = {
      column,
      table: model.table,
      expression,
      source,
      alias,
      ask: (select: Sql) => ask(statement, select),
    };
    const answer = known.get(key) ?? (await needsNoCast(question));
    if (known.size >= MAX_ANSWERS) known.clear();
    known.set(key, answer);
    if (answer) uncast.add(computed);
  }
  return uncast;
}
