import type { ExecutionArgs, ExecutionResult, GraphQLSchema } from 'graphql';
import type { Bands, Buckets, Statistics } from '../core/types/results.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { UrlOptions } from '../url/options.js';

/** What may be read of one GraphQL object type. */
export interface RestShape {
  /** The scalar fields that are returned unless `fields` chooses others. */
  readonly fields: readonly string[];
  /** Further fields that `fields` may choose, such as counts and sums. */
  readonly optionalFields?: readonly string[];
  /** The relations that `include` may add. */
  readonly include?: Readonly<Record<string, RestShape>>;
}

/**
 * One list that the endpoint serves.
 *
 * @example
 * ```ts
 * const resource: RestResource = {
 *   connection: 'postsConnection',
 *   row: 'post',
 *   fields: ['id', 'title'],
 *   include: { author: { fields: ['name'] } },
 * };
 * ```
 */
export interface RestResource extends RestShape {
  /** The field of `Query` that serves it, made with `t.refinedConnection`. */
  readonly connection: string;
  /** The field of `Query` that serves `<resource>/<key>`, made with `t.refinedRow`. */
  readonly row?: string;
  /** Serves the whole list at `<resource>.csv`. A list of more than `maxRows` rows is refused. */
  readonly csv?: { readonly maxRows: number };
}

/**
 * The body of a list's answer. `page`, `lastPage` and `last` come with numbered pages only, and `total` with those
 * or when `page[total]` asks for it.
 *
 * @example
 * ```ts
 * const rowsOnly = (body: RestBody) => body.data;
 * ```
 */
export interface RestBody {
  readonly data: readonly Record<string, unknown>[];
  readonly meta: {
    readonly perPage: number;
    readonly total?: number;
    readonly page?: number;
    readonly lastPage?: number;
    /** Those that `facets` asks for, by name. A band has `from` and `to` in place of a `value`. */
    readonly facets?: Readonly<Record<string, Buckets | (Bands & Buckets) | Pick<Statistics, 'min' | 'max'>>>;
    /** Those that `totals` asks for, by name. */
    readonly totals?: Readonly<Record<string, Statistics>>;
    /** The included lists that have more rows than they show, if any, as JSON Pointers: `/data/0/comments`. */
    readonly truncated?: readonly string[];
  };
  readonly links: {
    readonly self: string;
    readonly first: string;
    readonly prev: string | null;
    readonly next: string | null;
    readonly last?: string;
  };
}

/**
 * The body of the answer for one row.
 *
 * @example
 * ```ts
 * const rowOnly = (body: RestRowBody) => body.data;
 * ```
 */
export interface RestRowBody {
  readonly data: Record<string, unknown>;
  readonly meta?: undefined;
  readonly links?: undefined;
}

/**
 * The options of `createRestHandler`.
 *
 * @example
 * ```ts
 * const options: RestOptions = { schema, base: '/v1', resources: { posts: { connection: 'postsConnection', fields: ['id'] } } };
 * ```
 */
export interface RestOptions {
  readonly schema: GraphQLSchema;
  /** By the last segment of their path. */
  readonly resources: Readonly<Record<string, RestResource>>;
  /** The path under which they are served. `/api` by default. */
  readonly base?: string;
  /** Makes the GraphQL context: a new object for each request. It may throw an `UNAUTHENTICATED` or `FORBIDDEN` error. */
  readonly context?: (request: Request) => MaybePromise<object>;
  /** Runs the operation in place of graphql's `execute`, to pass it through a server's plugins. Pass on all of `args`. */
  readonly execute?: (args: ExecutionArgs) => MaybePromise<ExecutionResult>;
  readonly url?: UrlOptions;
  /** Reshapes the body of a list. A `Response` is sent as it is. */
  readonly body?: (body: RestBody, request: Request) => MaybePromise<unknown>;
  /** The same for one row, which has a `meta` only if an included list was cut. */
  rowBody?(
    body: Omit<RestRowBody, 'meta'> & { readonly meta?: Pick<RestBody['meta'], 'truncated'> | undefined },
    request: Request,
  ): MaybePromise<unknown>;
  /** Headers for a successful answer, from the body before it is reshaped. An undefined value sets none. */
  readonly headers?: (
    body: RestBody | RestRowBody,
    request: Request,
  ) => MaybePromise<Readonly<Record<string, string | number | undefined>>>;
  /** Is told of each server fault, of which the caller learns no detail. `console.error` by default. */
  readonly onError?: (error: unknown, request: Request) => void;
  /** The `info` of the OpenAPI document. */
  readonly info?: { readonly title: string; readonly version: string; readonly description?: string };
}
