import type { Condition } from '../../core/condition/condition.js';
import { ALWAYS } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import { and, not } from '../../core/condition/logic.js';
import { firstOf, groupBy, once } from '../../support/lists.js';
import type { Backend, ByParent, Family, Found, Group, Grouping, Slice } from '../backend.js';
import type { Choice } from '../choice.js';
import type { SqlAccess } from '../client/database.js';
import type { FindPlan, GroupsPlan, Planned } from './plan/plan.js';
import { planFind, planTrial } from './plan/plan-find.js';
import { planGroups } from './plan/plan-groups.js';
import { chooseStrategy, firstTrialSize, leadingRows, nextTrialSize } from './plan/strategies.js';
import type { Job, SqlRules } from './runner.js';
import { Runner } from './runner.js';
import { Survey } from './survey.js';
import { writeFind } from './write/find.js';
import { writeGroups } from './write/groups.js';
import type { Owned } from './write/reading.js';

/** `list` is the condition of the whole list, of which each read may want a part. */
export function sqlBackend(rules: SqlRules, access: SqlAccess, list: Condition): Backend {
  const { model } = rules;
  const runner = new Runner(rules, access);

  const survey = new Survey(model, list, runner);

  /** `rows` is undefined for the children of parents, which are few. */
  async function run<Plan, Result>(job: Job<Plan, Result>, rows?: Condition): Promise<Result[]> {
    const first = job.plan(runner.planner());
    const facts = await survey.factsFor(first, rows);
    return runner.run(job, facts, facts ? undefined : first);
  }

  const finding = (slice: Slice, family?: Family): Job<FindPlan, Owned<Found>> => ({
    name: family ? 'children' : slice.order.length > 0 ? 'page' : 'rows',
    plan: (planner) => planFind(model, slice, family, planner),
    write: writeFind,
  });

  const grouping = (wanted: Grouping, family?: Family): Job<GroupsPlan, Owned<Group>> => ({
    name: wanted.by.length > 0 ? 'facet' : wanted.measures.length > 0 ? 'totals' : 'count',
    plan: (planner) => planGroups(model, wanted, family, planner),
    write: writeGroups,
  });

  async function find(slice: Slice): Promise<Found[]> {
    const job = finding(slice);
    const direct = job.plan(runner.planner());
    const trial = once(() => trying(slice, firstTrialSize(slice)).plan(runner.planner()));
    const strategy = chooseStrategy({ model, slice, direct, trial });

    const tried = strategy.shape === 'trial' && (await tryFirstRows(slice, trial(), strategy));
    if (tried) return tried;
    const facts = await survey.factsFor(direct, slice.where);
    if (facts) return itemsOf(await runner.run(job, facts));
    if (strategy.shape === 'leadingFirst') return findLeadingFirst(slice, strategy);
    return itemsOf(await runner.run(job, {}, direct));
  }

  const trying = (slice: Slice, size: number): Job<FindPlan, Owned<Found>> => ({
    name: 'trial',
    plan: (planner) => planTrial(model, slice, size, planner),
    write: writeFind,
  });

  /** Undefined unless the first rows in order fill the slice. */
  async function tryFirstRows(
    slice: Slice,
    planned: Planned<FindPlan>,
    why: Choice,
  ): Promise<Found[] | undefined> {
    const size = firstTrialSize(slice);
    let found = await runner.run(trying(slice, size), {}, planned, [why]);
    const larger = found.length < slice.take && nextTrialSize(slice, size, found.length);
    if (larger) found = await runner.run(trying(slice, larger), {}, undefined, [why]);
    return found.length < slice.take ? undefined : itemsOf(found);
  }

  async function findLeadingFirst(slice: Slice, why: Choice): Promise<Found[]> {
    const findPart = async (part: Condition, take: number): Promise<Found[]> =>
      itemsOf(
        await runner.run(finding({ ...slice, where: and([slice.where, part]), take }), {}, undefined, [why]),
      );
    const leading = leadingRows(slice) ?? ALWAYS;
    const first = await findPart(leading, slice.take);
    return first.length < slice.take
      ? [...first, ...(await findPart(not(leading), slice.take - first.length))]
      : first;
  }

  const group = async (wanted: Grouping): Promise<Group[]> =>
    itemsOf(await run(grouping(wanted), wanted.where));

  runner.check(list);
  return {
    kind: 'sql',
    find,
    findEach: async (slice, family) => byParent(await run(finding(slice, family)), family),
    count: async (where) => firstOf(await group({ where, by: [], measures: [] })).count,
    group,
    groupEach: async (wanted, family) => byParent(await run(grouping(wanted, family)), family),
  };
}

function itemsOf<T>(rows: readonly Owned<T>[]): T[] {
  return rows.map((row) => row.item);
}

function byParent<T>(rows: readonly Owned<T>[], { parentColumns }: Family): ByParent<T> {
  const groups = groupBy(rows, (row) => [identityOf(row.parent, parentColumns)]);
  return new Map(Array.from(groups, ([parent, own]) => [parent, itemsOf(own)]));
}
