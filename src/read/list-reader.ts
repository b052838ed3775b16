import type { Backend, Family, Found, Grouping } from '../backends/backend.js';
import type { Database, Select } from '../backends/client/database.js';
import { toFindMany } from '../backends/prisma/to-find-many.js';
import { toWhere } from '../backends/prisma/to-where.js';
import type { Query } from '../core/check/query.js';
import { scopeOf } from '../core/check/visible-rows.js';
import { identityOf, matchingAny, tupleOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { selectColumns } from '../core/model/model.js';
import type { UnknownRecord } from '../support/records.js';
import { isList } from '../support/records.js';
import { blamingUnfitValues } from './blame-unfit.js';
import { chooseBackend } from './choose-backend.js';
import type { PageOfRows } from './page/page-plan.js';
import { cutPage, fillPage } from './page/page-plan.js';
import { planList, planPage } from './page/plan-page.js';
import type { RowFinder } from './read-rows.js';
import { readRows, rowsIn, wholeRow } from './read-rows.js';

export type ReadShape = 'list' | 'connection' | 'aggregate';

/** A checked query, and the database to ask. */
export class ListReader {
  constructor(
    readonly query: Query,
    readonly database: Database,
  ) {}

  /** The same list, with a page size that the server chooses. */
  resized(size: number): ListReader {
    return new ListReader({ ...this.query, paging: { ...this.query.paging, size } }, this.database);
  }

  /** Refuses what the database could not run. */
  backendFor(shape: ReadShape, select?: Select, family?: Family): Backend {
    const { rules, condition, order, paging } = this.query;
    const demand =
      shape === 'aggregate'
        ? { condition, grouping: { by: [], measures: [] } }
        : { condition, order, family, paging: shape === 'connection' ? paging : undefined };
    return chooseBackend(rules, this.database, demand, select);
  }

  backendForGroups(grouping: Grouping, family?: Family): Backend {
    return chooseBackend(this.query.rules, this.database, { condition: grouping.where, grouping, family });
  }

  /** Refuses now what reading would refuse later. */
  verify(shape: ReadShape): void {
    const backend = this.backendFor(shape);
    if (shape === 'list') planList(this.query, backend);
    if (shape === 'connection') planPage(this.query, backend);
  }

  /** Runs queries, and tells the caller's unfit values from the server's. */
  run<T>(work: () => PromiseLike<T>): Promise<T> {
    return blamingUnfitValues(this.query, this.database, work);
  }

  count(): Promise<number> {
    return this.run(() => this.backendFor('aggregate').count(this.query.condition));
  }

  async list(select: Select): Promise<UnknownRecord[]> {
    const backend = this.backendFor('list', select);
    const found = await this.run(() => planList(this.query, backend).find(backend));
    return rowsIn(found, backend.kind === 'prisma' ? wholeRow : await this.rowsOf(found, select));
  }

  async page(select: Select): Promise<PageOfRows> {
    // A page of which only `pageInfo` is selected must still select something.
    const key = selectColumns(this.query.rules.model.key);
    const backend = this.backendFor('connection', (needed) =>
      select(Object.keys(needed).length > 0 ? needed : key),
    );
    const plan = planPage(this.query, backend);
    const cut = cutPage(plan.place(await this.run(() => plan.find(backend))), this.query.paging);
    return fillPage(
      cut,
      backend.kind === 'prisma'
        ? wholeRow
        : await this.rowsOf(
            cut.placed.map(({ found }) => found),
            select,
          ),
    );
  }

  /** Reads the list through an app's own `findMany`. */
  async listThrough(findMany: (args: UnknownRecord) => unknown, select: Select): Promise<unknown> {
    const { rules, request, paging } = this.query;
    const backend = this.backendFor('list');
    const plan = planList(this.query, backend);
    if (backend.kind === 'prisma' && plan.slice())
      return findMany({ ...(await select({})), ...toFindMany(this.query) });

    // No `where` and `orderBy` say this list, so its keys are found first.
    const { key } = rules.model;
    const found = await this.run(() => plan.find(backend));
    const wanted = and([
      matchingAny(
        key,
        found.map(({ row }) => tupleOf(row, key)),
      ),
      await scopeOf(rules, request),
    ]);
    const rows = await findMany({
      ...(await select(selectColumns(key))),
      where: toWhere(wanted, rules),
      orderBy: [],
      take: paging.size,
    });
    if (!isList(rows)) return rows;
    const places = new Map(found.map(({ row }, index) => [identityOf(row, key), index]));
    const placeOf = (row: unknown): number => places.get(identityOf(row, key)) ?? found.length;
    return rows.toSorted((a, b) => placeOf(a) - placeOf(b));
  }

  /** Reads the rows whose keys a back end found. The scope is asked again, since a row may have changed meanwhile. */
  async rowsOf(found: readonly Found[], select: Select): Promise<RowFinder> {
    if (found.length === 0) return wholeRow;
    const { rules, request } = this.query;
    const { key } = rules.model;
    const tuples = new Map(found.map(({ row }) => [identityOf(row, key), tupleOf(row, key)]));
    const source = { rules, database: this.database, selection: await select(selectColumns(key)) };
    const rows = await readRows(source, key, [...tuples.values()], await scopeOf(rules, request));
    return ({ row }) => rows.get(identityOf(row, key));
  }
}
