import { type Sql, sql } from '@prisma/client-runtime-utils';
import { referencedColumn } from '../../../core/app-input/field-reference.js';
import { prismaNullName } from '../../../core/app-input/from-json-filter.js';
import type { Comparison } from '../../../core/condition/condition.js';
import type { Column } from '../../../core/model/model.js';
import { cast } from '../../../support/cast.js';
import type { UnknownRecord } from '../../../support/records.js';
import { isList, isRecord } from '../../../support/records.js';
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
const JSON_TEXT: Column = { name: '', type: 'String', nullable: true, isList: false, jsonPath: [] };

export function writeAppFilter(where: UnknownRecord, row: Row): Sql {
  const tests = Object.entries(where).flatMap(([name, given]) => {
    const column = row.model.columns.get(name);
    if (!column) throw new NotInSql(`the \`where\` that a query extension gives ${row.model.name}`);
    const { path, mode, ...asked } = isRecord(given) ? given : {};
    const filter = { column, path, ignoresCase: mode === 'insensitive' };
    return Object.entries(asked).map(([key, value]) => {
      const test = (column.type === 'Json' ? jsonTest : columnTest)(key, value, filter, row);
      if (!test) throw new NotInSql(`this \`${key}\` on ${row.model.name}.${name}`);
      return test;
    });
  });
  return allTrue(tests);
}

/** What the tests of one field filter share. */
interface Filter {
  readonly column: Column;
  readonly path: unknown;
  readonly ignoresCase: boolean;
}

function signOf(key: string): Sql | undefined {
  return Object.entries(COMPARISON_SIGNS).find(([name]) => name === key)?.[1];
}

function columnTest(key: string, value: unknown, { column, ignoresCase }: Filter, row: Row): Sql | undefined {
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

function jsonTest(key: string, value: unknown, filter: Filter, row: Row): Sql | undefined {
  if (filter.column.isList) return undefined;
  const { syntax } = row;
  const { json } = syntax;
  const path = filter.path ?? row.statement.target.dialect.jsonPath([]);
  const place: JsonPlace = { column: row.column(filter.column), path: cast(path) };

  const pieces = JSON_PATTERNS.get(key)?.(String(value));
  if (pieces) {
    // Prisma reads `%` and `_` in these as wildcards.
    if (typeof value !== 'string' || /[%_\\]/.test(value)) return undefined;
    const text = json.scalar(place, 'String');
    // Without a path, Prisma matches the JSON, quotes and all.
    const matched =
      filter.path === undefined
        ? sql`(CASE WHEN ${text} IS NOT NULL THEN ${json.source(place.column)} END)`
        : text;
    return syntax.like(matched, pieces, !filter.ignoresCase, JSON_TEXT);
  }
  if (filter.ignoresCase) return undefined;
  if (key === 'equals' || key === 'not') {
    const equals = jsonEquals(place, value, syntax);
    return equals && key === 'not' ? sql`NOT (${equals})` : equals;
  }
  if (key === 'array_contains')
    return isList(value) && value.every(isJsonScalar) ? holdsAll(place, value, syntax) : undefined;

  const sign = signOf(key);
  return sign && (typeof value === 'number' || typeof value === 'string')
    ? json.orders(place, sign, value)
    : undefined;
}

function jsonEquals(place: JsonPlace, value: unknown, { json }: SqlDialect): Sql | undefined {
  const nullName = prismaNullName(value);
  if (nullName === 'Db') return json.isMissing(place);
  if (nullName === 'Json') return json.equals(place, 'null');
  if (nullName === 'Any') return anyTrue([json.isMissing(place), json.equals(place, 'null')]);
  return isJsonScalar(value) ? json.equals(place, JSON.stringify(value)) : undefined;
}

function isJsonScalar(value: unknown): boolean {
  // Prisma spells a larger number otherwise, and SQLite compares the spelling.
  if (typeof value === 'number') return Math.abs(value) < 2 ** 63;
  return value === null || typeof value === 'string' || typeof value === 'boolean';
}

export function isAnyNull(place: JsonPlace, { json }: SqlDialect): Sql {
  return anyTrue([json.isMissing(place), json.isJsonNull(place)]);
}

export function holdsAll(place: JsonPlace, members: readonly unknown[], { json }: SqlDialect): Sql {
  if (!json.holdsAll) throw new NotInSql('a test of a Json array');
  return json.holdsAll(place, members);
}
