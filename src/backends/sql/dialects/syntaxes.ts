import type { Dialect, Provider } from '../../../core/model/dialects.js';
import { d1Sql } from './d1.js';
import { mysqlSql } from './mysql.js';
import { postgresqlSql } from './postgresql.js';
import type { SqlDialect } from './sql-dialect.js';
import { sqliteSql } from './sqlite.js';

const SYNTAXES: Readonly<Record<Provider, SqlDialect>> = {
  sqlite: sqliteSql,
  postgresql: postgresqlSql,
  mysql: mysqlSql,
};

export function syntaxOf({ provider, isD1 }: Dialect): SqlDialect {
  return isD1 ? d1Sql : SYNTAXES[provider];
}
