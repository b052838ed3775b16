import { isObject, type UnknownRecord } from '../../support/records.js';
import type { Spelling } from '../../url/options.js';
import { PAGING_KEYS } from '../../url/read-paging.js';
import type { Routed } from '../../url/route-parameters.js';
import { type AnyInput, encodePairs, pagingPairs } from '../../url/stringify-query.js';
import type { RestBody } from '../options.js';
import type { Resource } from '../resources.js';

export interface PageRequest {
  readonly url: URL;
  /** One for each pair in the URL's query string. */
  readonly parameters: readonly { readonly name: string }[];
  readonly routed: Routed;
  readonly input: AnyInput;
  /** A numbered page has a total either way. */
  readonly wantsTotal: boolean;
}

export function isNumbered({ limit, offset, first, last, after, before }: AnyInput): boolean {
  return (limit ?? offset) !== undefined && (first ?? last ?? after ?? before) === undefined;
}

/** What must be selected of a connection, beside its rows, to describe the page. */
export function pageFieldsFor({ input, wantsTotal }: PageRequest): string {
  if (isNumbered(input)) return 'totalCount';
  return `pageInfo { hasNextPage hasPreviousPage startCursor endCursor }${wantsTotal ? ' totalCount' : ''}`;
}

export function describePage(
  connection: UnknownRecord,
  request: PageRequest,
  { rules }: Resource,
  spelling: Spelling,
): Omit<RestBody, 'data'> {
  const { url, parameters, routed, input, wantsTotal } = request;
  const paging = new Set(PAGING_KEYS.flatMap((key) => routed[key]?.map(({ written }) => written) ?? []));
  // Kept as the caller encoded them, since encoding them anew could take them past the length limit.
  const pairs = url.search.slice(1).split('&').filter(Boolean);
  const kept = pairs.filter((_, index) => !paging.has(parameters[index]?.name ?? '')).join('&');
  const link = (page: AnyInput): string => {
    const query = [kept, encodePairs(pagingPairs(page, spelling))].filter(Boolean).join('&');
    return query ? `${url.pathname}?${query}` : url.pathname;
  };
  const self = url.pathname + url.search;
  const size = input.limit ?? input.first ?? input.last;
  const perPage = size ?? rules.limits.defaultPageSize;

  if (isNumbered(input)) {
    const [total, offset] = [Number(connection.totalCount), input.offset ?? 0];
    const lastPage = Math.max(1, Math.ceil(total / perPage));
    const at = (start: number): string => link({ limit: perPage, offset: start });
    const lastStart = (lastPage - 1) * perPage;
    return {
      meta: { total, page: Math.floor(offset / perPage) + 1, perPage, lastPage },
      links: {
        self,
        first: at(0),
        prev: offset > 0 ? at(Math.min(Math.max(0, offset - perPage), lastStart)) : null,
        next: offset + perPage < total ? at(offset + perPage) : null,
        last: at(lastStart),
      },
    };
  }

  const { hasNextPage, hasPreviousPage, startCursor, endCursor } = isObject(connection.pageInfo)
    ? connection.pageInfo
    : connection;
  return {
    meta: wantsTotal ? { total: Number(connection.totalCount), perPage } : { perPage },
    links: {
      self,
      first: link({ first: size }),
      prev: hasPreviousPage && startCursor ? link({ last: size, before: String(startCursor) }) : null,
      next:
        hasNextPage && endCursor
          ? link({ first: size, after: String(endCursor), before: input.after && input.before })
          : null,
    },
  };
}
