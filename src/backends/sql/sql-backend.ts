import type { Condition } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { Backend, ByParent, Family, Group, Grouping } from '../backend.js';
import type { SqlAccess } from '../client/database.js';
import { findJob, SliceFinder } from './find-slice.js';
import type { GroupsPlan } from './plan/plan.js';
import { planGroups } from './plan/plan-groups.js';
import type { Job, SqlRules } from './runner.js';
import { Runner } from './runner.js';
import { Survey } from './survey.js';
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

  const grouping = (wanted: Grouping, family?: Family): Job<GroupsPlan, Owned<Group>> => ({
    name: wanted.by.length > 0 ? 'facet' : wanted.measures.length > 0 ? 'totals' : 'count',
    plan: (planner) => planGroups(model, wanted, family, planner),
    write: writeGroups,
  });

  const group = async (wanted: Grouping): Promise<Group[]> =>
    itemsOf(await run(grouping(wanted), wanted.where));

  runner.check(list);
  return {
    kind: 'sql',
    find: async (slice) => itemsOf(await new SliceFinder(rules, runner, survey).find(slice)),
    findEach: async (slice, family) => byParent(await run(findJob(model, slice, family)), family),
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
