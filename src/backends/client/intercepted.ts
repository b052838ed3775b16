import type { Model } from '../../core/model/model.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Database, Delegate, SqlStatement } from './database.js';

export interface PrismaQuery {
  readonly backend: 'prisma';
  readonly model: string;
  readonly operation: string;
  readonly args: UnknownRecord;
}

export interface SqlQuery extends SqlStatement {
  readonly backend: 'sql';
}

/** The same database, with each of its queries run by `around`. */
export function intercepted(
  database: Database,
  around: <T>(query: PrismaQuery | SqlQuery, run: () => PromiseLike<T>) => PromiseLike<T>,
): Database {
  const { sql } = database;

  function delegateOf(model: Model): Delegate | undefined {
    const delegate = database.delegateOf(model);
    const about = (operation: string, args: UnknownRecord): PrismaQuery => ({
      backend: 'prisma',
      model: model.name,
      operation,
      args,
    });
    return (
      delegate && {
        findMany: (args) => around(about('findMany', args), () => delegate.findMany(args)),
        count: (args) => around(about('count', args), () => delegate.count(args)),
        aggregate: (args) => around(about('aggregate', args), () => delegate.aggregate(args)),
        groupBy: (args) => around(about('groupBy', args), () => delegate.groupBy(args)),
      }
    );
  }

  return {
    ...database,
    delegateOf,
    sql: sql && {
      ...sql,
      query: (statement) => around({ backend: 'sql', ...statement }, () => sql.query(statement)),
    },
  };
}

/** The same database, which starts no query once the signal is aborted. */
export function abortable(database: Database, signal: AbortSignal): Database {
  return intercepted(database, async (_, run) => {
    signal.throwIfAborted();
    return run();
  });
}
