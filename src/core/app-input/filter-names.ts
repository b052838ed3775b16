import { unknownName } from '../../support/names.js';
import type { Dialect } from '../model/dialects.js';
import type { Column } from '../model/model.js';
import { mismatch } from './to-column-value.js';

const ANY = ['equals', 'not'];
const DISCRETE = [...ANY, 'in', 'notIn'];
const ORDER = ['lt', 'lte', 'gt', 'gte'];
const ORDERED = [...DISCRETE, ...ORDER];
const TEXT = [...ORDERED, 'mode', 'contains', 'startsWith', 'endsWith'];
const SEARCHED_TEXT = [...TEXT, 'search'];
const LIST = [...ANY, 'has', 'hasSome', 'hasEvery', 'isEmpty'];
const JSON_TEXT = ['string_contains', 'string_starts_with', 'string_ends_with'];
const JSON_ANYWHERE = [...ANY, 'path', 'mode', ...JSON_TEXT, 'array_starts_with', 'array_ends_with'];
const JSON_COMPARED = [...JSON_ANYWHERE, 'array_contains', ...ORDER];

function filterNames({ type, isList, native }: Column, dialect: Dialect): readonly string[] {
  if (isList) return LIST;
  if (type === 'Json') return dialect.comparesJson ? JSON_COMPARED : JSON_ANYWHERE;
  if (type === 'String' && native !== 'uuid') return dialect.fullTextSyntax ? SEARCHED_TEXT : TEXT;
  return type === 'Boolean' || type === 'Enum' || type === 'Bytes' ? DISCRETE : ORDERED;
}

/** Refuses a key of a Prisma field filter that the column's type does not have on this database. */
export function refuseUnknownFilter(name: string, column: Column, dialect: Dialect): void {
  const names = filterNames(column, dialect);
  if (!names.includes(name)) throw new Error(unknownName('filter', name, names));
}

export function isInsensitive(mode: unknown): boolean {
  if (mode === undefined || mode === 'default' || mode === 'insensitive') return mode === 'insensitive';
  throw mismatch('the mode "default" or "insensitive"', mode);
}
