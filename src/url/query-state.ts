import { isSortDirection, type SortDirection } from '../core/order/directions.js';
import { nest } from '../support/records.js';
import { activeParts } from './active-parts.js';
import { chosenAt, toggled } from './chosen-values.js';
import { formValue, keysOf, replaced, valueAt, withoutBlanks } from './filter-paths.js';
import { spellingOf, type UrlOptions } from './options.js';
import { type AnyInput, encodePairs, scalarText, splitSortTerm, stringifyQuery } from './stringify-query.js';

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
  /** The values that are chosen for a filter, by `eq`, by `in` or as a list. For a group of checkboxes. */
  filterValues(path: string): string[];
  /** Each active condition, and each member of a list, with the query string that removes it. For chips. */
  activeFilters(): { readonly path: string; readonly value: string; readonly without: string }[];
  sortDirection(path: string): SortDirection | undefined;
  /** Sorts by this path alone: ascending, or descending if it is ascending now. Returns to the first page. */
  toggleSort(path: string): string;
  /** Sets one filter, or removes it if the value is empty or undefined. Returns to the first page. */
  withFilter(path: string, value: unknown): string;
  /** Adds a value to those that are chosen, or removes it if it is one. Null is chosen alone. Returns to the first page. */
  toggleFilter(path: string, value: string | number | bigint | boolean | null): string;
  /** The same as `filterValue`, for a value's argument: `viewsGap`, `spent.placedAt`. */
  usingValue(path: string): string;
  /** The same as `withFilter`, for a value's argument. */
  withUsing(path: string, value: unknown): string;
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
  const { filter, using, sort } = input;
  const link = (changes: AnyInput): string => stringifyQuery({ filter, using, sort, ...changes }, options);
  const size = input.limit ?? input.first ?? input.last;
  const isNumbered = typeof (input.limit ?? input.offset) === 'number';
  const firstPage: AnyInput = isNumbered ? { limit: size, offset: 0 } : { first: size };

  const sortDirection = (path: string): SortDirection | undefined => {
    const [, direction] = sort?.map(splitSortTerm).find(([sorted]) => sorted === path) ?? [];
    return isSortDirection(direction) ? direction : undefined;
  };

  const withValue = (keys: readonly string[], value: unknown): string =>
    link({ filter: replaced(filter, keys, value), ...firstPage });

  return {
    sortDirection,
    filterValue: (path) => formValue(valueAt(keysOf(path, filter), filter), separator),
    filterValues: (path) => chosenAt(keysOf(path, filter), filter).map(scalarText),
    activeFilters: () =>
      activeParts(filter).map(({ keys, value, rest }) => ({
        path: keys.filter((key, index) => key !== 'some' || index === keys.length - 1).join('.'),
        value: formValue(value, separator),
        without: withValue(keys, rest),
      })),
    toggleSort(path) {
      const direction = sortDirection(path)?.startsWith('ASC') ? 'DESC' : 'ASC';
      const term = nest(path.split('.'), direction);
      return link({ sort: [term], ...firstPage });
    },
    withFilter: (path, value) => withValue(keysOf(path, filter), withoutBlanks(value)),
    toggleFilter: (path, value) => withValue(...toggled(keysOf(path, filter), filter, value)),
    usingValue: (path) => formValue(valueAt(keysOf(path, using), using), separator),
    withUsing: (path, value) =>
      link({ using: replaced(using, keysOf(path, using), withoutBlanks(value)), ...firstPage }),
    withPage(page) {
      if ('after' in page) return link({ first: size, after: page.after });
      if ('before' in page) return link({ last: size, before: page.before });
      if (size) return link({ limit: size, offset: (page.number - 1) * size });
      const parts = [link({}), encodePairs([[`${keys.page}[number]`, String(page.number)]])];
      return parts.filter(Boolean).join('&');
    },
  };
}
