import { empty, join, type Sql, sql } from '@prisma/client-runtime-utils';
import type { Condition } from '../../../core/condition/condition.js';
import type { Aggregate, Step } from '../../../core/condition/value.js';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Column, Model, Relation, Table } from '../../../core/model/model.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { label, listed } from '../fragments.js';

export interface SqlTarget {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly syntax: SqlDialect;
  /** For tables that name none. */
  readonly schema: string | undefined;
}

/** Where a test stands in its `WHERE`. */
export interface Standing {
  readonly negated: boolean;
  /** Whether every row of the result must pass it. */
  readonly isRequired: boolean;
}

export const AT_TOP: Standing = { negated: false, isRequired: true };

export type WriteCondition = (condition: Condition, row: Row, position: Standing) => Sql;

/** What the parts of one statement share while it is written. */
export class Statement {
  /** Conditions on to-one relations, which `maxJoins` limits. */
  joins = 0;
  /** Conditions on to-many relations. */
  lookups = 0;
  #aliases = 0;
  readonly #named: Sql[] = [];

  /** Values have conditions and conditions have values, so one of the two is passed in. */
  constructor(
    readonly target: SqlTarget,
    readonly writeCondition: WriteCondition,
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
    if (!this.target.dialect.hasShallowParser) return select;
    const name = label('refiner_set_', this.#named.length);
    this.#named.push(sql`${name} AS (${select})`);
    return sql`SELECT * FROM ${name}`;
  }

  finish(select: Sql): Sql {
    return this.#named.length > 0 ? sql`WITH ${listed(this.#named)} ${select}` : select;
  }
}

/** One `SELECT`. Its joins are known once its columns, conditions and order are written. */
export class Block {
  readonly #joins: Sql[] = [];

  /** `readsAll` is set for a subquery that is read whole, whatever the outer query needs of it. */
  constructor(
    readonly statement: Statement,
    readonly readsAll = false,
  ) {}

  row(model: Model): Row {
    return new Row(this, model, this.statement.alias());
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
  /** The rows that are joined to this one, by their step or, where all are visible, by their relation. */
  readonly joined = new Map<Step | Relation, Row>();
  /** A cheap condition that leaves few rows, if there is one. Aggregates are then worked out for those alone. */
  few: Condition | undefined;
  readonly statement: Statement;
  readonly syntax: SqlDialect;

  constructor(
    readonly block: Block,
    readonly model: Model,
    readonly alias: Sql,
  ) {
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

  passes(condition: Condition, position: Standing = AT_TOP): Sql {
    return this.statement.writeCondition(condition, this, position);
  }
}
