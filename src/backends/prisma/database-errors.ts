import { isObject, type UnknownRecord } from '../../support/records.js';

/** What the adapters call the errors that Prisma reports as P2007 and P2020, but as P2010 for raw SQL. */
const UNFIT_KINDS: readonly unknown[] = ['InvalidInputValue', 'ValueOutOfRange'];

const ANY = /^/;
/** Two columns whose collations clash are the schema's fault. A bound value is the coercible side. */
const WITH_BOUND_VALUE = /COERCIBLE/;

/** The database's codes. Where one has other causes too, a part of the message that is not translated. */
const UNFIT_CODES: ReadonlyMap<unknown, RegExp> = new Map([
  // PostgreSQL
  ['22P05', ANY], // A character that the database's encoding lacks.
  ['42883', /~~/], // No LIKE for the column's type.
  ['0A000', /LIKE/], // No LIKE under a nondeterministic collation.
  ['2201B', ANY], // No regular expression, for an operator in SQL.
  ['1139', ANY], // The same on MariaDB.
  ...Array.from({ length: 10 }, (_, fault) => [String(3688 + fault), ANY] as const), // And on MySQL.
  // MySQL: a character that the column's character set lacks, among two, three or more operands.
  ['1267', WITH_BOUND_VALUE],
  ['1270', WITH_BOUND_VALUE],
  ['1271', ANY],
  ['3854', ANY],
  ['3988', ANY],
]);

/** Whether the database's own error, inside one of Prisma's, says that a value does not suit its column. */
export function isUnfitForDatabase(error: UnknownRecord): boolean {
  const cause = databaseErrorIn(error);
  if (!cause) return false;
  if (UNFIT_KINDS.includes(cause.kind)) return true;
  return UNFIT_CODES.get(cause.originalCode)?.test(String(cause.originalMessage)) ?? false;
}

/** The adapter's account of an error that the database raised. */
export function databaseErrorIn({ meta }: UnknownRecord): UnknownRecord | undefined {
  const cause = isObject(meta) && isObject(meta.driverAdapterError) && meta.driverAdapterError.cause;
  return isObject(cause) ? cause : undefined;
}

const TIMEOUT_CODES: readonly unknown[] = [
  '57014', // PostgreSQL's statement_timeout
  '55P03', // Its lock_timeout
  '1969', // MariaDB's max_statement_time
  '3024', // MySQL's max_execution_time
  '1205', // The lock_wait_timeout of both
];

/** Whether the database ended a statement because of a time limit. */
export function isTimeout(error: unknown): boolean {
  return isObject(error) && TIMEOUT_CODES.includes(databaseErrorIn(error)?.originalCode);
}
