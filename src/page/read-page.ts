import { toWhere } from '../prisma/to-where.js';
import type { Query } from '../query/compile-query.js';
import { isObject, type UnknownRecord } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import type { Page } from './page.js';
import { type FindMany, type PagePlan, toPage } from './page-plan.js';

/** The part of a Prisma model delegate, such as `prisma.post`, that paging uses. */
export interface Delegate {
  findMany: FindMany;
  count(args: UnknownRecord): PromiseLike<number>;
}

/** Prisma's codes for a value that its column's type cannot hold. */
const UNFIT_VALUE_CODES: readonly unknown[] = ['P2007', 'P2020'];

/** `selection` is a Prisma `select` or `include` that covers `plan.select`. */
export async function readPage(
  query: Query,
  plan: PagePlan,
  delegate: Delegate,
  selection: UnknownRecord,
): Promise<Page<unknown>> {
  const { paging } = query;
  const rows = await plan
    .read((args) => delegate.findMany({ ...selection, ...args }))
    .catch((error: unknown) => {
      // A forged cursor can hold text where the key is a UUID that no definition has declared.
      const cursorKey = paging.after ? 'after' : paging.before && 'before';
      if (!cursorKey || !isObject(error) || !UNFIT_VALUE_CODES.includes(error.code)) throw error;
      throw refusal('INVALID_CURSOR', [cursorKey], 'The cursor holds a value that its column cannot.');
    });
  return toPage(plan.toEdges(rows), paging, counter(query, delegate));
}

export function counter({ rules, condition }: Query, delegate: Delegate): () => Promise<number> {
  let total: Promise<number> | undefined;
  return () => {
    total ??= Promise.resolve(delegate.count({ where: toWhere(condition, rules) }));
    return total;
  };
}
