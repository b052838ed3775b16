import type { Sql } from '@prisma/client-runtime-utils';
import { empty, sql } from '@prisma/client-runtime-utils';
import { joinsByText } from '../../../core/condition/spellings.js';
import type { Step } from '../../../core/condition/value.js';
import type { Column, Junction, Model, Relation } from '../../../core/model/model.js';
import { inverseOf } from '../../../core/model/model.js';
import { firstOf, lastOf } from '../../../support/lists.js';
import { allTrue, labelled, labelsOf, listed, pairwiseEqual, whole } from '../fragments.js';
import { NotInSql } from '../not-in-sql.js';
import { placeOf } from '../plan/place.js';
import type { PathPlan, Rows, StepPlan, TablePlan } from '../plan/plan.js';
import { joinKey } from '../plan/plan.js';
import { writeOrder } from './order.js';
import type { Row, Statement } from './statement.js';
import { Block } from './statement.js';

/** Some rows, as the pieces of a `SELECT`. */
export interface Origin {
  readonly row: Row;
  /** The first table. The others are among the joins of the row's block. */
  readonly from: Sql;
  readonly tests: readonly Sql[];
  /** For each row, the key of the row that it is reached from. Empty where there is none. */
  readonly link: readonly Sql[];
}

/** From `FROM` to the end of `WHERE`. Write it last, so that it has every join. */
export function fromAndWhere({ row, from, tests }: Origin, ...more: readonly Sql[]): Sql {
  return sql`FROM ${from} ${row.block.joins} WHERE ${allTrue([...more, ...tests])}`;
}

/** The columns of `owner` by which a relation's rows are found. */
export function ownColumns({ name, columns, junction }: Relation, owner: Model): readonly Column[] {
  if (!columns && !junction) throw new NotInSql(`the relation ${owner.name}.${name}`);
  return columns?.own ?? owner.key;
}

/** The columns of a row by which the first step of a path finds its rows. */
export function keysFor(steps: readonly StepPlan[], row: Row): Sql[] {
  return row.columns(ownColumns(firstOf(steps).relation, row.model));
}

function writeRows(rows: Rows, statement: Statement): Origin {
  return rows.kind === 'table' ? writeTable(rows, statement) : writePath(rows, statement);
}

export function writeTable({ row: plan, where, among }: TablePlan, statement: Statement): Origin {
  const row = new Block(statement).row(plan);
  if (!among) return { row, from: row.source, tests: row.testsOf(where), link: [] };

  const { key, table } = row.model;
  const first = statement.alias();
  const on = pairwiseEqual(row.columns(key), labelsOf(first, 'k', key));
  row.block.join(row.syntax.lookUp(statement.table(table), row.alias, on));
  return {
    row,
    from: sql`(${statement.standalone(firstKeys(among, statement))}) ${first}`,
    tests: row.testsOf(where),
    link: [],
  };
}

export function firstKeys(
  { source, order, take }: NonNullable<TablePlan['among']>,
  statement: Statement,
): Sql {
  const origin = writeTable(source, statement);
  const { row } = origin;
  const orderBy = writeOrder(order, (term) => row.column(term.column), row.syntax);
  return sql`SELECT ${listed(labelled('k', row.columns(row.model.key)))} ${fromAndWhere(origin)} ${orderBy} LIMIT ${whole(take)}`;
}

export function writePath({ start, steps }: PathPlan, statement: Statement): Origin {
  const block = new Block(statement);
  const first = firstOf(steps);
  if (start) {
    const keys = statement.alias();
    const owner = (start.kind === 'table' ? start : lastOf(start.steps)).row.model;
    const columns = ownColumns(first.relation, owner);
    const link = labelsOf(keys, 'k', columns);
    const from = sql`(${distinctKeys(start, columns, statement)}) ${keys}`;
    return { ...joinSteps(steps, link, block), from, link };
  }

  const { relation, on, where } = first;
  const row = block.row(first.row);
  let head = { from: row.source, link: row.columns(relation.columns?.target ?? []) };
  if (relation.junction) {
    const { table, alias, own, target } = junctionOf(relation.junction, statement);
    block.join(joinClause(first, row, [target]));
    head = { from: sql`${table} ${alias}`, link: [own] };
  }
  const tests = relation.junction ? row.testsOf(where) : row.testsOf(on, where);
  if (steps.length === 1) return { ...head, row, tests };
  const rest = joinSteps(steps.slice(1), keysFor(steps.slice(1), row), block);
  return { ...head, row: rest.row, tests: [...tests, ...rest.tests] };
}

/** A path's rows that belong to one outer row. */
export function writePathFrom(path: PathPlan, owner: Row): Origin {
  const origin = writePath(path, owner.statement);
  const belongs = linked(firstOf(path.steps).relation, keysFor(path.steps, owner), origin.link);
  return { ...origin, tests: [belongs, ...origin.tests] };
}

/** A path's rows, for grouping by `link`. That is their owner's own key, however their foreign keys spell it. */
export function writeOwnedPath(path: PathPlan, statement: Statement): Origin {
  const { relation } = firstOf(path.steps);
  const inverse = inverseOf(relation);
  if (path.start || holdsKey(relation) || !joinsByText(inverse)) return writePath(path, statement);
  const owner = new Block(statement).row(placeOf(inverse.target, {}));
  const link = keysFor(path.steps, owner);
  return { ...joinSteps(path.steps, link, owner.block), from: owner.source, link };
}

