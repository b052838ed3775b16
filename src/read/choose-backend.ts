import type { Backend } from '../backends/backend.js';
import type { Database, Select } from '../backends/client/database.js';
import { needsSql, nodeBeyondPrisma, termBeyondPrisma } from '../backends/prisma/beyond-prisma.js';
import { holdsWildcard } from '../backends/prisma/column-filters.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { NotInSql } from '../backends/sql/not-in-sql.js';
import { sqlBackend } from '../backends/sql/sql-backend.js';
import type { Paging } from '../core/check/check-paging.js';
import type { Condition } from '../core/condition/condition.js';
import { hasLookup, hasTooManyLookups, meetsRowsAgain, someNode } from '../core/condition/inspect.js';
import { FineTime } from '../core/order/fine-time.js';
import type { Term } from '../core/order/order-term.js';
import { hasMicroseconds, movesMissingRows } from '../core/order/order-term.js';
import type { Rules } from '../core/rules/rules.js';

/** What one read asks of a back end. */
export interface Demand {
  readonly condition: Condition;
  readonly order?: readonly Term[];
  /** Set for a page with cursors. */
  readonly paging?: Paging;
  /** Whether the rest of it is something that only SQL can do, or that SQL does better. */
  readonly beyond?: 'needsSql' | 'prefersSql' | undefined;
}

/**
 * The one place where a back end is chosen. SQL costs a second query for the rows, so Prisma keeps what it
 * serves well. The result has checked the condition. With `select`, Prisma reads whole rows.
 */
export function chooseBackend(rules: Rules, database: Database, demand: Demand, select?: Select): Backend {
  if (database.sql) {
    const isNeeded = isBeyondPrisma(demand, rules);
    if (isNeeded || (isBetterInSql(demand, rules) && !staysWithPrisma(demand, rules))) {
      const backend = sqlBackend(rules, database.sql);
      try {
        const obstacle = database.sql.obstacle();
        if (obstacle) throw new NotInSql(obstacle);
        backend.check(demand.condition);
        return backend;
      } catch (error) {
        if (isNeeded || !(error instanceof NotInSql)) throw error;
      }
    }
  }

  const backend = prismaBackend(rules, database, select);
  backend.check(demand.condition);
  const unsorted = demand.order?.map(termBeyondPrisma).find(Boolean);
  if (unsorted) throw needsSql('sort', unsorted);
  if (hasCursorOfSql(demand)) throw needsSql(demand.paging?.after ? 'after' : 'before', 'This cursor');
  if (demand.beyond === 'needsSql') throw needsSql('facets', 'This facet or total');
  return backend;
}

function isBeyondPrisma(demand: Demand, { dialect }: Rules): boolean {
  const isUnsayable = (node: Condition): boolean =>
    nodeBeyondPrisma(node) !== undefined ||
    (node.kind === 'pattern' && !dialect.likeEscape && node.pieces.some(holdsWildcard));
  return (
    demand.beyond === 'needsSql' ||
    someNode(demand.condition, isUnsayable) ||
    demand.order?.some(termBeyondPrisma) ||
    hasCursorOfSql(demand)
  );
}

function isBetterInSql({ condition, order = [], paging, beyond }: Demand, { dialect }: Rules): boolean {
  const isOnJson = (node: Condition): boolean => 'column' in node && node.column.jsonPath !== undefined;
  const isPoorlyServed = (node: Condition): boolean =>
    node.kind === 'bits' ||
    // Prisma makes a Json value of another type fail both a test and its negation.
    (node.kind === 'not' && someNode(node.part, isOnJson)) ||
    // The servers can hash a table that has no index. SQLite would search it for each row.
    (node.kind === 'related' &&
      (meetsRowsAgain(node) || (dialect.searchesForEachRow && !hasLookup(node.relation))));
  return (
    beyond === 'prefersSql' ||
    someNode(condition, isPoorlyServed) ||
    (dialect.searchesForEachRow && hasTooManyLookups(condition)) ||
    order.some((term) => movesMissingRows(term, dialect) || (paging && isMisread(term)))
  );
}

/** Whether a cursor that is made from Prisma's row would not hold the term's true value. */
function isMisread({ steps, column }: Term): boolean {
  // With `relationJoins`, a related row's decimals pass through floats.
  const isRelatedDecimal = steps.length > 0 && column.type === 'Decimal';
  return (
    column.derivation?.kind === 'aggregate' ||
    column.native === 'timestamp(6)' ||
    column.quirk === 'lossy' ||
    isRelatedDecimal
  );
}

function staysWithPrisma({ order = [], paging }: Demand, { model }: Rules): boolean {
  // A walk that began in order of milliseconds ends so.
  const isByMillisecond = cursorValues(paging).some((values) =>
    order.some((term, index) => hasMicroseconds(term) && values[index] instanceof Date),
  );
  // Prisma could not tell apart the keys that SQL found within one millisecond.
  const hasFineKey = order.length > 0 && model.key.some((column) => column.native === 'timestamp(6)');
  return isByMillisecond || hasFineKey;
}

function hasCursorOfSql({ order = [], paging }: Demand): boolean {
  return cursorValues(paging).some((values) =>
    values.some((value, index) => value instanceof FineTime || order[index]?.column.derivation),
  );
}

function cursorValues(paging: Paging | undefined): (readonly unknown[])[] {
  return [paging?.after, paging?.before].flatMap((cursor) =>
    cursor && 'values' in cursor ? [cursor.values] : [],
  );
}
