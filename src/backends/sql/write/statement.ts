import { empty, join, type Sql, sql } from '@prisma/client-runtime-utils';
import type { Aggregate, Computed, Value } from '../../../core/condition/value.js';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Column, Model, Table } from '../../../core/model/model.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { label, listed } from '../fragments.js';
import type { RowPlan, Rows, StepPlan, Test } from '../plan/plan.js';

export interface SqlTarget {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly syntax: SqlDialect;
  /** For tables that name none. */
  readonly schema: string | undefined;
}

export type WriteTest = (test: Test, row: Row) => Sql;

/** Tests, values and aggregates hold one another, so they are passed in. */
export interface Writers {
  readonly test: WriteTest;
  readonly value: (value: Value, row: Row) => Sql;
}

/** What the parts of one statement share while it is written. */
export class Statement {
  /** The keys of the rows that paths start from, by the names of their columns. Each is written once. */
  readonly starts = new Map<Rows, Map<string, Sql>>();
  /** The definitions whose own SQL it holds. */
  readonly owners = new Set<string>();
  readonly #shared = new Map<object, Sql>();
  #aliases = 0;
  readonly #named: Sql[] = [];

  constructor(
    readonly target: SqlTarget,
    readonly writers: Writers,
    /** The computed values that have their declared type without a cast. */
    readonly uncast: ReadonlySet<Computed> = new Set(),
  ) {}

  alias(): Sql {
    return label('t', this.#aliases++);
  }

  table({ name, schema = this.target.schema }: Table): Sql {
    const { quote } = this.target.syntax;
    return schema === undefined ? quote(name) : sql`${quote(schema)}.${quote(name)}`;
  }

  /** A subquery that refers to nothing outside it. A shallow parser gets it under a name, so that nesting costs no depth. */
  standalone(select: Sql): Sql {
    return this.target.dialect.hasShallowParser ? this.#name(select, empty) : select;
  }

  /** The same, for one that is run once whatever the planner expects of it. */
  once(set: Sql, columns: number): Sql {
    return this.target.syntax.runOnce(this.standalone(set), columns, (select) =>
      this.#name(select, sql`MATERIALIZED`),
    );
  }

  /** The rows of a plan that several parts of the statement read. They are written and run once. */
  shared(plan: object, write: () => Sql): Sql {
    const rows = this.#shared.get(plan) ?? this.#name(write(), sql`MATERIALIZED`);
    this.#shared.set(plan, rows);
    return rows;
  }

  #name(select: Sql, manner: Sql): Sql {
    const name = label('refiner_set_', this.#named.length);
    this.#named.push(sql`${name} AS ${manner} (${select})`);
    return sql`SELECT * FROM ${name}`;
  }

  finish(select: Sql): Sql {
    return this.#named.length > 0 ? sql`WITH ${listed(this.#named)} ${select}` : select;
  }
}

/** One `SELECT`. Its joins are known once its columns, conditions and order are written. */
export class Block {
  readonly #joins: Sql[] = [];

  constructor(readonly statement: Statement) {}

  row(plan: RowPlan): Row {
    return new Row(this, plan, this.statement.alias());
  }

  join(clause: Sql): void {
    this.#joins.push(clause);
  }

  get joins(): Sql {
    return this.#joins.length > 0 ? join(this.#joins, ' ') : empty;
  }
}

/** One table of a `SELECT`. */
export class Row {
  /** The aggregates that can be named here already. */
  readonly aggregates = new Map<Aggregate, Sql>();
  /** For each joined aggregate, a column that is NULL for the rows that have no group. */
  readonly groupKeys = new Map<Aggregate, Sql>();
  readonly joined = new Map<StepPlan, Row>();
  readonly model: Model;
  readonly statement: Statement;
  readonly syntax: SqlDialect;

  constructor(
    readonly block: Block,
    readonly plan: RowPlan,
    readonly alias: Sql,
  ) {
    this.model = plan.model;
    this.statement = block.statement;
    this.syntax = block.statement.target.syntax;
  }

  get source(): Sql {
    return sql`${this.statement.table(this.model.table)} ${this.alias}`;
  }

  column({ name, storedName = name }: Pick<Column, 'name' | 'storedName'>): Sql {
    return sql`${this.alias}.${this.syntax.quote(storedName)}`;
  }

  columns(columns: readonly Column[]): Sql[] {
    return columns.map((column) => this.column(column));
  }

  passes(test: Test): Sql {
    return this.statement.writers.test(test, this);
  }

  value(value: Value): Sql {
    return this.statement.writers.value(value, this);
  }

  /** The same, as a list that leaves out what every row passes. */
  testsOf(...tests: readonly Test[]): Sql[] {
    return tests
      .filter((test) => test.kind !== 'all' || test.parts.length > 0)
      .map((test) => this.passes(test));
  }
}
