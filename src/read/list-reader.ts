import type { Backend } from '../backends/backend.js';
import type { Database } from '../backends/database.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { selectSortValues } from '../backends/prisma/sort-values.js';
import { sliceArgs } from '../backends/prisma/to-find-many.js';
import { toWhere } from '../backends/prisma/to-where.js';
import type { Query } from '../core/check/query.js';
import { scopeOf } from '../core/check/visible-rows.js';
import { identityOf, matchingAny, tupleOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { selectColumns } from '../core/model/model.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { isList } from '../support/records.js';
import { blamingUnfitValues } from './blame-unfit.js';
import type { PageOfRows } from './page/page-plan.js';
import { cutPage, fillPage } from './page/page-plan.js';
import { planList, planPage } from './page/plan-page.js';

/** Gives the app's `select`, `include` or `omit`, widened to hold what the library needs of each row. */
export type Select = (needed: UnknownRecord) => MaybePromise<UnknownRecord>;

/** A checked query, and the database to ask. Making one refuses what the database could not run. */
export class ListReader {
  constructor(
    readonly query: Query,
    readonly database: Database,
  ) {
    toWhere(query.condition, query.rules);
  }

  backend(selection?: UnknownRecord): Backend {
    return prismaBackend(this.query.rules, this.database, selection);
  }

  /** Refuses now what reading would refuse later. */
  verify(shape: 'list' | 'connection' | 'aggregate'): void {
    if (shape === 'list') planList(this.query);
    if (shape === 'connection') planPage(this.query);
  }

  /** Runs queries, and tells the caller's unfit values from the server's. */
  run<T>(work: () => PromiseLike<T>): Promise<T> {
    return blamingUnfitValues(this.query, this.database, work);
  }

  count(): Promise<number> {
    return this.run(() => this.backend().count(this.query.condition));
  }

  async list(select: Select): Promise<UnknownRecord[]> {
    const plan = planList(this.query);
    const backend = this.backend(await select(selectSortValues(plan.reads, {})));
    return (await this.run(() => plan.find(backend))).map(({ row }) => row);
  }

  /** Reads the list through an app's own `findMany`. */
  async listThrough(findMany: (args: UnknownRecord) => unknown, select: Select): Promise<unknown> {
    const plan = planList(this.query);
    const slice = plan.slice();
    if (slice) return findMany({ ...(await select({})), ...sliceArgs(slice, this.query.rules) });

    // No `where` and `orderBy` say this list, so its keys are found first.
    const { rules, request } = this.query;
    const { key } = rules.model;
    const selection = await select(selectColumns(key));
    const found = await this.run(() => plan.find(this.backend()));
    const wanted = and([
      matchingAny(
        key,
        found.map(({ row }) => tupleOf(row, key)),
      ),
      await scopeOf(rules, request),
    ]);
    const rows = await findMany({
      ...selection,
      where: toWhere(wanted, rules),
      orderBy: [],
      take: this.query.paging.size,
    });
    if (!isList(rows)) return rows;
    const places = new Map(found.map(({ row }, index) => [identityOf(row, key), index]));
    const placeOf = (row: unknown): number => places.get(identityOf(row, key)) ?? found.length;
    return rows.toSorted((a, b) => placeOf(a) - placeOf(b));
  }

  async page(select: Select): Promise<PageOfRows> {
    const plan = planPage(this.query);
    const key = selectColumns(this.query.rules.model.key);
    const backend = this.backend(
      await select(plan.reads.length > 0 ? selectSortValues(plan.reads, {}) : key),
    );
    const found = await this.run(() => plan.find(backend));
    return fillPage(cutPage(plan.place(found), this.query.paging), ({ row }) => row);
  }
}
