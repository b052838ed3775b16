import { empty, type Sql, sql } from '@prisma/client-runtime-utils';
import type { ValueAtPath } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import type { Term } from '../../../core/order/order-term.js';
import { identityOfTerm } from '../../../core/order/order-term.js';
import type { Found, Slice } from '../../backend.js';
import { label, labelled, labelsOf, listed, whole } from '../fragments.js';
import type { Owned, SqlReading } from './reading.js';
import { recordOf, selecting } from './reading.js';
import type { Origin } from './sources.js';
import { fromAndWhere } from './sources.js';
import type { Row, SqlTarget } from './statement.js';
import { writeOrder, writeValueAt } from './values.js';

/** The key, the order's values and those that are read, each once, as the columns `v0`, `v1` and so on of a subquery. */
export class Projection {
  readonly #values: ValueAtPath[] = [];
  readonly #places = new Map<string, number>();

  constructor(
    private readonly slice: Slice,
    private readonly target: SqlTarget,
  ) {
    for (const column of target.model.key) this.#add(column.name, { steps: [], column });
    for (const term of [...slice.order, ...slice.reads]) this.#add(identityOfTerm(term), term);
  }

  /** `SELECT` and the columns. */
  inner({ row, parent }: Pick<Origin, 'row' | 'parent'>): Sql {
    return sql`SELECT ${listed([
      ...labelled('p', parent),
      ...labelled(
        'v',
        this.#values.map((value) => writeValueAt(value, row)),
      ),
    ])}`;
  }

  /** Only the rows that are left are converted for the driver. */
  outer(inner: Sql, parentColumns: readonly Column[], where: Sql = empty): SqlReading<Owned<Found>> {
    const { slice, target } = this;
    const picked = sql`picked`;
    const { key } = target.model;
    const sqlOf = (path: string): Sql => sql`${picked}.${label('v', this.#places.get(path) ?? -1)}`;
    const { columns, parse } = selecting(
      [
        ...labelsOf(picked, 'p', parentColumns),
        ...[...key.map(({ name }) => name), ...slice.reads.map(identityOfTerm)].map(sqlOf),
      ],
      [...parentColumns, ...key, ...slice.reads.map((term) => term.column)],
      target.syntax,
    );
    return {
      select: sql`SELECT ${listed(columns)} FROM (${inner}) ${picked} ${where} ${this.#orderBy((term) => sqlOf(identityOfTerm(term)))}`,
      parse(row) {
        const values = parse(row);
        const parent = recordOf(parentColumns, values.splice(0, parentColumns.length));
        return { parent, item: { row: recordOf(key, values.splice(0, key.length)), values } };
      },
    };
  }

  orderBy(row: Row): Sql {
    return this.#orderBy((term) => writeValueAt(term, row));
  }

  /** The slice of a source's rows. */
  seek(source: Origin, columns: Sql = this.inner(source)): Sql {
    const { where, skip, take } = this.slice;
    const order = this.orderBy(source.row);
    return sql`${columns} ${fromAndWhere(source, where)} ${order} LIMIT ${whole(take)} ${skip > 0 ? sql`OFFSET ${BigInt(skip)}` : empty}`;
  }

  #orderBy(sqlOf: (term: Term) => Sql): Sql {
    const { order, where } = this.slice;
    return order.length > 0 ? sql`ORDER BY ${writeOrder(order, sqlOf, where, this.target)}` : empty;
  }

  #add(path: string, value: ValueAtPath): void {
    if (!this.#places.has(path)) this.#places.set(path, this.#values.push(value) - 1);
  }
}