/** A set of a path's links, for `IN`. Where that takes the collation of a foreign key, it needs their spellings. */
export function asOwnersSpell(set: Sql, { start, steps }: PathPlan, statement: Statement): Sql {
  const { relation } = firstOf(steps);
  if (start || !statement.target.dialect.collatesByLeft || !holdsKey(relation) || !joinsByText(relation))
    return set;
  const owner = new Block(statement).row(placeOf(inverseOf(relation).target, {}));
  const [keys, links] = [keysFor(steps, owner), statement.alias()];
  const on = linked(relation, keys, labelsOf(links, 'k', keys));
  return sql`SELECT ${listed(labelled('k', keys))} FROM (${statement.standalone(set)}) ${links} JOIN ${owner.source} ON ${on}`;
}

function holdsKey({ foreignKey }: Relation): boolean {
  return foreignKey.length > 0;
}

/** The referenced side comes first, so that SQLite compares by its collation, as its foreign keys do. */
function linked(relation: Relation, own: readonly Sql[], target: readonly Sql[]): Sql {
  return holdsKey(relation) ? pairwiseEqual(target, own) : pairwiseEqual(own, target);
}

function distinctKeys(rows: Rows, columns: readonly Column[], statement: Statement): Sql {
  const written = statement.starts.get(rows) ?? new Map<string, Sql>();
  statement.starts.set(rows, written);
  const names = columns.map(({ name }) => name).join();
  const known = written.get(names);
  if (known) return known;

  const origin = writeRows(rows, statement);
  const { row } = origin;
  const isUnique = rows.kind === 'table' && row.model.key.every((column) => columns.includes(column));
  const keys = statement.standalone(
    sql`SELECT ${isUnique ? empty : sql`DISTINCT`} ${listed(labelled('k', row.columns(columns)))} ${fromAndWhere(origin)}`,
  );
  written.set(names, keys);
  return keys;
}

/** Joins steps to the rows that have these keys. Each of those is then there once for each way to the end. */
export function joinSteps(
  steps: readonly StepPlan[],
  keys: readonly Sql[],
  block: Block,
): Pick<Origin, 'row' | 'tests'> {
  const [step, ...rest] = [firstOf(steps), ...steps.slice(1)];
  const row = block.row(step.row);
  const { junction } = step.relation;
  if (junction) {
    const { table, alias, own, target } = junctionOf(junction, block.statement);
    const on = pairwiseEqual(keys, [own]);
    block.join(step.isLookup ? row.syntax.lookUp(table, alias, on) : sql`JOIN ${table} ${alias} ON ${on}`);
    block.join(joinClause(step, row, [target]));
  } else block.join(joinClause(step, row, keys));

  const tests = row.testsOf(step.where);
  if (rest.length === 0) return { row, tests };
  const further = joinSteps(rest, keysFor(rest, row), block);
  return { row: further.row, tests: [...tests, ...further.tests] };
}

function junctionOf(
  { table, own, target }: Junction,
  statement: Statement,
): Record<'table' | 'alias' | 'own' | 'target', Sql> {
  const alias = statement.alias();
  const side = (name: string): Sql => sql`${alias}.${statement.target.syntax.quote(name)}`;
  return { table: statement.table(table), alias, own: side(own), target: side(target) };
}

function joinClause(step: StepPlan, row: Row, keys: readonly Sql[], outer?: { readonly visible: Sql }): Sql {
  const link = row.columns(step.relation.columns?.target ?? row.model.key);
  const matches = step.relation.junction ? pairwiseEqual(link, keys) : linked(step.relation, keys, link);
  const on = allTrue([matches, ...row.testsOf(step.on)]);
  if (step.isLookup) return row.syntax.lookUp(row.statement.table(row.model.table), row.alias, on, outer);
  return outer
    ? sql`LEFT JOIN ${row.source} ON ${on} AND ${outer.visible}`
    : sql`JOIN ${row.source} ON ${on}`;
}

/** The row at the end of to-one steps, joined once. Its columns are NULL where a row is missing or hidden. */
export function follow(row: Row, steps: readonly Step[]): Row {
  return steps.reduce((owner, step) => {
    const plan = planned(owner.plan.joined.get(joinKey(step)));
    const known = owner.joined.get(plan);
    if (known) return known;
    const next = owner.block.row(plan.row);
    owner.block.join(
      joinClause(plan, next, keysFor([plan], owner), {
        visible: plan.askedOfOwner ? owner.passes(plan.askedOfOwner) : next.passes(plan.where),
      }),
    );
    owner.joined.set(plan, next);
    return next;
  }, row);
}

export function planned<T>(plan: T | undefined): T {
  if (plan === undefined) throw new Error('A statement reads a value that was not planned.');
  return plan;
}

/** Keeps NULL out of a set of links, in which it would slow the lookups. */
export function hasLink({ start, steps }: PathPlan, link: readonly Sql[]): Sql[] {
  const { columns } = firstOf(steps).relation;
  return link
    .filter((_, index) => !start && columns?.target[index]?.nullable)
    .map((key) => sql`${key} IS NOT NULL`);
}
