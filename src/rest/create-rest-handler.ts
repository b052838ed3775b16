import { type DocumentNode, type ExecutionResult, execute, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { cast } from '../support/cast.js';
import { unknownName } from '../support/names.js';
import { isObject } from '../support/records.js';
import type { RestCall } from '../transport/rest-call.js';
import { rootValueOf } from '../transport/rest-call.js';
import { SUMMARY_KEYS, spellingOf } from '../url/options.js';
import { csvResponse } from './csv/csv-response.js';
import { readExportRequest } from './csv/read-export-request.js';
import { everyPage } from './csv/walk.js';
import { EnumNames } from './enum-names.js';
import { openApiDocument, rowPath } from './openapi/document.js';
import type { RestBody, RestOptions } from './options.js';
import { readListRequest } from './request/read-list-request.js';
import { readRowRequest } from './request/read-row-request.js';
import { type Operation, writeOperation } from './request/write-operation.js';
import { type Resource, type Row, resolveResources } from './resources.js';
import { describeCutLists } from './response/cut-lists.js';
import { describePage, pageFieldsFor } from './response/page-links.js';
import { faultResponse, isDeparture, problem, refusalResponse } from './response/problem.js';
import { failureOf } from './response/read-errors.js';
import { readRows } from './response/read-rows.js';
import type { HeaderValues } from './response/responses.js';
import { isResponse, jsonResponse } from './response/responses.js';
import { markAsRest, readResult } from './result-unions.js';

const CACHED_DOCUMENTS = 500;
const CSV = '.csv';

type Outcome = Pick<ExecutionResult, 'data'> & Pick<RestCall, 'cutLists'>;

/**
 * A Fetch handler that serves lists at `<base>/<resource>`, rows at `<base>/<resource>/<key>` and exports at
 * `<base>/<resource>.csv`, and describes them at `<base>/openapi.json`. Each request runs as an operation on the
 * schema, so its resolvers and guards apply.
 *
 * @example
 * ```ts
 * const handler = createRestHandler({
 *   schema,
 *   resources: { posts: { connection: 'postsConnection', fields: ['id', 'title'] } },
 * });
 * const response = await handler(new Request('http://localhost/api/posts?sort=-views'));
 * ```
 */
export function createRestHandler(options: RestOptions): (request: Request) => Promise<Response> {
  const { schema, onError = (error) => console.error(error) } = options;
  const base = (options.base ?? '/api').replace(/\/$/, '');
  if (!/^(\/[^/?#]+)*$/.test(base)) throw new Error('`base` must be a path such as /api.');
  const spelling = spellingOf(options.url);
  const enums = new EnumNames();
  const resources = resolveResources(options, spelling, enums);
  const documents = new LRUCache<string, DocumentNode>({
    max: CACHED_DOCUMENTS,
    memoMethod: (source) => markAsRest(parse(source)),
  });
  let openApi: unknown;

  async function run(operation: Operation, request: Request, exportedRowsEach?: number): Promise<Outcome> {
    const call: RestCall = { signal: request.signal, exportedRowsEach, cutLists: [] };
    const { data, errors } = await (options.execute ?? execute)({
      schema,
      document: documents.memo(operation.source),
      rootValue: rootValueOf(call),
      variableValues: operation.variables,
      contextValue: (await options.context?.(request)) ?? { request },
    });
    if (!errors?.length) return { data, cutLists: call.cutLists };
    request.signal.throwIfAborted();
    throw failureOf(errors, operation);
  }

  async function list(resource: Resource, url: URL, request: Request): Promise<Response> {
    const asked = readListRequest(resource, url, spelling, enums.respell);
    const { selection, summaries } = asked;
    const { data, cutLists } = await run(
      writeOperation(selection, enums, { pageFields: pageFieldsFor(asked), summaries }),
      request,
    );
    const { name, unions } = resource.field;
    const connection = readResult(unions, data?.[name]);
    if (!isObject(connection)) throw new Error(`"${name}" resolved to null.`);
    const { meta, links } = describePage(connection, asked, resource, spelling);
    const summarized = SUMMARY_KEYS.filter((key) => key in connection).map((key) => [key, connection[key]]);
    const body: RestBody = {
      data: cast(readRows(resource, connection)),
      meta: { ...meta, ...Object.fromEntries(summarized), ...describeCutLists(resource, cutLists) },
      links,
    };
    const headers = await options.headers?.(body, request);
    return answer(options.body ? await options.body(body, request) : body, headers);
  }

  function exportList(resource: Resource, maxRows: number, url: URL, request: Request): Promise<Response> {
    const selection = readExportRequest(resource, url, spelling, enums.respell);
    const pages = everyPage(
      selection,
      maxRows,
      enums,
      async (operation, rowsEach) => (await run(operation, request, rowsEach)).data,
    );
    return csvResponse(resource, selection, pages, request, onError);
  }

  async function one(row: Row, key: readonly string[], url: URL, request: Request): Promise<Response> {
    const selection = readRowRequest(row, key, url, spelling, enums.respell);
    const { data, cutLists } = await run(writeOperation(selection, enums), request);
    const found = readRows(row, readResult(row.field.unions, data?.[row.field.name]));
    if (!isObject(found)) return problem(404, 'NOT_FOUND', `"${row.name}" has no row with this key.`);
    const meta = describeCutLists(row, cutLists);
    const headers = await options.headers?.({ data: found }, request);
    const body = { data: found, ...(meta && { meta }) };
    return answer(options.rowBody ? await options.rowBody(body, request) : body, headers);
  }

  async function respond(request: Request): Promise<Response> {
    const url = new URL(request.url);
    const path = url.pathname.startsWith(`${base}/`)
      ? url.pathname.slice(base.length + 1).replace(/\/$/, '')
      : url.pathname;
    const [name = '', ...key] = path.split('/');
    const resource = resources.get(name);
    const row = key.length > 0 ? resource?.row : undefined;
    const exported = path.endsWith(CSV) ? resources.get(path.slice(0, -CSV.length)) : undefined;
    if (exported && !exported.csv)
      return problem(404, 'NOT_FOUND', `"${exported.name}" is not served as CSV.`);
    if (!row && !exported && !resources.has(path) && path !== 'openapi.json')
      return problem(404, 'NOT_FOUND', unknownName('resource', path, resources.keys()));
    if (row && key.length !== row.key.size)
      return problem(
        404,
        'NOT_FOUND',
        `The path of a row is ${rowPath(base, row)}. Write a / in a key as %2F.`,
      );
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return problem(405, 'METHOD_NOT_ALLOWED', 'This path is read-only. Use GET.', { allow: 'GET, HEAD' });
    }
    if (exported?.csv) return exportList(exported, exported.csv.maxRows, url, request);
    if (row) return one(row, key, url, request);
    if (resource) return list(resource, url, request);
    openApi ??= openApiDocument([...resources.values()], base, spelling, enums.respell, options);
    return jsonResponse(openApi);
  }

  return async (request) => {
    const response = await respond(request).catch((error: unknown) => {
      const refused = refusalResponse(error);
      if (refused) return refused;
      if (isDeparture(error, request)) return problem(499, 'ABORTED', 'The request was aborted.');
      onError(error, request);
      return faultResponse(error);
    });
    return request.method === 'HEAD' ? new Response(null, response) : response;
  };
}

function answer(body: unknown, headers: HeaderValues | undefined): Response {
  return isResponse(body) ? body : jsonResponse(body, 200, headers);
}
