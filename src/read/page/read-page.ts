import { toWhere } from '../../backends/prisma/to-where.js';
import { refusingUnfitValues } from '../../backends/prisma/unfit-values.js';
import type { Query } from '../../core/check/query.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Page } from './page.js';
import { type FindMany, type PagePlan, toPage } from './page-plan.js';

/** The part of a Prisma model delegate, such as `prisma.post`, that paging uses. */
export interface Delegate {
  findMany: FindMany;
  count(args: UnknownRecord): PromiseLike<number>;
}

/** `selection` is a Prisma `select` or `include` that covers `plan.select`. */
export async function readPage(
  query: Query,
  plan: PagePlan,
  delegate: Delegate,
  selection: UnknownRecord,
): Promise<Page<unknown>> {
  const { paging } = query;
  const cursorKey = paging.after ? 'after' : paging.before && 'before';
  const rows = await plan.read((args) =>
    refusingUnfitValues(delegate.findMany({ ...selection, ...args }), cursorKey),
  );
  return toPage(plan.toEdges(rows), paging, counter(query, delegate));
}

export function counter({ rules, condition }: Query, delegate: Delegate): () => Promise<number> {
  let total: Promise<number> | undefined;
  return () => {
    total ??= refusingUnfitValues(delegate.count({ where: toWhere(condition, rules) }));
    return total;
  };
}
