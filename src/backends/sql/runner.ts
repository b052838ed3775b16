import type { Sql } from '@prisma/client-runtime-utils';
import type { Condition } from '../../core/condition/condition.js';
import type { Computed } from '../../core/condition/value.js';
import type { Limits } from '../../core/model/limits.js';
import type { Target } from '../../core/model/model.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Choice } from '../choice.js';
import type { SqlAccess } from '../client/database.js';
import { fitsQuery, refuseOversized } from '../query-size.js';
import { inAppSql } from './app-sql-error.js';
import type { SqlDialect } from './dialects/sql-dialect.js';
import { syntaxOf } from './dialects/syntaxes.js';
import type { Planned } from './plan/plan.js';
import { planTable } from './plan/plan-rows.js';
import type { Options } from './plan/planner.js';
import { Planner } from './plan/planner.js';
import { findUncast } from './uncast.js';
import { fromAndWhere, writeTable } from './write/paths.js';
import type { SqlReading } from './write/reading.js';
import { Statement } from './write/statement.js';
import { writeTest } from './write/tests.js';
import { writeValue } from './write/values.js';

export interface SqlRules extends Target {
  readonly name: string;
  readonly limits: Limits;
}

/** One statement, at each of its stages. */
export interface Job<Plan, Result> {
  readonly name: string;
  readonly plan: (planner: Planner) => Planned<Plan>;
  readonly write: (plan: Plan, statement: Statement) => SqlReading<Result>;
}

/** Takes statements from their plans to their results. */
export class Runner {
  readonly #syntax: SqlDialect;

  constructor(
    private readonly rules: SqlRules,
    private readonly access: SqlAccess,
  ) {
    this.#syntax = syntaxOf(rules.dialect);
  }

  planner(options?: Options): Planner {
    return new Planner(this.rules.dialect, options);
  }

  /** Refuses a condition that the database could not run. */
  check(where: Condition): void {
    const planner = this.planner({ isFrugal: true });
    const statement = this.#start(undefined);
    const rows = fromAndWhere(writeTable(planTable(this.rules.model, where, planner), statement));
    refuseOversized(
      { parameters: statement.finish(rows).values.length, joins: planner.toOneSteps },
      this.rules,
    );
  }

  /** `planned` saves planning again, and `earlier` are the choices that led to this statement. */
  async run<Plan, Result>(
    job: Job<Plan, Result>,
    options: Options = {},
    { plan, choices, sought }: Planned<Plan> = job.plan(this.planner(options)),
    earlier: readonly Choice[] = [],
  ): Promise<Result[]> {
    const schema = await this.access.schema();
    const ask = (asking: Statement, select: Sql): Promise<readonly UnknownRecord[]> =>
      this.#query(asking, select, 'types', []);
    const uncast = sought.length > 0 ? await findUncast(sought, () => this.#start(schema), ask) : undefined;
    const statement = this.#start(schema, uncast);
    const { select, parse } = job.write(plan, statement);
    const finished = statement.finish(select);
    const parameters = finished.values;
    if (!options.isFrugal && !fitsQuery(parameters.length, this.rules.dialect))
      return this.run(job, { ...options, isFrugal: true }, undefined, earlier);
    refuseOversized({ parameters: parameters.length, joins: 0 }, this.rules);
    return (await this.#query(statement, finished, job.name, [...earlier, ...choices])).map(parse);
  }

  async #query(
    { owners }: Statement,
    select: Sql,
    job: string,
    choices: readonly Choice[],
  ): Promise<readonly UnknownRecord[]> {
    const { sendable, received } = this.#syntax;
    const sent = sendable?.(select) ?? select;
    try {
      const rows = await this.access.query({
        job,
        // Both names are the app's or ours, and are words. First, since logs cut a long statement short.
        sql: `/* refiner:${this.rules.name} job:${job} */ ${this.#syntax.textOf(sent)}`,
        parameters: sent.values,
        choices,
      });
      return received ? rows.map(received) : rows;
    } catch (error) {
      throw inAppSql(error, owners);
    }
  }

  #start(schema: string | undefined, uncast?: ReadonlySet<Computed>): Statement {
    const { model, dialect } = this.rules;
    const syntax = this.#syntax;
    return new Statement(
      { model, dialect, syntax, schema: schema ?? syntax.defaultSchema },
      { test: writeTest, value: writeValue },
      uncast,
    );
  }
}
