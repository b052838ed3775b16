import type { Backend } from '../backends/backend.js';
import { decide } from '../backends/choice.js';
import type { Database, Select } from '../backends/client/database.js';
import { needsSql } from '../backends/prisma/beyond-prisma.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { NotInSql } from '../backends/sql/not-in-sql.js';
import { sqlBackend } from '../backends/sql/sql-backend.js';
import type { Rules } from '../core/rules/rules.js';
import { extended } from '../support/records.js';
import type { Demand } from './backend-reasons.js';
import { NEEDS, PREFERENCES } from './backend-reasons.js';

/** The one place where a back end is chosen. It has checked the condition. With `select`, Prisma reads whole rows. */
export function chooseBackend(rules: Rules, database: Database, demand: Demand, select?: Select): Backend {
  const { sql, onChoice } = database;
  const subject = rules.model.name;
  const facts = extended(demand, { model: rules.model, dialect: rules.dialect });
  const need = NEEDS.find(({ what }) => what(facts));
  if (need) {
    const what = String(need.what(facts));
    if (!sql) throw needsSql(need.argument(demand), what, rules.usesSql);
    const obstacle = sql.obstacle();
    if (obstacle) throw new Error(`${what} needs SQL, but ${obstacle}.`);
    onChoice?.({ subject, shape: 'sql', reason: need.reason, because: `${what} needs SQL.` });
    return sqlBackend(rules, sql, demand.condition);
  }

  const withPrisma = (reason: string, because: string): Backend => {
    onChoice?.({ subject, shape: 'prisma', reason, because });
    return prismaBackend(rules, database, demand.condition, select);
  };
  if (!sql) return withPrisma('noSql', 'SQL is off, or there is no client to run it.');
  const choice = decide(subject, PREFERENCES, facts);
  if (choice.shape === 'prisma') return withPrisma(choice.reason, choice.because);
  const obstacle = sql.obstacle();
  if (obstacle) return withPrisma('sqlCannotSee', `SQL would serve better, but ${obstacle}.`);
  try {
    const backend = sqlBackend(rules, sql, demand.condition);
    onChoice?.(choice);
    return backend;
  } catch (error) {
    if (!(error instanceof NotInSql)) throw error;
    return withPrisma('notInSql', 'SQL would serve better, but cannot say a piece of the app’s `where`.');
  }
}
