import type { Backend, ByParent, Family, Found, Group, Grouping, Measure } from '../backends/backend.js';
import type { Select } from '../backends/client/database.js';
import { childrenOf, needsJoin, tenantOfParents } from '../backends/family.js';
import { mergeGroups } from '../backends/memory/measures.js';
import { prismaBackend } from '../backends/prisma/prisma-backend.js';
import { keysPerQuery } from '../backends/query-size.js';
import type { Query } from '../core/check/query.js';
import type { Condition } from '../core/condition/condition.js';
import { ALWAYS } from '../core/condition/condition.js';
import { identityOf, tupleOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { selectColumns } from '../core/model/model.js';
import { chunks, firstOf } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { mergeDeep } from '../support/records.js';
import type { ListReader, ReadShape } from './list-reader.js';
import type { Cut, PageOfRows, Plan } from './page/page-plan.js';
import { cutPage, fillPage, rowsToFind } from './page/page-plan.js';
import { planList, planPage } from './page/plan-page.js';
import type { RowFinder } from './read-rows.js';
import { refuseAlikeKeys, rowsIn, wholeRow } from './read-rows.js';
import type { RowBudget } from './row-budget.js';

/** Gives each parent its share of what was read for all of them. */
export type Shares<T> = (parent: UnknownRecord) => T;

export interface BudgetedFamily extends Family {
  /** What the children's rows and buckets are charged to. */
  readonly budget?: RowBudget | undefined;
}

/** How many results a read gives each parent, and how many of those are no look-ahead. */
interface Portion {
  readonly take: number;
  readonly size: number;
}

const UNBOUNDED: Portion = { take: Number.MAX_SAFE_INTEGER, size: Number.MAX_SAFE_INTEGER };

export interface Children {
  readonly reader: ListReader;
  readonly family: BudgetedFamily;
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
  family: BudgetedFamily,
  grouping: Grouping,
  backend: Backend = reader.backendForGroups(grouping, family),
): Promise<Shares<readonly Group[]>> {
  const { top } = grouping;
  // The groups within groups have no look-ahead that could be told from the rest.
  const portion = grouping.within ? UNBOUNDED : top && { take: top.take, size: top.take - 1 };
  try {
    const groups = await inBatches(reader, family, portion, (some) => backend.groupEach(grouping, some));
    return (parent) => groups.get(identityOf(parent, family.parentColumns)) ?? [];
  } catch (error) {
    if (error !== family.budget?.refusal) throw error;
    // Only those who ask for these buckets are refused, and not the totals that are read beside them.
    return () => {
      throw error;
    };
  }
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
  const finder = reader.backendFor(shape, undefined, isAlone ? undefined : family);
  const plan = makePlan(reader.query, finder);
  const slice = finder.kind === 'prisma' && perParent ? undefined : plan.slice();

  // A bounded query may as well read whole rows. Nor can a row be found again by a date that Prisma has cut.
  const { model, dialect } = reader.query.rules;
  const { key } = model;
  const readsWhole =
    finder.kind === 'prisma' && (isAlone || !slice || key.some(({ type }) => type === 'DateTime'));
  const backend = readsWhole
    ? prismaBackend(reader.query.rules, reader.database, ALWAYS, (needed) =>
        select(mergeDeep(needed, selectColumns(key))),
      )
    : finder;
  const { paging } = reader.query;
  const size = shape === 'connection' ? rowsToFind(paging) - 1 : paging.size;
  const portion = { take: slice?.take ?? size + 1, size };
  const findOwn = async (own: Family): Promise<ByParent<Found>> =>
    new Map([
      [
        identityOf(firstOf(own.parents), own.parentColumns),
        await plan.find(narrowed(backend, childrenOf(own, dialect))),
      ],
    ]);
  const found =
    slice && (!isAlone || (finder.kind === 'sql' && needsJoin(family, dialect)))
      ? await inBatches(reader, family, portion, (some) => backend.findEach(slice, some))
      : await inBatches(reader, family, portion, findOwn, 1);
  return { plan, found, rowsOf: (shown) => (readsWhole ? wholeRow : reader.rowsOf(shown, select)) };
}

function narrowed(backend: Backend, own: Condition): Backend {
  return {
    ...backend,
    find: (slice) => backend.find({ ...slice, where: and([own, slice.where]) }),
    count: (where) => backend.count(and([own, where])),
  };
}

/** One query for all the parents, unless they are more than a query can name. */
async function inBatches<T>(
  reader: ListReader,
  { budget, ...family }: BudgetedFamily,
  portion: Portion | undefined,
  read: (some: Family) => Promise<ByParent<T>>,
  batchSize?: number,
): Promise<ByParent<T>> {
  const { condition, rules } = reader.query;
  const { parentModel, parentColumns } = family;
  // As in a join, a NULL has no children.
  const keyed = family.parents.filter((parent) => !tupleOf(parent, parentColumns).includes(null));
  await refuseAlikeKeys(
    rules,
    reader.database,
    parentModel,
    parentColumns,
    keyed.map((parent) => tupleOf(parent, parentColumns)),
  );
  const batches = chunks(keyed, batchSize ?? keysPerQuery(family.parentColumns, condition, rules.dialect));
  const tenant = rules.dialect.hasShards ? tenantOfParents(family, condition) : undefined;
  const readBatch = (parents: readonly UnknownRecord[]): Promise<ByParent<T>> =>
    budget && portion
      ? withinBudget(budget, { ...family, parents, tenant }, portion, read)
      : read({ ...family, parents, tenant });
  const results = await reader.run(() => Promise.all(batches.map(readBatch)));
  return new Map(results.flatMap((result) => [...result]));
}

/** A result that `most` has cut is over the budget even without its look-ahead, so it is never shown. */
function withinBudget<T>(
  budget: RowBudget,
  family: Family,
  { take, size }: Portion,
  read: (some: Family) => Promise<ByParent<T>>,
): Promise<ByParent<T>> {
  const { length } = family.parents;
  return budget.read({
    atMost: length * size,
    run(left) {
      const most = left + length * Math.max(0, take - size) + 1;
      return read(most < length * take ? { ...family, most } : family);
    },
    sizeOf: (results) => [...results.values()].reduce((sum, own) => sum + Math.min(own.length, size), 0),
  });
}
