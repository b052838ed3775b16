import type { Database } from '../backends/client/database.js';
import { isTooLargeForD1 } from '../backends/d1-limits.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { isUnfitValue } from '../backends/prisma/unfit-values.js';
import { tooLarge } from '../backends/query-size.js';
import { allOfParts } from '../core/check/query.js';
import type { Condition } from '../core/condition/condition.js';
import { ALWAYS } from '../core/condition/condition.js';
import type { Rules } from '../core/rules/rules.js';
import { isObject } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import type { Asked } from './blame-app-sql.js';
import { isCallersValue } from './blame-app-sql.js';

/**
 * Sometimes only the database can tell that a value is unfit for its column, such as text that is no UUID.
 * That is the caller's mistake, unless the server's own conditions fail without the caller's.
 */
export async function blamingUnfitValues<T>(
  query: Asked,
  database: Database,
  work: () => PromiseLike<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { after, before } = query.paging ?? {};
    const cursorKey = after ? 'after' : before && 'before';
    const hasCallersValues =
      cursorKey || query.request.using || query.parts.some((part) => part.source === 'caller');
    if (hasCallersValues && isTooLargeForD1(error))
      throw tooLarge('The request is too intricate for D1. Use less nesting or fewer conditions.');
    const isUnfit = (isObject(error) ? isCallersValue(error, query) : undefined) ?? isUnfitValue(error);
    if (!isUnfit || !hasCallersValues || (await failsWithoutCaller(query, database))) throw error;
    throw cursorKey
      ? refusal(
          'INVALID_CURSOR',
          [cursorKey],
          'The cursor or the filter holds a value that its column cannot.',
        )
      : refusal(
          'INVALID_VALUE',
          ['filter'],
          'The filter holds a value or a test that its column cannot take.',
        );
  }
}

async function failsWithoutCaller({ rules, request, parts }: Asked, database: Database): Promise<boolean> {
  const imposed = allOfParts(parts.filter((part) => part.source !== 'caller'));
  for (const [owner, condition] of [...request.scopes, [rules, imposed] satisfies [Rules, Condition]]) {
    const where = await condition;
    if (where === ALWAYS || !database.delegateOf(owner.model)) continue;
    // Any other error says nothing: the first may have ended the transaction.
    const probe = prismaBackend(owner, database, ALWAYS).find({
      where,
      order: [],
      skip: 0,
      take: 1,
      reads: [],
    });
    if (await probe.then(() => false, isUnfitValue)) return true;
  }
  return false;
}
