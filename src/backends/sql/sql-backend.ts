import type { Condition } from '../../core/condition/condition.js';
import { rulesOutNull } from '../../core/condition/inspect.js';
import { identityOf } from '../../core/condition/keys.js';
import { and, not } from '../../core/condition/logic.js';
import { compare, hasValue } from '../../core/condition/tests.js';
import type { Provider } from '../../core/model/dialects.js';
import type { Limits } from '../../core/model/limits.js';
import type { Target } from '../../core/model/model.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { Backend, ByParent, Family, Found, Group, Grouping, Slice } from '../backend.js';
import type { SqlAccess } from '../client/database.js';
import { refuseOversized } from '../query-size.js';
import { mysqlSql } from './dialects/mysql.js';
import { postgresqlSql } from './dialects/postgresql.js';
import type { SqlDialect } from './dialects/sql-dialect.js';
import { sqliteSql } from './dialects/sqlite.js';
import { writeCondition } from './write/conditions.js';
import { writeFind, writeFindEach } from './write/find.js';
import { writeGroups } from './write/groups.js';
import type { Owned, SqlReading } from './write/reading.js';
import { wholeTable } from './write/sources.js';
import { Statement } from './write/statement.js';

const SYNTAXES: Readonly<Record<Provider, SqlDialect>> = {
  sqlite: sqliteSql,
  postgresql: postgresqlSql,
  mysql: mysqlSql,
};

export function sqlBackend(rules: Target & { readonly limits: Limits }, access: SqlAccess): Backend {
  const { model, dialect } = rules;
  const syntax = SYNTAXES[dialect.provider];
  const start = (schema?: string): Statement =>
    new Statement({ model, dialect, syntax, schema: schema ?? syntax.defaultSchema }, writeCondition);

  async function run<T>(write: (statement: Statement) => SqlReading<T>): Promise<T[]> {
    const statement = start(await access.schema());
    const { select, parse } = write(statement);
    const finished = statement.finish(select);
    refuseOversized({ parameters: finished.values.length, joins: 0 }, rules);
    return (await access.query(syntax.textOf(finished), finished.values)).map(parse);
  }
  const find = async (slice: Slice): Promise<Found[]> =>
    itemsOf(await run((statement) => writeFind(slice, statement)));
  const group = async (grouping: Grouping): Promise<Group[]> =>
    itemsOf(await run((statement) => writeGroups(grouping, undefined, statement)));

  return {
    kind: 'sql',
    check(where) {
      const statement = start();
      const { values } = statement.finish(wholeTable(statement).row.passes(where));
      refuseOversized({ parameters: values.length, joins: statement.joins }, rules);
    },
    async find(slice) {
      const leading = leadingRows(slice);
      if (!leading) return find(slice);
      const first = await find({ ...slice, where: and([slice.where, leading]) });
      const take = slice.take - first.length;
      return take > 0
        ? [...first, ...(await find({ ...slice, where: and([slice.where, not(leading)]), take }))]
        : first;
    },
    findEach: async (slice, family) =>
      byParent(await run((statement) => writeFindEach(slice, family, statement)), family),
    count: async (where) => firstOf(await group({ where, by: [], measures: [] })).count,
    group,
    groupEach: async (grouping, family) =>
      byParent(await run((statement) => writeGroups(grouping, family, statement)), family),
  };
}

/** In an order by an aggregate, the rows that come before all that have no related rows. Most pages need no others. */
function leadingRows({ where, order: [term], skip }: Slice): Condition | undefined {
  if (term?.column.derivation?.kind !== 'aggregate' || term.steps.length > 0 || skip > 0) return undefined;
  const { column, descending, nulls } = term;
  if (!column.nullable) return descending ? compare(column, 'gt', 0) : undefined;
  return nulls === 'last' && !rulesOutNull(where, column) ? hasValue(column) : undefined;
}

function itemsOf<T>(rows: readonly Owned<T>[]): T[] {
  return rows.map((row) => row.item);
}

function byParent<T>(rows: readonly Owned<T>[], { parentColumns }: Family): ByParent<T> {
  const groups = groupBy(rows, (row) => [identityOf(row.parent, parentColumns)]);
  return new Map(Array.from(groups, ([parent, own]) => [parent, itemsOf(own)]));
}
