import { isObject } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';

/** Prisma's codes for a value that its column's type cannot hold. */
const UNFIT_VALUE_CODES: readonly unknown[] = ['P2007', 'P2020'];

export function isUnfitValue(error: unknown): boolean {
  return isObject(error) && UNFIT_VALUE_CODES.includes(error.code);
}

/**
 * Where no definition declares a column's native type, only the database can tell that a caller's text
 * is no UUID. That is still the caller's mistake. `cursorKey` names the cursor, if the query has one.
 */
export function refusingUnfitValues<T>(query: PromiseLike<T>, cursorKey?: string): Promise<T> {
  return Promise.resolve(query).catch((error: unknown) => {
    if (!isUnfitValue(error)) throw error;
    if (!cursorKey)
      throw refusal('INVALID_VALUE', ['filter'], 'The filter holds a value that its column cannot.');
    throw refusal(
      'INVALID_CURSOR',
      [cursorKey],
      'The cursor or the filter holds a value that its column cannot.',
    );
  });
}
