import type { ByParent, Family, Found, Group, Measure } from '../backends/backend.js';
import { childrenOf } from '../backends/family.js';
import { mergeGroups } from '../backends/memory/measures.js';
import { identityOf } from '../core/condition/keys.js';
import { and } from '../core/condition/logic.js';
import { chunks } from '../support/lists.js';
import type { UnknownRecord } from '../support/records.js';
import type { ListReader } from './list-reader.js';
import type { Cut, PageOfRows, Plan } from './page/page-plan.js';
import { cutPage, fillPage } from './page/page-plan.js';
import { planList, planPage } from './page/plan-page.js';
import { keysPerQuery, readFound } from './read-rows.js';

/** Gives each parent its share of what was read for all of them. */
export type Shares<T> = (parent: UnknownRecord) => T;

export interface Children {
  readonly reader: ListReader;
  readonly family: Family;
  /** Covers the key. */
  readonly selection: UnknownRecord;
  /** Asks for a query for each parent, where one for all would read the key of every child. */
  readonly perParent?: boolean | undefined;
}

export async function readLists(children: Children): Promise<Shares<UnknownRecord[]>> {
  const { reader, family, selection } = children;
  const found = await findChildren(planList(reader.query), children);
  const rowOf = await readFound([...found.values()].flat(), reader.query, reader.database, selection);
  return (parent) =>
    (found.get(identityOf(parent, family.parentColumns)) ?? []).map(rowOf).filter((row) => row !== undefined);
}

export async function readPages(children: Children): Promise<Shares<PageOfRows>> {
  const { reader, family, selection } = children;
  const plan = planPage(reader.query);
  const cut = (found: readonly Found[]): Cut => cutPage(plan.place(found), reader.query.paging);
  const cuts = new Map(
    Array.from(await findChildren(plan, children), ([parent, found]) => [parent, cut(found)]),
  );
  const shown = [...cuts.values()].flatMap(({ placed }) => placed.map(({ found }) => found));
  const rowOf = await readFound(shown, reader.query, reader.database, selection);
  return (parent) => fillPage(cuts.get(identityOf(parent, family.parentColumns)) ?? cut([]), rowOf);
}

/** The count and the measures of each parent's rows. */
export async function measureChildren(
  reader: ListReader,
  family: Family,
  measures: readonly Measure[],
): Promise<Shares<Group>> {
  const { condition, rules } = reader.query;
  const groups = await inBatches(reader, family, (some) =>
    reader.backend().groupEach({ where: condition, measures }, some),
  );
  return (parent) =>
    mergeGroups(groups.get(identityOf(parent, family.parentColumns)) ?? [], measures, rules.dialect);
}

function findChildren(plan: Plan, { reader, family, perParent }: Children): Promise<ByParent<Found>> {
  const backend = reader.backend();
  const slice = plan.slice();
  if (slice && !perParent) return inBatches(reader, family, (some) => backend.findEach(slice, some));

  const findOwn = async (parent: UnknownRecord): Promise<[string, readonly Found[]]> => {
    const own = childrenOf({ ...family, parents: [parent] });
    const found = await plan.find({
      ...backend,
      find: (part) => backend.find({ ...part, where: and([own, part.where]) }),
      count: (where) => backend.count(and([own, where])),
    });
    return [identityOf(parent, family.parentColumns), found];
  };
  return reader.run(async () => new Map(await Promise.all(family.parents.map(findOwn))));
}

/** One query for all the parents, unless they are more than a query can name. */
export async function inBatches<T>(
  reader: ListReader,
  family: Family,
  read: (some: Family) => Promise<ByParent<T>>,
): Promise<ByParent<T>> {
  const batches = chunks(family.parents, keysPerQuery(family.parentColumns, reader.query.rules.dialect));
  const results = await reader.run(() => Promise.all(batches.map((parents) => read({ ...family, parents }))));
  return new Map(results.flatMap((result) => [...result]));
}
