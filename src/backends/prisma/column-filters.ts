import { AnyNull } from '@prisma/client/runtime/index-browser';
import type { Node } from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import { quote } from '../../support/names.js';
import { keyed, type UnknownRecord } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';

const JSON_TEXT_FILTERS = {
  contains: 'string_contains',
  startsWith: 'string_starts_with',
  endsWith: 'string_ends_with',
};

/** Puts a Prisma field filter on a column, or on its path inside a Json column. */
export function onColumn(column: Column, filter: UnknownRecord, dialect: Dialect): UnknownRecord {
  return keyed(
    column.name,
    column.jsonPath?.length ? { path: dialect.jsonPath(column.jsonPath), ...filter } : filter,
  );
}

export function isJson(column: Column): boolean {
  return column.jsonPath !== undefined || column.type === 'Json';
}

export function nullFilter(column: Column, dialect: Dialect): UnknownRecord {
  if (isJson(column)) return onColumn(column, { equals: AnyNull }, dialect);
  return keyed(column.name, column.isList ? { equals: null } : null);
}

export function patternFilter(
  { column, pieces, caseSensitive }: Node<'pattern'>,
  dialect: Dialect,
): UnknownRecord {
  const needsMode = !caseSensitive && (column.jsonPath ? dialect.jsonHasCaseMode : dialect.hasCaseMode);
  const like = (filter: keyof typeof JSON_TEXT_FILTERS, pattern: string): UnknownRecord => {
    const test = keyed(column.jsonPath ? JSON_TEXT_FILTERS[filter] : filter, pattern);
    if (needsMode) test.mode = 'insensitive';
    return onColumn(column, test, dialect);
  };

  const escaped = pieces.map((piece) => escapeLike(piece, dialect));
  const whole = escaped.join('%');
  const last = escaped.at(-1) ?? '';
  // Prisma has no bare LIKE, so a pattern that is tied to both ends takes two tests.
  if (escaped.length === 1)
    return { AND: [like('startsWith', whole), { NOT: like('startsWith', `${whole}_`) }] };
  if (escaped[0] === '')
    return last === '' ? like('contains', whole.slice(1, -1)) : like('endsWith', whole.slice(1));
  if (last === '') return like('startsWith', whole.slice(0, -1));
  return { AND: [like('startsWith', whole), like('endsWith', last)] };
}

export function holdsWildcard(text: string): boolean {
  return text.includes('%') || text.includes('_');
}

function escapeLike(text: string, { likeEscape }: Dialect): string {
  const hasWildcard = holdsWildcard(text);
  if (likeEscape === undefined) {
    if (!hasWildcard) return text;
    throw refusal(
      'UNSUPPORTED',
      ['filter'],
      `This server cannot match the % or _ in ${quote(text)}. Its SQLite adapter must be wrapped with extendSqlite() and passed to createRefiners as the provider.`,
    );
  }
  if (!hasWildcard && !text.includes(likeEscape)) return text;
  return text.replaceAll(likeEscape, likeEscape + likeEscape).replace(/[%_]/g, `${likeEscape}$&`);
}
