import type { Condition } from '../../core/condition/condition.js';
import { isNarrow } from '../../core/condition/narrowing.js';
import type { Step } from '../../core/condition/value.js';
import type { Model } from '../../core/model/model.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Planned, TablePlan } from './plan/plan.js';
import { mayLeaveFew, planSample, planTenantSizes, SMALL_TENANT, seemsFew } from './plan/plan-sample.js';
import type { Options, Planner } from './plan/planner.js';
import type { Runner } from './runner.js';
import { writeSample } from './write/sources.js';

/** Asks the database for the facts on which a list's plans depend, each at most once. */
export class Survey {
  #seemsFew: Promise<boolean> | undefined;
  readonly #sizes = new Map<string, Promise<boolean>>();

  /** `list` is the condition of the whole list. A cursor's part in a slice says nothing of how many rows are left. */
  constructor(
    private readonly model: Model,
    private readonly list: Condition,
    private readonly runner: Runner,
  ) {}

  /** What is worth knowing for a statement that was first planned so. Undefined if that plan stands. */
  async factsFor(
    { choices, tenants }: Planned<unknown>,
    rows: Condition | undefined,
  ): Promise<Options | undefined> {
    const readsWholeTable = choices.some(
      ({ shape, reason }) => (shape === 'set' || shape === 'groups') && reason !== 'noIndex',
    );
    const seemsFew =
      readsWholeTable && rows !== undefined && !isNarrow(rows, this.model) && (await this.#sample());
    const hasSmallTenant = tenants.length > 0 && (await this.#areSmall(tenants));
    return seemsFew || hasSmallTenant ? { seemsFew, hasSmallTenant } : undefined;
  }

  #sample(): MaybePromise<boolean> {
    const { model, list } = this;
    if (!mayLeaveFew(list, model)) return false;
    this.#seemsFew ??= this.#count((planner) => planSample(model, list, planner)).then(seemsFew);
    return this.#seemsFew;
  }

  #areSmall(tenants: readonly Step[]): Promise<boolean> {
    const key = tenants.map(({ relation }) => relation.target.name).join();
    const answer =
      this.#sizes.get(key) ??
      this.#count((planner) => planTenantSizes(tenants, planner)).then((counts) =>
        counts.every((count) => count < SMALL_TENANT),
      );
    this.#sizes.set(key, answer);
    return answer;
  }

  async #count(plan: (planner: Planner) => Planned<readonly TablePlan[]>): Promise<number[]> {
    return (await this.runner.run({ name: 'sample', plan, write: writeSample })).flat();
  }
}
