import { join, type Sql, sql } from '@prisma/client-runtime-utils';
import type { Condition } from '../../../core/condition/condition.js';
import { aggregateIn, hasLookup, readsMany, someNode } from '../../../core/condition/inspect.js';
import type { Value } from '../../../core/condition/value.js';
import { firstOf } from '../../../support/lists.js';
import type { Family, Found, Slice } from '../../backend.js';
import { parentsOf } from '../../family.js';
import type { SqlDialect } from '../dialects/sql-dialect.js';
import { listed, pairwiseEqual, tuple, whole } from '../fragments.js';
import { Projection } from './projection.js';
import type { Owned, SqlReading } from './reading.js';
import type { Origin } from './sources.js';
import { familySource, fromAndWhere, isOneOf, relationSource, wholeTable } from './sources.js';
import type { Row, Statement } from './statement.js';
import { Block } from './statement.js';

/** More than this many queries in a union cost more to plan than a window costs to read. */
const MAX_UNION_PARTS = 1000;

export function writeFind(slice: Slice, statement: Statement): SqlReading<Owned<Found>> {
  const projection = new Projection(slice, statement.target);
  const source = wholeTable(statement);
  source.row.few = slice.few;
  return projection.outer(projection.seek(source), []);
}

/** One statement for the slices of all the parents. */
export function writeFindEach(slice: Slice, family: Family, statement: Statement): SqlReading<Owned<Found>> {
  const projection = new Projection(slice, statement.target);
  const seeks =
    isWorthSeeking(slice, family) &&
    SEEKS[statement.target.syntax.seeksEachBy](projection, family, statement, slice);
  if (seeks) return projection.outer(seeks, family.parentColumns);

  // This reads every child once, and still sends only the slices.
  const source = familySource(family, statement);
  const columns = projection.inner(source);
  const numbered = sql`${columns}, ROW_NUMBER() OVER (PARTITION BY ${listed(source.parent)} ${projection.orderBy(source.row)}) AS n`;
  const within = sql`WHERE n > ${whole(slice.skip)} AND n <= ${whole(slice.skip + slice.take)}`;
  return projection.outer(
    sql`${numbered} ${fromAndWhere(source, slice.where)}`,
    family.parentColumns,
    within,
  );
}

/** A seek for each parent would repeat any work that reads a whole table. */
function isWorthSeeking({ where, order }: Slice, { steps }: Family): boolean {
  const readsAll = (node: Condition): boolean =>
    aggregateIn(node) !== undefined ||
    node.kind === 'sql' ||
    (node.kind === 'related' && someNode(node.where, readsMany));
  const isAggregate = ({ derivation }: Value): boolean =>
    derivation?.kind === 'aggregate' || (derivation?.kind === 'lowercase' && isAggregate(derivation.of));
  return (
    steps.length === 1 &&
    hasLookup(firstOf(steps).relation) &&
    !someNode(where, readsAll) &&
    !order.some((term) => isAggregate(term.column))
  );
}

type Seek = (projection: Projection, family: Family, statement: Statement, slice: Slice) => Sql | undefined;

/** A row of the parents' table, and the source of its children. */
function underParent(family: Family, statement: Statement): { parent: Row; children: Origin; isWanted: Sql } {
  const parent = new Block(statement).row(family.parentModel);
  const all = relationSource(firstOf(family.steps), statement);
  const children = {
    ...all,
    tests: [...all.tests, pairwiseEqual(all.parent, parent.columns(family.parentColumns))],
  };
  return { parent, children, isWanted: parent.passes(parentsOf(family)) };
}

const SEEKS: Readonly<Record<SqlDialect['seeksEachBy'], Seek>> = {
  lateral(projection, family, statement) {
    const { parent, children, isWanted } = underParent(family, statement);
    return sql`SELECT own.* FROM ${parent.source} CROSS JOIN LATERAL (${projection.seek(children)}) own WHERE ${isWanted}`;
  },
  correlatedList(projection, family, statement) {
    const { parent, children, isWanted } = underParent(family, statement);
    const { key } = statement.target.model;
    const keys = projection.seek(children, sql`SELECT ${listed(children.row.columns(key))}`);
    const { row } = wholeTable(statement);
    const columns = projection.inner({ row, parent: parent.columns(family.parentColumns) });
    return sql`${columns} FROM ${parent.source} CROSS JOIN ${row.source} ${row.block.joins} WHERE ${isWanted} AND ${tuple(row.columns(key))} IN (${keys})`;
  },
  union(projection, { steps, parents, parentColumns }, statement, { order }) {
    // A union turns an enum into text, which has another order.
    if (parents.length > MAX_UNION_PARTS || order.some((term) => term.column.type === 'Enum'))
      return undefined;
    const parts: Sql[] = [];
    for (const parent of parents) {
      const all = relationSource(firstOf(steps), statement);
      const part = projection.seek({
        ...all,
        tests: [...all.tests, isOneOf(all.parent, [parent], parentColumns, statement)],
      });
      if (part.values.length * parents.length > statement.target.dialect.maxParameters / 2) return undefined;
      parts.push(sql`(${part})`);
    }
    return join(parts, ' UNION ALL ');
  },
};
