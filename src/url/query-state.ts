import { isSortDirection, type SortDirection } from '../core/order/directions.js';
import { definedKeys, isList, isRecord, nest, type UnknownRecord } from '../support/records.js';
import { spellingOf, type UrlOptions } from './options.js';
import {
  type AnyInput,
  encodePairs,
  Spaces,
  scalarText,
  splitSortTerm,
  stringifyQuery,
} from './stringify-query.js';

/**
 * Reads an input, and makes the query strings that change it. Paths are dotted: `views.gte`, `author.name`.
 *
 * @example
 * ```ts
 * const heading = (state: QueryState) => `<a href="?${state.toggleSort('views')}">Views</a>`;
 * ```
 */
export interface QueryState {
  /** The active value of a filter as a form field holds it, or `''`. */
  filterValue(path: string): string;
  sortDirection(path: string): SortDirection | undefined;
  /** Sorts by this path alone: ascending, or descending if it is ascending now. Returns to the first page. */
  toggleSort(path: string): string;
  /** Sets one filter, or removes it if the value is empty or undefined. Returns to the first page. */
  withFilter(path: string, value: unknown): string;
  /** Turns to a page, and keeps the page size. */
  withPage(page: { number: number } | { after: string } | { before: string }): string;
}

/**
 * The state of a list page, from its parsed input. What the server supplies is no part of that input,
 * so it stays out of the links.
 *
 * @example
 * ```ts
 * const state = queryState(parseQuery(postRefiner, 'filter[views][gte]=100&sort=title'));
 * state.filterValue('views.gte'); // 100
 * state.toggleSort('title'); // filter[views][gte]=100&sort=-title
 * ```
 */
export function queryState(input: AnyInput, options?: UrlOptions): QueryState {
  const { keys, separator } = spellingOf(options);
  const { filter, sort } = input;
  const size = input.limit ?? input.first ?? input.last;
  const isNumbered = typeof (input.limit ?? input.offset) === 'number';
  const firstPage: AnyInput = isNumbered ? { limit: size, offset: 0 } : { first: size };

  const sortDirection = (path: string): SortDirection | undefined => {
    const [, direction] = sort?.map(splitSortTerm).find(([sorted]) => sorted === path) ?? [];
    return isSortDirection(direction) ? direction : undefined;
  };

  return {
    sortDirection,
    filterValue: (path) => formValue(keysOf(path, filter).reduce(child, filter), separator),
    toggleSort(path) {
      const direction = sortDirection(path)?.startsWith('ASC') ? 'DESC' : 'ASC';
      const term = nest(path.split('.'), direction);
      return stringifyQuery({ filter, sort: [term], ...firstPage }, options);
    },
    withFilter(path, value) {
      const changed = replaced(filter, keysOf(path, filter), withoutBlanks(value));
      return stringifyQuery({ filter: changed, sort, ...firstPage }, options);
    },
    withPage(page) {
      if ('after' in page) return stringifyQuery({ filter, sort, first: size, after: page.after }, options);
      if ('before' in page) return stringifyQuery({ filter, sort, last: size, before: page.before }, options);
      if (size)
        return stringifyQuery({ filter, sort, limit: size, offset: (page.number - 1) * size }, options);
      const parts = [
        stringifyQuery({ filter, sort }, options),
        encodePairs([[`${keys.page}[number]`, String(page.number)]]),
      ];
      return parts.filter(Boolean).join('&');
    },
  };
}

function child(parent: unknown, key: string): unknown {
  return isRecord(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}

/** The keys of a dotted path, with the `some` that a URL may leave out. */
function keysOf(path: string, filter: unknown): string[] {
  const keys: string[] = [];
  let place = filter;
  for (const key of path.split('.')) {
    const steps = child(place, 'some') && !['some', 'every', 'none'].includes(key) ? ['some', key] : [key];
    keys.push(...steps);
    place = steps.reduce(child, place);
  }
  return keys;
}

/** A value as a URL spells it. A column with one operator stands for that operator's value. */
function formValue(value: unknown, separator: string): string {
  if (value === undefined || value === null) return '';
  if (isList(value)) return value.some(isRecord) ? '' : value.map(scalarText).join(separator);
  if (!isRecord(value)) return scalarText(value);
  if ('from' in value || 'to' in value)
    return [value.from, value.to].map((end) => formValue(end, separator)).join(separator);
  const [only, other] = definedKeys(value);
  return only && !other ? formValue(value[only], separator) : '';
}

/** What is left of a form's value without its blank parts. */
function withoutBlanks(value: unknown): unknown {
  if (value === null || value === '') return undefined;
  if (typeof value === 'string' && value.trim() === '') return new Spaces(value);
  if (!isList(value) && !isRecord(value)) return value;
  const kept = Object.entries(value)
    .map(([key, part]) => [key, withoutBlanks(part)])
    .filter(([, part]) => part !== undefined);
  if (kept.length === 0) return undefined;
  return isList(value) ? kept.map(([, part]) => part) : Object.fromEntries(kept);
}

/** A group that loses its last value goes too: left as `{}` it would still be a condition. */
function replaced(
  parent: unknown,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): UnknownRecord | undefined {
  const inner = rest.length > 0 ? replaced(child(parent, key), rest, value) : value;
  const changed = { ...(isRecord(parent) && parent), [key]: inner };
  return definedKeys(changed).length > 0 ? changed : undefined;
}
