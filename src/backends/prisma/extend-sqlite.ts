import { expectedSqliteParameters, SQLITE_EXTENDED } from '../../core/model/dialects.js';
import { withLikeEscape } from './like-escape.js';

interface Query {
  readonly sql: string;
  readonly args: readonly unknown[];
  readonly argTypes: readonly { readonly scalarType: string }[];
}

interface Queryable {
  queryRaw(query: Query): Promise<unknown>;
  executeRaw(query: Query): Promise<unknown>;
}

interface Connection extends Queryable {
  startTransaction(isolationLevel?: string): Promise<Queryable>;
  getConnectionInfo?(): { readonly maxBindValues?: number };
}

interface SqliteAdapter {
  readonly provider: string;
  readonly adapterName?: string;
  connect(): Promise<Connection>;
}

interface SqliteOptions {
  /**
   * How the database spells its dates. `prisma`, the default, leaves that to the adapter. `sqlite` is
   * for a database that other tools filled with `2024-03-05 10:00:00`, in UTC.
   */
  readonly dates?: 'prisma' | 'sqlite';
}

/**
 * Wraps a SQLite driver adapter so that `%` and `_` can be matched literally, which Prisma alone
 * cannot do there. Pass the result to both `PrismaClient` and `createRefiners`.
 *
 * @example
 * ```ts
 * import { PrismaLibSql } from '@prisma/adapter-libsql';
 *
 * const adapter = extendSqlite(new PrismaLibSql({ url: 'file:app.db' }));
 * const client = new PrismaClient({ adapter });
 * const refiners = createRefiners<{ PrismaTypes: PrismaTypes }>({ datamodel: getDatamodel(), provider: adapter });
 * ```
 */
export function extendSqlite<Adapter extends SqliteAdapter>(
  adapter: Adapter,
  options: SqliteOptions = {},
): Adapter {
  if (adapter.provider !== 'sqlite')
    throw new Error(`extendSqlite needs a SQLite adapter, not ${adapter.provider}.`);

  const rewrite = (query: Query): Query => {
    const escaped = { ...query, sql: withLikeEscape(query.sql) };
    return options.dates === 'sqlite' ? withSqliteDates(escaped) : escaped;
  };
  const rewriting = (target: Queryable): Queryable => ({
    queryRaw: (query) => target.queryRaw(rewrite(query)),
    executeRaw: (query) => target.executeRaw(rewrite(query)),
  });

  let maxParameters = expectedSqliteParameters(adapter);

  return override(adapter, {
    [SQLITE_EXTENDED]: () => maxParameters,
    async connect(): Promise<Connection> {
      const connection = await adapter.connect();
      maxParameters = connection.getConnectionInfo?.().maxBindValues ?? maxParameters;
      return override(connection, {
        ...rewriting(connection),
        async startTransaction(isolationLevel?: string): Promise<Queryable> {
          const transaction = await connection.startTransaction(isolationLevel);
          return override(transaction, rewriting(transaction));
        },
        getConnectionInfo: () => ({
          supportsRelationJoins: false,
          ...connection.getConnectionInfo?.(),
          maxBindValues: maxParameters,
        }),
      });
    },
  });
}

function withSqliteDates(query: Query): Query {
  const isDate = (index: number): boolean => query.argTypes[index]?.scalarType === 'datetime';
  const spell = (date: string | Date): string =>
    new Date(date)
      .toISOString()
      .replace('T', ' ')
      .replace(/(\.000)?Z$/, '');
  return {
    sql: query.sql,
    args: query.args.map((arg, index) =>
      isDate(index) && (typeof arg === 'string' || arg instanceof Date) ? spell(arg) : arg,
    ),
    argTypes: query.argTypes.map((type, index) => (isDate(index) ? { ...type, scalarType: 'string' } : type)),
  };
}

/** A proxy and not a copy, since adapters keep their state in private fields. */
function override<Target extends object>(target: Target, overrides: object): Target {
  return new Proxy(target, {
    has: (_, key) => Object.hasOwn(overrides, key) || key in target,
    get(_, key) {
      if (Object.hasOwn(overrides, key)) return Reflect.get(overrides, key);
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
