import type { Sql } from '@prisma/client-runtime-utils';
import { sql } from '@prisma/client-runtime-utils';
import { toMillisecond } from '../../../core/order/fine-time.js';
import { allTrue, anyTrue, label, labelled, labelsOf, listed, tuple, whole } from '../fragments.js';
import type { AggregatePlan, KeysPlan, Membership, PassPlan, PathPlan, Test } from '../plan/plan.js';
import { measureAll, measureOne, selectGroups, writeAggregate } from './aggregates.js';
import { writeLeaf } from './leaves.js';
import { asOwnersSpell, fromAndWhere, hasLink, keysFor, planned, writePath, writePathFrom } from './paths.js';
import type { SqlReading } from './reading.js';
import { selecting } from './reading.js';
import type { Row, Statement, WriteTest } from './statement.js';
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
      const rows = fromAndWhere(writePathFrom(test.path, row));
      if (test.mayJoin) return sql`${test.negated ? sql`NOT EXISTS` : sql`EXISTS`} (SELECT 1 ${rows})`;
      // No database turns a subquery for a value into a join.
      return sql`(SELECT 1 ${rows} LIMIT 1) ${test.negated ? sql`IS NULL` : sql`IS NOT NULL`}`;
    }
    case 'set': {
      const origin = writePath(test.path, statement);
      const rows = fromAndWhere(origin, ...hasLink(test.path, origin.link));
      const set = sql`SELECT ${row.syntax.distinct} ${listed(labelled('k', origin.link))} ${rows}`;
      return isAmong(test.path, set, test, row);
    }
    case 'passed': {
      const keys = keysFor(test.pass.path.steps, row);
      const flags = statement.shared(test.pass, () => writePass(test.pass, statement));
      const set = keysWhere(flags, keys, (table) => sql`${table}.${label('f', test.index)} = 1`, statement);
      return isAmong(test.pass.path, set, { negated: test.negated, membership: 'probe' }, row);
    }
    case 'measure': {
      const { value, rest } = measureOne(test.of, row);
      return sql`(SELECT CASE WHEN ${having(test, value, row)} THEN 1 ELSE 0 END ${rest}) = 1`;
    }
    case 'groups': {
      const keys = keysFor(test.of.path.steps, row);
      if (test.isShared) {
        const groups = statement.shared(test.of, () => selectGroups(test.of, statement));
        return isAmong(
          test.of.path,
          keysWhere(groups, keys, (table) => having(test, sql`${table}.v`, row), statement),
          test,
          row,
        );
      }
      return isAmong(test.of.path, passingGroups(test, row), test, row);
    }
    case 'hasGroup':
      writeAggregate(test.aggregate, row);
      return sql`${planned(row.groupKeys.get(test.aggregate))} IS NOT NULL`;
  }
};

function passingGroups(test: Extract<Test, { kind: 'groups' }>, owner: Row): Sql {
  const { link, value, rest } = measureAll(test.of, owner.statement);
  return sql`SELECT ${listed(labelled('k', link))} ${rest} HAVING ${having(test, value, owner)}`;
}

/** Some keys of the groups that pass, as values of the outer rows' `columns`. */
export function writePassingKeys(
  { test, row, columns, take }: KeysPlan,
  statement: Statement,
): SqlReading<unknown[]> {
  const groups = passingGroups(test, new Block(statement).row(row));
  // A `LIMIT` would lead PostgreSQL to group by the index, which is slow where it must go to the end.
  const set = statement.target.dialect.misjudgesSets ? statement.shared(test, () => groups) : groups;
  const selected = selecting(labelsOf(sql`passing`, 'k', columns), columns, statement.target.syntax);
  return {
    select: sql`SELECT ${listed(selected.columns)} FROM (${set} LIMIT ${whole(take)}) passing`,
    parse: (result) => selected.parse(result).map(toMillisecond),
  };
}

function writePass({ path, tests }: PassPlan, statement: Statement): Sql {
  const origin = writePath(path, statement);
  const flags = tests.map((test) => sql`MAX(CASE WHEN ${origin.row.passes(test)} THEN 1 ELSE 0 END)`);
  const rows = fromAndWhere(origin, ...hasLink(path, origin.link));
  return sql`SELECT ${listed([...labelled('k', origin.link), ...labelled('f', flags)])} ${rows} GROUP BY ${listed(origin.link)}`;
}

function keysWhere(rows: Sql, keys: readonly Sql[], test: (table: Sql) => Sql, statement: Statement): Sql {
  const table = statement.alias();
  return sql`SELECT ${listed(labelsOf(table, 'k', keys))} FROM (${rows}) ${table} WHERE ${test(table)}`;
}

/** A test on one aggregate, inside the `SELECT` that gives its value. */
function having(test: { readonly of: AggregatePlan; readonly having: Test }, value: Sql, owner: Row): Sql {
  const group = new Block(owner.statement).row(owner.plan);
  group.aggregates.set(test.of.aggregate, value);
  return group.passes(test.having);
}

function isAmong(
  path: PathPlan,
  links: Sql,
  { negated, membership }: { readonly negated: boolean; readonly membership: Membership },
  row: Row,
): Sql {
  const { statement } = row;
  const [keys, select] = [keysFor(path.steps, row), asOwnersSpell(links, path, statement)];
  const set = membership === 'join' ? statement.standalone(select) : statement.once(select, keys.length);
  const among = sql`${tuple(keys)} IN (${set})`;
  if (negated) return sql`(${among}) IS NOT TRUE`;
  return membership === 'probe' ? sql`(${among}) IS TRUE` : among;
}
