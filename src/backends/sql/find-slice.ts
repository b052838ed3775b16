import type { Condition } from '../../core/condition/condition.js';
import { ALWAYS } from '../../core/condition/condition.js';
import { matchingAny } from '../../core/condition/keys.js';
import { and, not } from '../../core/condition/logic.js';
import { joinsByText } from '../../core/condition/spellings.js';
import type { Model, Target } from '../../core/model/model.js';
import { firstOf, once } from '../../support/lists.js';
import type { Family, Found, Slice } from '../backend.js';
import type { Choice } from '../choice.js';
import { keysPerQuery } from '../query-size.js';
import type { FindPlan, Planned } from './plan/plan.js';
import { planFind, planTrial } from './plan/plan-find.js';
import {
  chooseStrategy,
  firstTrialSize,
  leadingRows,
  MANY_GROUPS,
  nextTrialSize,
  requiredGroups,
} from './plan/strategies.js';
import type { Job, Runner } from './runner.js';
import type { Survey } from './survey.js';
import { writeFind } from './write/find.js';
import { ownColumns } from './write/paths.js';
import type { Owned } from './write/reading.js';
import { writePassingKeys } from './write/tests.js';

export function findJob(model: Model, slice: Slice, family?: Family): Job<FindPlan, Owned<Found>> {
  return {
    name: family ? 'children' : slice.order.length > 0 ? 'page' : 'rows',
    plan: (planner) => planFind(model, slice, family, planner),
    write: writeFind,
  };
}

/** Finds one slice of a list, by the statements that its strategy asks for. */
export class SliceFinder {
  constructor(
    private readonly target: Target,
    private readonly runner: Runner,
    private readonly survey: Survey,
  ) {}

  async find(slice: Slice): Promise<Owned<Found>[]> {
    const { model } = this.target;
    const job = findJob(model, slice);
    const direct = job.plan(this.runner.planner());
    const trial = once(() => this.#trialJob(slice, firstTrialSize(slice)).plan(this.runner.planner()));
    const strategy = chooseStrategy({ model, slice, direct, trial });

    const tried = strategy.shape === 'trial' && (await this.#tryFirstRows(slice, trial(), strategy));
    if (tried) return tried;
    const facts = await this.survey.factsFor(direct, slice.where);
    if (facts) return this.runner.run(job, facts);
    if (strategy.shape === 'leadingFirst') return this.#leadingFirst(slice, strategy);
    const byKeys = strategy.shape === 'trial' && (await this.#groupsFirst(slice, direct));
    return byKeys || this.runner.run(job, {}, direct);
  }

  #trialJob(slice: Slice, size: number): Job<FindPlan, Owned<Found>> {
    return {
      name: 'trial',
      plan: (planner) => planTrial(this.target.model, slice, size, planner),
      write: writeFind,
    };
  }

  /** Undefined unless the first rows in order fill the slice. */
  async #tryFirstRows(
    slice: Slice,
    planned: Planned<FindPlan>,
    why: Choice,
  ): Promise<Owned<Found>[] | undefined> {
    const size = firstTrialSize(slice);
    let found = await this.runner.run(this.#trialJob(slice, size), {}, planned, [why]);
    const larger = found.length < slice.take && nextTrialSize(slice, size, found.length);
    if (larger) found = await this.runner.run(this.#trialJob(slice, larger), {}, undefined, [why]);
    return found.length < slice.take ? undefined : found;
  }

  /** Few groups that pass name the rows. With many, the order is walked. The database cannot tell which it will be. */
  async #groupsFirst(
    slice: Slice,
    { plan: { source }, choices }: Planned<FindPlan>,
  ): Promise<Owned<Found>[] | undefined> {
    const { model, dialect } = this.target;
    const test = source.kind === 'table' ? requiredGroups(source.where) : undefined;
    // Where a set is made anew each time that it is named, the groups would cost twice.
    if (!test || source.kind !== 'table' || !dialect.sharesNamedSets) return undefined;
    const { relation } = firstOf(test.of.path.steps);
    // The groups' keys are then not the rows' own.
    if (relation.foreignKey.length > 0 && joinsByText(relation)) return undefined;
    const columns = ownColumns(relation, model);
    const take = Math.min(MANY_GROUPS, keysPerQuery(columns, slice.where, dialect));
    const plan = { test, row: source.row, columns, take };
    const keys = await this.runner.run({
      name: 'groups',
      plan: () => ({ plan, choices, sought: [], tenants: [] }),
      write: writePassingKeys,
    });

    if (keys.length === 0) return [];
    if (keys.length === take) return this.runner.run(findJob(model, slice), { hasManyGroups: true });
    return this.runner.run(
      findJob(model, { ...slice, where: and([matchingAny(columns, keys), slice.where]) }),
    );
  }

  async #leadingFirst(slice: Slice, why: Choice): Promise<Owned<Found>[]> {
    const findPart = (part: Condition, take: number): Promise<Owned<Found>[]> =>
      this.runner.run(
        findJob(this.target.model, { ...slice, where: and([slice.where, part]), take }),
        {},
        undefined,
        [why],
      );
    const leading = leadingRows(slice) ?? ALWAYS;
    const first = await findPart(leading, slice.take);
    return first.length < slice.take
      ? [...first, ...(await findPart(not(leading), slice.take - first.length))]
      : first;
  }
}
