import { isObject } from '../../support/records.js';

/** A statement failed that holds an app's own SQL. It keeps the `code` and `meta` of Prisma's error. */
export function inAppSql(error: unknown, owners: ReadonlySet<string>): unknown {
  if (owners.size === 0 || !isObject(error) || typeof error.message !== 'string') return error;
  const { code, meta, message } = error;
  const named = new Error(
    `A statement with the SQL of ${[...owners].join(' and ')} failed: ${message.trim()}`,
    { cause: error },
  );
  return Object.assign(named, { code, meta, holdsAppSql: true });
}
