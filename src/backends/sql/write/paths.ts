import { empty, type Sql, sql } from '@prisma/client-runtime-utils';
import { ALWAYS } from '../../../core/condition/condition.js';
import type { Step } from '../../../core/condition/value.js';
import type { Column, Model, Relation } from '../../../core/model/model.js';
import { firstOf } from '../../../support/lists.js';
import { pairwiseEqual } from '../fragments.js';
import { NotInSql } from '../not-in-sql.js';
import type { Row } from './statement.js';
import { Block } from './statement.js';

/** The rows at the end of a path, as the pieces of a `SELECT`. */
export interface Reach {
  readonly from: Sql;
  /** Equal, for each row that is reached, to the `ownColumns` of the row that it is reached from. */
  readonly link: readonly Sql[];
  readonly end: Row;
  readonly tests: readonly Sql[];
}

/** The columns of `owner` by which a relation's rows are found. */
export function ownColumns({ name, columns, junction }: Relation, owner: Model): readonly Column[] {
  if (!columns && !junction) throw new NotInSql(`the relation ${owner.name}.${name}`);
  return columns?.own ?? owner.key;
}

function reachOne({ relation }: Step, block: Block): Omit<Reach, 'tests'> {
  const end = block.row(relation.target);
  const { columns, junction } = relation;
  if (!junction) return { from: end.source, link: end.columns(columns?.target ?? []), end };

  const between = block.statement.alias();
  const side = (name: string): Sql => sql`${between}.${end.syntax.quote(name)}`;
  const on = pairwiseEqual(end.columns(end.model.key), [side(junction.target)]);
  return {
    from: sql`${block.statement.table(junction.table)} ${between} JOIN ${end.source} ON ${on}`,
    link: [side(junction.own)],
    end,
  };
}

export function reach(steps: readonly Step[], block: Block): Reach {
  const tests: Sql[] = [];
  let path: Omit<Reach, 'tests'> | undefined;
  for (const step of steps) {
    const next = reachOne(step, block);
    if (step.where !== ALWAYS) tests.push(next.end.passes(step.where));
    path = path
      ? { from: sql`${path.from} JOIN ${joinedTo(path.end, step, next)}`, link: path.link, end: next.end }
      : next;
  }
  if (!path) throw new Error('A path has no step.');
  return { ...path, tests };
}

function joinedTo(owner: Row, { relation }: Step, { from, link }: Omit<Reach, 'tests'>): Sql {
  return sql`${relation.junction ? sql`(${from})` : from} ON ${pairwiseEqual(link, owner.columns(ownColumns(relation, owner.model)))}`;
}

/** The row at the end of to-one steps, joined once. Its columns are NULL where a row is missing or hidden. */
export function follow(row: Row, steps: readonly Step[]): Row {
  return steps.reduce((owner, step) => {
    const key = step.where === ALWAYS ? step.relation : step;
    const known = owner.joined.get(key);
    if (known) return known;
    const next = reachOne(step, owner.block);
    const visible =
      step.where === ALWAYS
        ? empty
        : sql`AND ${next.end.passes(step.where, { negated: false, isRequired: false })}`;
    owner.block.join(sql`LEFT JOIN ${joinedTo(owner, step, next)} ${visible}`);
    owner.joined.set(key, next.end);
    return next.end;
  }, row);
}

/** Joins a path to a row, which is then there once for each way to its end. */
export function multiply(row: Row, steps: readonly Step[]): Reach {
  const path = reach(steps, new Block(row.statement));
  const on = pairwiseEqual(path.link, row.columns(ownColumns(firstOf(steps).relation, row.model)));
  const isOneTable = steps.length === 1 && !firstOf(steps).relation.junction;
  row.block.join(sql`JOIN ${isOneTable ? path.from : sql`(${path.from})`} ON ${on} ${path.end.block.joins}`);
  return path;
}

/** Keeps NULL out of a set of links, in which it would slow the lookups. */
export function hasLink({ columns }: Relation, link: readonly Sql[]): Sql[] {
  return link.filter((_, index) => columns?.target[index]?.nullable).map((key) => sql`${key} IS NOT NULL`);
}
