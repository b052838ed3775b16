import { isObject } from '../../support/records.js';
import { isUnfitForDatabase } from './database-errors.js';

/** Prisma's codes for a value that its column's type cannot hold. */
const UNFIT_VALUE_CODES: readonly unknown[] = ['P2007', 'P2020'];

export function isUnfitValue(error: unknown): boolean {
  return isObject(error) && (UNFIT_VALUE_CODES.includes(error.code) || isUnfitForDatabase(error));
}
