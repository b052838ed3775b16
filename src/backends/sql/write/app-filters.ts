import { type Sql, sql } from '@prisma/client-runtime-utils';
import { prismaNullName, referencedColumn } from '../../../core/app-input/from-column-filter.js';
import type { Comparison } from '../../../core/condition/condition.js';
import type { Column } from '../../../core/model/model.js';
import { columnOf } from '../../../core/model/model.js';
import { cast } from '../../../support/cast.js';
import type { UnknownRecord } from '../../../support/records.js';
import { isList, isObject, isRecord } from '../../../support/records.js';
import type { JsonPlace, SqlDialect } from '../dialects/sql-dialect.js';
import { allTrue, anyTrue, listed } from '../fragments.js';
import { NotInSql } from '../not-in-sql.js';
import type { Row } from './statement.js';
import { bindTo } from './values.js';

// The filters of an app's `where` that the tree holds as Prisma wrote them.

export const COMPARISON_SIGNS: Readonly<Record<Comparison, Sql>> = {
  equals: sql`=`,
  lt: sql`<`,
  lte: sql`<=`,
  gt: sql`>`,
  gte: sql`>=`,
};

const JSON_PATTERNS: ReadonlyMap<string, (text: string) => string[]> = new Map([
  ['string_contains', (text) => ['', text, '']],
  ['string_starts_with', (text) => [text, '']],
  ['string_ends_with', (text) => ['', text]],
]);
const JSON_TYPES: Readonly<Record<string, Column['type']>> = {
  string: 'String',
  number: 'Float',
  boolean: 'Boolean',
};

export function writeAppFilter(where: UnknownRecord, row: Row): Sql {
  const tests = Object.entries(where).flatMap(([name, filter]) => {
    const column = columnOf(row.model, name);
    const { path, mode, ...asked } = isRecord(filter) ? filter : {};
    const ignoresCase = mode === 'insensitive';
    return Object.entries(asked).map(([key, value]) => {
      const test =
        column.type === 'Json'
          ? jsonTest(
              key,
              value,
              { column: row.column(column), path: cast(path ?? row.statement.target.dialect.jsonPath([])) },
              ignoresCase,
              row,
            )
          : columnTest(key, value, column, ignoresCase, row);
      if (!test) throw new NotInSql(`this \`${key}\` on ${row.model.name}.${name}`);
      return test;
    });
  });
  return allTrue(tests);
}

function signOf(key: string): Sql | undefined {
  return Object.entries(COMPARISON_SIGNS).find(([name]) => name === key)?.[1];
}

function columnTest(
  key: string,
  value: unknown,
  column: Column,
  ignoresCase: boolean,
  row: Row,
): Sql | undefined {
  const fold = (text: Sql): Sql => (ignoresCase ? sql`LOWER(${text})` : text);
  const operand = (given: unknown): Sql => {
    const other = referencedColumn(given, row.model);
    return fold(other ? row.column(other) : bindTo(column, given, row.syntax));
  };
  const own = fold(row.column(column));
  if (key === 'in' && isList(value)) return sql`${own} IN (${listed(value.map(operand))})`;
  const sign = signOf(key);
  return sign && sql`${own} ${sign} ${operand(value)}`;
}

function jsonTest(
  key: string,
  value: unknown,
  place: JsonPlace,
  ignoresCase: boolean,
  row: Row,
): Sql | undefined {
  const { syntax } = row;
  if (key === 'not') {
    const equals = jsonTest('equals', value, place, ignoresCase, row);
    return equals && sql`((${equals}) IS NOT TRUE AND NOT (${syntax.json.isMissing(place)}))`;
  }
  const nullName = value === null ? 'Json' : prismaNullName(value);
  if (key === 'equals' && nullName)
    return {
      Db: syntax.json.isMissing(place),
      Json: syntax.json.isJsonNull(place),
      Any: isAnyNull(place, syntax),
    }[nullName];
  if (key === 'array_contains' && isList(value) && !value.some(isObject))
    return holdsAll(place, value, syntax);

  const type = JSON_TYPES[typeof value];
  if (!type) return undefined;
  const column: Column = { name: '', type, nullable: true, isList: false, jsonPath: [] };
  const scalar = syntax.json.scalar(place, type === 'String' || type === 'Boolean' ? type : 'Number');
  const pieces = JSON_PATTERNS.get(key)?.(String(value));
  // Prisma reads `%` and `_` in these as wildcards.
  if (pieces)
    return /[%_\\]/.test(String(value)) ? undefined : syntax.like(scalar, pieces, !ignoresCase, column);
  const sign = ignoresCase ? undefined : signOf(key);
  const test = sign && sql`${scalar} ${sign} ${syntax.bind(value, column)}`;
  // For a value of another type, equality is false and the other tests are unknown.
  return test && key === 'equals' ? sql`((${test}) IS TRUE)` : test;
}

export function isAnyNull(place: JsonPlace, { json }: SqlDialect): Sql {
  return anyTrue([json.isMissing(place), json.isJsonNull(place)]);
}

export function holdsAll(place: JsonPlace, members: readonly unknown[], { json }: SqlDialect): Sql {
  if (!json.holdsAll) throw new NotInSql('a test of a Json array');
  return json.holdsAll(place, members);
}
