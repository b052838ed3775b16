import type { Query } from '../core/check/query.js';
import type { Condition } from '../core/condition/condition.js';
import { and, or, related } from '../core/condition/logic.js';
import { compare, isIn } from '../core/condition/tests.js';
import { type Column, columnOf, type Model, type Relation, relationOf } from '../core/model/model.js';
import { toStored } from '../core/order/sort-values.js';
import type { UnknownRecord } from '../support/records.js';

/** How to find a relation's rows from their own table, given their parents. */
export interface ParentLink {
  /** The parent's columns that identify it. */
  readonly parentColumns: readonly Column[];
  /** The child's column that holds the parent's, where that is known. */
  readonly foreignKey: Column | undefined;
  readonly childrenOf: (parents: readonly UnknownRecord[]) => Condition;
}

export function parentLink(parentModel: Model, relation: Relation): ParentLink {
  const inverse = relationOf(relation.target, relation.inverseName);
  const [foreignKey, ...further] = inverse.foreignKey.map((name) => columnOf(relation.target, name));
  // The datamodel does not say what a foreign key references. Where only one key fits, it must be that.
  const fitting = parentModel.uniqueKeys.flatMap((key) =>
    key.length === 1 && key[0]?.type === foreignKey?.type ? key : [],
  );
  const [referenced] = fitting;
  if (foreignKey && further.length === 0 && referenced && fitting.length === 1) {
    const childrenOf = (parents: readonly UnknownRecord[]): Condition =>
      isIn(
        foreignKey,
        parents.map((parent) => requireColumn(parent, referenced)).filter((value) => value !== null),
      );
    return { parentColumns: [referenced], foreignKey, childrenOf };
  }
  return {
    parentColumns: parentModel.key,
    foreignKey: undefined,
    childrenOf: (parents) => related(inverse, withKeysOf(parents, parentModel)),
  };
}

/** The same query, for one parent's rows alone. */
export function forParent(query: Query, link: ParentLink, parent: UnknownRecord): Query {
  return { ...query, condition: and([link.childrenOf([parent]), query.condition]) };
}

/** The rows of a model that have the same keys as these. */
export function withKeysOf(rows: readonly UnknownRecord[], { key }: Model): Condition {
  const [only] = key;
  if (only && key.length === 1)
    return isIn(
      only,
      rows.map((row) => requireColumn(row, only)),
    );
  return or(
    rows.map((row) => and(key.map((column) => compare(column, 'equals', requireColumn(row, column))))),
  );
}

export function identityOf(row: UnknownRecord, columns: readonly Column[]): string {
  return JSON.stringify(columns.map((column) => toStored(requireColumn(row, column))));
}

/** Prisma would read a missing key as no condition, and return every parent's rows. */
function requireColumn(row: UnknownRecord, { name }: Column): unknown {
  if (row[name] === undefined) throw new Error(`A row lacks its key column "${name}".`);
  return row[name];
}
