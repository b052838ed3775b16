import type { Condition } from '../../../core/condition/condition.js';
import { isOnColumns } from '../../../core/condition/narrowing.js';
import type { Aggregate, Computed, Step, Value, ValueAtPath } from '../../../core/condition/value.js';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Model, Relation } from '../../../core/model/model.js';
import type { Choice } from '../../choice.js';
import type { Place } from './place.js';
import type { AggregatePlan, PassPlan, Planned, Sought, Test } from './plan.js';
import { planJoin } from './plan-rows.js';
import { planTest } from './plan-tests.js';
import { planValue } from './plan-values.js';
import type { Standing } from './standing.js';

export interface Options {
  /** Names no rows twice, for a statement that would otherwise have too many parameters. */
  readonly isFrugal?: boolean | undefined;
  /** Whether a sample has shown that the plain conditions leave few rows. */
  readonly seemsFew?: boolean | undefined;
  /** Whether many groups are known to pass, so that walking the order is quicker than starting from them. */
  readonly hasManyGroups?: boolean | undefined;
  /** Whether a count has shown that each tenant behind a relation has few rows. */
  readonly hasSmallTenant?: boolean | undefined;
}

/** Steps that may rest on rows which only seem few. Were they many, each such step would cost several scans. */
const MAX_HOPEFUL_STEPS = 8;

/** What the parts of one statement share while it is planned. They call each other through it. */
export class Planner {
  readonly choices: Choice[] = [];
  /** Conditions on to-one relations, which `maxJoins` limits. */
  toOneSteps = 0;
  lookups = 0;
  joins = 0;
  /** What reads a whole table, so that later steps can share it. */
  readonly sets = new Map<Relation, number>();
  readonly passes: (PassPlan & { readonly depth: number; readonly row: Place; readonly tests: Test[] })[] =
    [];
  readonly groups = new Map<Aggregate, AggregatePlan>();
  readonly #sought = new Map<Computed, Sought>();
  #hopes = 0;
  readonly #tenants = new Map<Relation, Step>();

  constructor(
    readonly dialect: Dialect,
    readonly options: Options = {},
  ) {}

  /** Whether the next step may count on the rows of a place being few. */
  countOnFew({ reach }: Place): { isFew: boolean; mayReach: boolean } {
    const isFew = reach !== undefined && (reach.isSure || this.#hopes++ < MAX_HOPEFUL_STEPS);
    return { isFew, mayReach: isFew && !this.options.isFrugal };
  }

  /** Whether these rows belong to a small tenant, which their scope names through a relation. Notes the question. */
  isOfSmallTenant(parts: readonly Condition[]): boolean {
    const step = parts.some(isOnColumns) ? undefined : parts.find((part) => part.kind === 'related');
    if (step) this.#tenants.set(step.relation, step);
    return step !== undefined && this.options.hasSmallTenant === true;
  }

  /** Notes a value that the statement tests or sorts by. */
  seek(column: Value, model: Model): void {
    const computed = column.derivation;
    if (computed?.kind === 'lowercase') this.seek(computed.of, model);
    if (computed?.kind === 'computed') this.#sought.set(computed, { model, column, computed });
  }

  note<Shape extends string>(choice: Choice<Shape>): Shape {
    this.choices.push(choice);
    return choice.shape;
  }

  planned<Plan>(plan: Plan): Planned<Plan> {
    return {
      plan,
      choices: this.choices,
      sought: [...this.#sought.values()],
      tenants: [...this.#tenants.values()],
    };
  }

  /** For the light conditions that name a reach. They have none of their own. */
  aside(): Planner {
    return new Planner(this.dialect, { isFrugal: true, hasSmallTenant: this.options.hasSmallTenant });
  }

  test(condition: Condition, place: Place, standing: Standing): Test {
    return planTest(condition, place, standing, this);
  }

  /** Settles how each aggregate and related row that a value reads is found. */
  value({ steps, column }: ValueAtPath, place: Place): void {
    planValue(
      column,
      steps.reduce((owner, step) => planJoin(step, owner, this), place),
      this,
    );
  }
}
