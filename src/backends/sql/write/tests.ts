import type { Sql } from '@prisma/client-runtime-utils';
import { sql } from '@prisma/client-runtime-utils';
import { allTrue, anyTrue, labelled, listed, pairwiseEqual, tuple } from '../fragments.js';
import type { AggregatePlan, Membership, Test } from '../plan/plan.js';
import { measureAll, measureOne, writeAggregate } from './aggregates.js';
import { writeLeaf } from './leaves.js';
import { fromAndWhere, hasLink, keysFor, planned, writePath } from './paths.js';
import type { Row, WriteTest } from './statement.js';
import { Block } from './statement.js';

export const writeTest: WriteTest = (test, row) => {
  const { statement } = row;
  switch (test.kind) {
    case 'all':
      return allTrue(row.testsOf(...test.parts));
    case 'any':
      return anyTrue(test.parts.map((part) => row.passes(part)));
    case 'leaf':
      return writeLeaf(test.leaf, { row, negated: test.negated });
    case 'exists': {
      const origin = writePath(test.path, statement);
      const rows = fromAndWhere(origin, pairwiseEqual(origin.link, keysFor(test.path.steps, row)));
      if (test.mayJoin) return sql`${test.negated ? sql`NOT EXISTS` : sql`EXISTS`} (SELECT 1 ${rows})`;
      // No database turns a subquery for a value into a join.
      return sql`(SELECT 1 ${rows} LIMIT 1) ${test.negated ? sql`IS NULL` : sql`IS NOT NULL`}`;
    }
    case 'set': {
      const origin = writePath(test.path, statement);
      const rows = fromAndWhere(origin, ...hasLink(test.path, origin.link));
      const set = sql`SELECT ${row.syntax.distinct} ${listed(labelled('k', origin.link))} ${rows}`;
      return isAmong(keysFor(test.path.steps, row), set, test, row);
    }
    case 'measure': {
      const { value, rest } = measureOne(test.of, row);
      return sql`(SELECT CASE WHEN ${having(test, value, row)} THEN 1 ELSE 0 END ${rest}) = 1`;
    }
    case 'groups': {
      const { link, value, rest } = measureAll(test.of, statement);
      const set = sql`SELECT ${listed(labelled('k', link))} ${rest} HAVING ${having(test, value, row)}`;
      return isAmong(keysFor(test.of.path.steps, row), set, test, row);
    }
    case 'hasGroup':
      writeAggregate(test.aggregate, row);
      return sql`${planned(row.groupKeys.get(test.aggregate))} IS NOT NULL`;
  }
};

/** A test on one aggregate, inside the `SELECT` that gives its value. */
function having(test: { readonly of: AggregatePlan; readonly having: Test }, value: Sql, owner: Row): Sql {
  const group = new Block(owner.statement).row(owner.plan);
  group.aggregates.set(test.of.aggregate, value);
  return group.passes(test.having);
}

function isAmong(
  keys: readonly Sql[],
  select: Sql,
  { negated, membership }: { readonly negated: boolean; readonly membership: Membership },
  { statement }: Row,
): Sql {
  const set = membership === 'join' ? statement.standalone(select) : statement.once(select, keys.length);
  const among = sql`${tuple(keys)} IN (${set})`;
  if (negated) return sql`(${among}) IS NOT TRUE`;
  return membership === 'probe' ? sql`(${among}) IS TRUE` : among;
}
