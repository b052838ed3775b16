import type { Sql } from '@prisma/client-runtime-utils';
import { join, sql } from '@prisma/client-runtime-utils';
import type { Dialect } from '../../../core/model/dialects.js';
import type { Found } from '../../backend.js';
import { listed, tuple, whole } from '../fragments.js';
import type { ChildrenPlan, FindPlan } from '../plan/plan.js';
import { writeOrder } from './order.js';
import type { Origin } from './paths.js';
import { fromAndWhere, writePathFrom, writeTable } from './paths.js';
import { Projection } from './projection.js';
import type { Owned, SqlReading } from './reading.js';
import { writeChildren, writeSource } from './sources.js';
import type { Statement } from './statement.js';
import { writeValueAt } from './values.js';

export function writeFind(plan: FindPlan, statement: Statement): SqlReading<Owned<Found>> {
  const { source, slice, seeksEach } = plan;
  const projection = new Projection(plan, statement.target);
  if (source.kind === 'table') return projection.outer(projection.seek(writeTable(source, statement)));
  if (seeksEach)
    return projection.outer(SEEKS[statement.target.dialect.seeksEachBy](source, projection, statement, plan));

  // This reads every child once, and still sends only the slices.
  const origin = writeSource(source, statement);
  const columns = projection.columns(origin);
  const orderBy = writeOrder(plan.order, (term) => writeValueAt(term, origin.row), statement.target.syntax);
  return projection.outer(
    sql`${columns}, ROW_NUMBER() OVER (PARTITION BY ${listed(origin.link)} ${orderBy}) AS n ${fromAndWhere(origin)}`,
    sql`WHERE n > ${whole(slice.skip)} AND n <= ${whole(slice.skip + slice.take)}`,
  );
}

type Seek = (source: ChildrenPlan, projection: Projection, statement: Statement, plan: FindPlan) => Sql;

/** The parents, and a subquery's rows that are the children of one of them. */
function underParent(
  { parents, steps, family }: ChildrenPlan,
  statement: Statement,
): { parent: Origin; children: Origin } {
  const parent = writeTable(parents, statement);
  const own = writePathFrom({ kind: 'path', start: undefined, steps }, parent.row);
  return { parent, children: { ...own, link: parent.row.columns(family.parentColumns) } };
}

const SEEKS: Readonly<Record<Dialect['seeksEachBy'], Seek>> = {
  lateral(source, projection, statement) {
    const { parent, children } = underParent(source, statement);
    parent.row.block.join(sql`CROSS JOIN LATERAL (${projection.seek(children)}) own`);
    return sql`SELECT own.* ${fromAndWhere(parent)}`;
  },

  correlatedList(source, projection, statement, { order }) {
    const { parent, children } = underParent(source, statement);
    const { key } = statement.target.model;
    const orderBy = writeOrder(order, (term) => writeValueAt(term, children.row), statement.target.syntax);
    const keys = sql`SELECT ${listed(children.row.columns(key))} ${fromAndWhere(children)} ${orderBy} ${projection.limit}`;
    const row = parent.row.block.row(children.row.plan);
    row.block.join(sql`CROSS JOIN ${row.source}`);
    const columns = projection.columns({ row, link: children.link });
    return sql`${columns} ${fromAndWhere(parent, sql`${tuple(row.columns(key))} IN (${keys})`)}`;
  },

  union(source, projection, statement) {
    const parts = source
      .eachParent()
      .map((parents) => sql`(${projection.seek(writeChildren({ ...source, parents }, statement))})`);
    return join(parts, ' UNION ALL ');
  },
};
