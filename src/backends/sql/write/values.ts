import { Sql, sql } from '@prisma/client-runtime-utils';
import type { AppSql } from '../../../core/condition/app-sql.js';
import { referenced } from '../../../core/condition/app-sql.js';
import type { Value, ValueAtPath } from '../../../core/condition/value.js';
import type { Column } from '../../../core/model/model.js';
import { columnOf, storedValueOf } from '../../../core/model/model.js';
import { firstOf } from '../../../support/lists.js';
import { isList, toArray } from '../../../support/records.js';
import type { JsonKind, JsonPlace, SqlDialect } from '../dialects/sql-dialect.js';
import { NotInSql } from '../not-in-sql.js';
import { writeAggregate } from './aggregates.js';
import { isTypedByPlace } from './bound-place.js';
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
    case 'computed': {
      const expression = writeAppSql(derivation, row, value);
      const isTyped = row.statement.uncast.has(derivation) || isColumnOfType(derivation.sql, value);
      return isTyped ? expression : row.syntax.typed(expression, value);
    }
    case 'json': {
      const scalar = writeValue(derivation.of, row);
      const whole =
        value.type === 'Int' ? sql`(CASE WHEN ${scalar} = ROUND(${scalar}) THEN ${scalar} END)` : scalar;
      return value.type === 'Int' || value.type === 'Float' ? row.syntax.typed(whole, value) : scalar;
    }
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

/** An app's SQL, in brackets, with the row's values in place of its references. `result` is its declared type. */
export function writeAppSql({ sql: written, owner }: AppSql, row: Row, result?: Value): Sql {
  row.statement.owners.add(owner);
  const wantsFractions = result?.type !== 'BigInt' && written.strings.some((text) => text.includes('/'));
  const pieces = written.values.map((piece, index) => {
    const value = referenced(piece);
    if (value) return row.syntax.inExpression(writeValueAt(value, row), value.column, result !== undefined);
    return row.syntax.bindOwn(piece, { isTypedByPlace: isTypedByPlace(written, index), wantsFractions });
  });
  // The line break ends any comment.
  return sql`(${new Sql(written.strings, pieces)}\n)`;
}

function isColumnOfType({ strings, values }: Sql, { type }: Value): boolean {
  const column = referenced(values[0])?.column;
  const isAlone = values.length === 1 && strings.join('').trim() === '';
  return (
    isAlone &&
    column?.type === type &&
    ['String', 'Int', 'BigInt'].includes(type) &&
    !column.native &&
    !column.quirk
  );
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
  return syntax.bind(stored, column);
}
