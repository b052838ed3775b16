import type { Provider } from '../../../core/model/dialects.js';
import { mysqlSql } from './mysql.js';
import { postgresqlSql } from './postgresql.js';
import type { SqlDialect } from './sql-dialect.js';
import { sqliteSql } from './sqlite.js';

export const SYNTAXES: Readonly<Record<Provider, SqlDialect>> = {
  sqlite: sqliteSql,
  postgresql: postgresqlSql,
  mysql: mysqlSql,
};
