import type { Backend } from '../backends/backend.js';
import type { Choice } from '../backends/choice.js';
import type { Database } from '../backends/client/database.js';
import type { PrismaQuery, SqlQuery } from '../backends/client/intercepted.js';
import { intercepted } from '../backends/client/intercepted.js';
import { syntaxOf } from '../backends/sql/dialects/syntaxes.js';
import type { Dialect } from '../core/model/dialects.js';

/**
 * How a request was read. Its texts and the names of its reasons and shapes are for people, and may change.
 *
 * @example
 * ```ts
 * const slowest = ({ queries }: Explanation) => queries.toSorted((a, b) => b.milliseconds - a.milliseconds)[0];
 * ```
 */
export interface Explanation {
  /** The back end of each read, in `shape`: one for a page or a count, and several for facets. */
  readonly backends: readonly Choice<'prisma' | 'sql'>[];
  /** In the order in which they ended. */
  readonly queries: readonly ({ readonly milliseconds: number } & (PrismaQuery | ExplainedSql))[];
}

interface ExplainedSql extends SqlQuery {
  /** With the option `databasePlans`. */
  readonly databasePlan?: string;
}

/** Runs `read`, and notes all that it asks of the database. A later statement may depend on an earlier one's rows. */
export async function explain(
  database: Database,
  read: (watched: Database) => Promise<unknown>,
  plansOf?: Dialect,
): Promise<Explanation> {
  const { sql } = database;
  const backends: Choice<Backend['kind']>[] = [];
  const queries: Explanation['queries'][number][] = [];

  async function timed<T>(query: PrismaQuery | SqlQuery, run: () => PromiseLike<T>): Promise<T> {
    const start = performance.now();
    const result = await run();
    queries.push({ ...query, milliseconds: performance.now() - start });
    return result;
  }

  await read({ ...intercepted(database, timed), onChoice: (choice) => backends.push(choice) });
  if (!plansOf || !sql) return { backends, queries };

  for (const [index, query] of queries.entries()) {
    if (query.backend !== 'sql') continue;
    const lines = await sql.query({ ...query, sql: `${syntaxOf(plansOf).explain} ${query.sql}` });
    queries[index] = { ...query, databasePlan: lines.map((line) => Object.values(line).at(-1)).join('\n') };
  }
  return { backends, queries };
}
