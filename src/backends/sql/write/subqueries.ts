import { type Sql, sql } from '@prisma/client-runtime-utils';
import type { Condition, Node } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import { aggregateIn, hasLookup, MAX_LOOKUPS, readsMany, someNode } from '../../../core/condition/inspect.js';
import type { Aggregate } from '../../../core/condition/value.js';
import { firstOf } from '../../../support/lists.js';
import { toPredicate } from '../../memory/to-predicate.js';
import { allTrue, labelled, labelsOf, listed, pairwiseEqual, tuple } from '../fragments.js';
import { grouped } from './aggregates.js';
import { hasLink, ownColumns, reach } from './paths.js';
import type { Row, Standing } from './statement.js';
import { Block } from './statement.js';

/**
 * Whether some related row passes. A subquery that refers to its outer row is run for each of them, so
 * any that could then read the same rows many times is written as a set, which is read once.
 */
export function writeRelated(node: Node<'related'>, row: Row, { negated }: Standing): Sql {
  const { relation, where } = node;
  const { statement } = row;
  const { dialect } = statement.target;
  if (!relation.many && (where !== ALWAYS || relation.foreignKey.length === 0)) statement.joins++;
  const keys = row.columns(ownColumns(relation, row.model));

  const goesDeeper = dialect.hasShallowParser
    ? someNode(where, (inner) => inner.kind === 'related' || readsMany(inner))
    : someNode(where, readsMany);
  const isOneTooMany = relation.many && dialect.searchesForEachRow && ++statement.lookups > MAX_LOOKUPS;
  const isSet = goesDeeper || isOneTooMany || !hasLookup(relation) || (row.block.readsAll && relation.many);
  const block = new Block(statement, isSet);
  const { from, link, tests } = reach([node], block);
  if (!isSet) {
    const exists = sql`EXISTS (SELECT 1 FROM ${from} ${block.joins} WHERE ${allTrue([pairwiseEqual(link, keys), ...tests])})`;
    return negated ? sql`NOT ${exists}` : exists;
  }
  const all = allTrue([...tests, ...hasLink(relation, link)]);
  const set = sql`SELECT ${row.syntax.distinct} ${listed(labelled('k', link))} FROM ${from} ${block.joins} WHERE ${all}`;
  return isInSet(keys, set, row, negated);
}

/** A condition on one aggregate alone is asked of its groups, which need no join. */
export function writeHaving(
  condition: Condition,
  aggregate: Aggregate,
  row: Row,
  { negated, isRequired }: Standing,
): Sql {
  // A row with no related rows is in no group. If it passes, the groups that fail are sought.
  const passesWithNone = passesWithNoRows(condition, aggregate, row);
  const { link, keys, value, rest } = grouped(aggregate, row);
  const group = new Block(row.statement).row(row.model);
  group.aggregates.set(aggregate, value);
  const having = group.passes(condition, { negated: passesWithNone, isRequired: false });
  const set = sql`SELECT ${listed(labelled('k', link))} ${rest} HAVING ${having}`;
  const isOutside = negated !== passesWithNone;

  // Where every row must pass, the planner may start from the groups, or join them.
  if (isRequired && row.syntax.joinsByExists) {
    const alias = row.statement.alias();
    const exists = sql`EXISTS (SELECT 1 FROM (${set}) ${alias} WHERE ${pairwiseEqual(labelsOf(alias, 'k', keys), keys)})`;
    return isOutside ? sql`NOT ${exists}` : exists;
  }
  return isRequired && !isOutside
    ? sql`${tuple(keys)} IN (${row.statement.standalone(set)})`
    : isInSet(keys, set, row, isOutside);
}

export function passesWithNoRows(condition: Condition, { steps }: Aggregate, row: Row): boolean {
  const { name, many } = firstOf(steps).relation;
  return toPredicate(condition, row.statement.target.dialect)({ [name]: many ? [] : null });
}

/** The set is made once and then looked up, whatever the planner expects of it. */
function isInSet(keys: readonly Sql[], set: Sql, { statement, syntax }: Row, negated: boolean): Sql {
  const among = sql`${tuple(keys)} IN (${syntax.runOnce(statement.standalone(set), keys.length)})`;
  if (negated) return sql`(${among}) IS NOT TRUE`;
  return syntax.joinsByExists ? sql`(${among}) IS TRUE` : among;
}

/** The aggregate that every leaf of a condition tests, if there is one. */
export function soleAggregate(condition: Condition): Aggregate | undefined {
  if (condition.kind === 'not') return soleAggregate(condition.part);
  if (condition.kind !== 'and' && condition.kind !== 'or') return aggregateIn(condition);
  const [first] = condition.parts;
  const aggregate = first && soleAggregate(first);
  return aggregate && condition.parts.every((part) => part === first || soleAggregate(part) === aggregate)
    ? aggregate
    : undefined;
}
