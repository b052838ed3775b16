import { Sql, sql } from '@prisma/client-runtime-utils';
import type { Value, ValueAtPath } from '../../../core/condition/value.js';
import { Reference } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { columnOf, storedValueOf } from '../../../core/model/model.js';
import { firstOf } from '../../../support/lists.js';
import { isList, toArray } from '../../../support/records.js';
import type { JsonKind, JsonPlace, SqlDialect } from '../dialects/sql-dialect.js';
import { NotInSql } from '../not-in-sql.js';
import { writeAggregate } from './aggregates.js';
import { follow } from './paths.js';
import type { Row } from './statement.js';

export function writeValue(value: Value, row: Row): Sql {
  const { derivation } = value;
  switch (derivation?.kind) {
    case undefined:
      return value.jsonPath
        ? row.syntax.json.scalar(jsonPlace(value, row), jsonKindOf(value))
        : row.column(value);
    case 'aggregate':
      return writeAggregate(derivation, row);
    case 'computed':
      return row.syntax.typed(writeAppSql(derivation.sql, row), value);
    case 'lowercase':
      return sql`LOWER(${writeValue(derivation.of, row)})`;
    case 'relevance': {
      const { fields, search } = derivation.query;
      const { fullText } = row.syntax;
      if (!fullText) throw new NotInSql('a sort by relevance');
      return fullText.relevance(
        toArray(fields).map((name) => row.column(columnOf(row.model, String(name)))),
        String(search),
      );
    }
  }
}

/** NULL where a to-one row on the way is missing or hidden. */
export function writeValueAt({ steps, column }: ValueAtPath, row: Row): Sql {
  const owner = follow(row, steps);
  const value = writeValue(column, owner);
  if (owner === row || !column.derivation) return value;
  return sql`(CASE WHEN ${owner.column(firstOf(owner.model.key))} IS NOT NULL THEN ${value} END)`;
}

/** An app's SQL, in brackets, with the row's columns in place of its references. */
export function writeAppSql({ strings, values }: Sql, row: Row): Sql {
  return sql`(${new Sql(
    strings,
    values.map((value) => (value instanceof Reference ? writeValue(value.value, row) : value)),
  )})`;
}

export function jsonPlace(column: Column, row: Row): JsonPlace {
  return { column: row.column(column), path: row.statement.target.dialect.jsonPath(column.jsonPath ?? []) };
}

function jsonKindOf({ type }: Column): JsonKind {
  return type === 'String' || type === 'Boolean' ? type : 'Number';
}

/** A caller's value, as a parameter. */
export function bindTo(column: Value, value: unknown, syntax: SqlDialect): Sql {
  const stored = isList(value)
    ? value.map((member) => storedValueOf(column, member))
    : storedValueOf(column, value);
  const bound = syntax.bind(stored, column);
  return column.derivation?.kind === 'lowercase' ? sql`LOWER(${bound})` : bound;
}
