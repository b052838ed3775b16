import type {
  Backend,
  ByParent,
  Dimension,
  Family,
  Found,
  Group,
  Grouping,
  Measure,
} from '../backends/backend.js';
import type { Select } from '../backends/client/database.js';
import { childrenOf, foreignKeyOf } from '../backends/family.js';
import { mergeGroups } from '../backends/memory/measures.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { mergeDeep } from '../backends/prisma/sort-values.js';
import { keysPerQuery } from '../backends/query-size.js';
import type { Query } from '../core/check/query.js';
import type { Condition } from '../core/condition/condition.js';
import { identityOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { selectColumns } from '../core/model/model.js';
import { chunks } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { chooseBackend } from './choose-backend.js';
import type { ListReader, ReadShape } from './list-reader.js';
import type { Cut, PageOfRows, Plan } from './page/page-plan.js';
import { cutPage, fillPage } from './page/page-plan.js';
import { planList, planPage } from './page/plan-page.js';
import type { RowFinder } from './read-rows.js';
import { rowsIn, wholeRow } from './read-rows.js';

/** Gives each parent its share of what was read for all of them. */
export type Shares<T> = (parent: UnknownRecord) => T;

export interface Children {
  readonly reader: ListReader;
  readonly family: Family;
  readonly select: Select;
  /** Without SQL, asks for a query for each parent, where one for all would read the key of every child. */
  readonly perParent?: boolean | undefined;
}

export async function readLists(children: Children): Promise<Shares<UnknownRecord[]>> {
  const { found, rowsOf } = await findChildren(children, 'list', planList);
  const rowOf = await rowsOf([...found.values()].flat());
  return (parent) => rowsIn(found.get(identityOf(parent, children.family.parentColumns)) ?? [], rowOf);
}

export async function readPages(children: Children): Promise<Shares<PageOfRows>> {
  const { plan, found, rowsOf } = await findChildren(children, 'connection', planPage);
  const cut = (own: readonly Found[]): Cut => cutPage(plan.place(own), children.reader.query.paging);
  const cuts = new Map(Array.from(found, ([parent, own]) => [parent, cut(own)]));
  const rowOf = await rowsOf([...cuts.values()].flatMap(({ placed }) => placed.map((one) => one.found)));
  return (parent) => fillPage(cuts.get(identityOf(parent, children.family.parentColumns)) ?? cut([]), rowOf);
}

/** The count and the measures of each parent's rows. */
export async function measureChildren(
  reader: ListReader,
  family: Family,
  measures: readonly Measure[],
): Promise<Shares<Group>> {
  const groupsOf = await groupChildren(reader, family, { where: reader.query.condition, by: [], measures });
  return (parent) => mergeGroups(groupsOf(parent), measures, reader.query.rules.dialect);
}

export async function groupChildren(
  reader: ListReader,
  family: Family,
  grouping: Grouping,
): Promise<Shares<readonly Group[]>> {
  const backend = backendForGroups(reader, grouping, foreignKeyOf(family) === undefined);
  const groups = await inBatches(reader, family, (some) => backend.groupEach(grouping, some));
  return (parent) => groups.get(identityOf(parent, family.parentColumns)) ?? [];
}

async function findChildren<P extends Plan>(
  { reader, family, select, perParent }: Children,
  shape: ReadShape,
  makePlan: (query: Query, backend: Backend) => P,
): Promise<{
  plan: P;
  found: ByParent<Found>;
  rowsOf: (found: readonly Found[]) => MaybePromise<RowFinder>;
}> {
  const isAlone = family.parents.length === 1;
  const finder = reader.backendFor(shape, undefined, isAlone ? undefined : 'prefersSql');
  const plan = makePlan(reader.query, finder);
  const slice = finder.kind === 'prisma' && perParent ? undefined : plan.slice();

  // A bounded query may as well read whole rows. Nor can a row be found again by a date that Prisma has cut.
  const { key } = reader.query.rules.model;
  const readsWhole =
    finder.kind === 'prisma' && (isAlone || !slice || key.some(({ type }) => type === 'DateTime'));
  const backend = readsWhole
    ? prismaBackend(reader.query.rules, reader.database, (needed) =>
        select(mergeDeep(needed, selectColumns(key))),
      )
    : finder;
  const findOwn = async (parent: UnknownRecord): Promise<[string, readonly Found[]]> => [
    identityOf(parent, family.parentColumns),
    await plan.find(narrowed(backend, childrenOf({ ...family, parents: [parent] }))),
  ];
  const found =
    slice && !isAlone
      ? await inBatches(reader, family, (some) => backend.findEach(slice, some))
      : new Map(await reader.run(() => Promise.all(family.parents.map(findOwn))));
  return { plan, found, rowsOf: (shown) => (readsWhole ? wholeRow : reader.rowsOf(shown, select)) };
}

function narrowed(backend: Backend, own: Condition): Backend {
  return {
    ...backend,
    find: (slice) => backend.find({ ...slice, where: and([own, slice.where]), few: own }),
    count: (where) => backend.count(and([own, where])),
  };
}

/** One query for all the parents, unless they are more than a query can name. */
async function inBatches<T>(
  reader: ListReader,
  family: Family,
  read: (some: Family) => Promise<ByParent<T>>,
): Promise<ByParent<T>> {
  const { condition, rules } = reader.query;
  const batches = chunks(family.parents, keysPerQuery(family.parentColumns, condition, rules.dialect));
  const results = await reader.run(() => Promise.all(batches.map((parents) => read({ ...family, parents }))));
  return new Map(results.flatMap((result) => [...result]));
}

/** Prisma groups by the model's own columns, and so by parents only where those hold their keys. */
export function backendForGroups(
  { query, database }: ListReader,
  { where, by, measures }: Grouping,
  prefersSql: boolean,
): Backend {
  const hasFloatDecimals =
    query.rules.dialect.decimals === 'float' && measures.some(({ column }) => column.type === 'Decimal');
  const needed = [...by, ...measures].some(isBeyondGroupBy);
  return chooseBackend(query.rules, database, {
    condition: where,
    beyond: needed ? 'needsSql' : prefersSql || hasFloatDecimals ? 'prefersSql' : undefined,
  });
}

function isBeyondGroupBy({ steps, column, period }: Dimension): boolean {
  return steps.length > 0 || column.derivation !== undefined || column.isList || period !== undefined;
}
