import type { Dialect } from '../../core/model/dialects.js';
import type { Limits } from '../../core/model/limits.js';
import { isList, isRecord, type UnknownRecord as Where } from '../../support/records.js';
import { refuseOversized, tooLarge } from '../query-size.js';
import { fitSqliteParser } from './sqlite-parser.js';

export interface QuerySize {
  nodes: number;
  parameters: number;
  joins: number;
  subqueries: number;
  /** The subqueries that a server may plan as joins. */
  joinable: number;
  searches: number;
}

/** Prisma reads a query as JSON of at most 128 levels, and the selections around a `where` need some. */
const MAX_JSON_DEPTH = 104;
/** The most levels that one node adds. */
const LEVELS_PER_NODE = 6;

/** Refuses a `where` that the database would reject. Scopes and cursors are part of it by now. */
export function fitToDatabase(
  where: Where,
  size: QuerySize,
  { dialect, limits }: { readonly dialect: Dialect; readonly limits: Limits },
): Where {
  refuseOversized(size, { dialect, limits });
  const fitted = dialect.hasShallowParser ? fitSqliteParser(where, size, dialect.isD1) : where;
  if (!fitted || (size.nodes * LEVELS_PER_NODE > MAX_JSON_DEPTH && isDeeperThan(fitted, MAX_JSON_DEPTH))) {
    throw tooLarge(`The filter is too intricate for ${dialect.label}. Use less nesting or fewer conditions.`);
  }
  return fitted;
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (!isList(value) && !isRecord(value)) return false;
  return depth === 0 || Object.values(value).some((inner) => isDeeperThan(inner, depth - 1));
}
