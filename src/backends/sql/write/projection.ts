import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import type { ValueAtPath } from '../../../core/condition/value.js';
import { identityOfTerm } from '../../../core/order/order-term.js';
import type { Found } from '../../backend.js';
import { label, labelled, labelsOf, listed, whole } from '../fragments.js';
import type { FindPlan } from '../plan/plan.js';
import { writeOrder } from './order.js';
import type { Origin } from './paths.js';
import { fromAndWhere, planned } from './paths.js';
import type { Owned, SqlReading } from './reading.js';
import { recordOf, selecting } from './reading.js';
import { atMost } from './sources.js';
import type { SqlTarget } from './statement.js';
import { writeValueAt } from './values.js';

/** An `ORDER BY` names these beside the tables' own columns, none of which should start so. */
const VALUE = 'refiner_v';

/** The key, the order's values and those that are read, each once, as the columns of a subquery. */
export class Projection {
  readonly #values: ValueAtPath[] = [];
  readonly #places = new Map<string, number>();

  constructor(
    private readonly plan: FindPlan,
    private readonly target: SqlTarget,
  ) {
    for (const column of target.model.key) this.#add(column.name, { steps: [], column });
    for (const term of [...plan.slice.order, ...plan.slice.reads]) this.#add(identityOfTerm(term), term);
  }

  /** `SELECT` and the columns. */
  columns({ row, link }: Pick<Origin, 'row' | 'link'>): Sql {
    const values = this.#values.map((value) => writeValueAt(value, row));
    return sql`SELECT ${listed([...labelled('p', link), ...labelled(VALUE, values)])}`;
  }

  /** By the names of the columns, so that no value is worked out twice. */
  get orderBy(): Sql {
    return writeOrder(this.plan.order, (term) => this.#nameOf(identityOfTerm(term)), this.target.syntax);
  }

  get limit(): Sql {
    const { skip, take } = this.plan.slice;
    return sql`LIMIT ${whole(take)} ${skip > 0 ? sql`OFFSET ${BigInt(skip)}` : empty}`;
  }

  /** The slice of some rows. */
  seek(origin: Origin, ...tests: readonly Sql[]): Sql {
    return sql`${this.columns(origin)} ${fromAndWhere(origin, ...tests)} ${this.orderBy} ${this.limit}`;
  }

  /** Only the rows that are left are converted for the driver. */
  outer(inner: Sql, where: Sql = empty): SqlReading<Owned<Found>> {
    const { source, slice } = this.plan;
    const { key } = this.target.model;
    const parentColumns = source.kind === 'children' ? source.family.parentColumns : [];
    const names = [...key.map(({ name }) => name), ...slice.reads.map(identityOfTerm)];
    const { columns, parse } = selecting(
      [...labelsOf(sql`picked`, 'p', parentColumns), ...names.map((name) => this.#nameOf(name))],
      [...parentColumns, ...key, ...slice.reads.map((term) => term.column)],
      this.target.syntax,
    );
    return {
      select: sql`SELECT ${listed(columns)} FROM (${inner}) picked ${where} ${this.orderBy} ${atMost(source)}`,
      parse(row) {
        const values = parse(row);
        const parent = recordOf(parentColumns, values.splice(0, parentColumns.length));
        return { parent, item: { row: recordOf(key, values.splice(0, key.length)), values } };
      },
    };
  }

  #nameOf(identity: string): Sql {
    return label(VALUE, planned(this.#places.get(identity)));
  }

  #add(identity: string, value: ValueAtPath): void {
    if (!this.#places.has(identity)) this.#places.set(identity, this.#values.push(value) - 1);
  }
}
