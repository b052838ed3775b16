import { type DocumentNode, execute, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { cast } from '../support/cast.js';
import { unknownName } from '../support/names.js';
import { isObject } from '../support/records.js';
import { RefinerError } from '../support/refiner-error.js';
import { spellingOf } from '../url/options.js';
import { startReading } from '../url/read-input.js';
import { readSource } from '../url/read-source.js';
import { reportParameter, routeParameters } from '../url/route-parameters.js';
import { openApiDocument } from './openapi.js';
import type { RestBody, RestOptions } from './options.js';
import { describePage, pageFieldsFor } from './page-links.js';
import { jsonResponse, problem, refusalResponse } from './problem.js';
import { failureOf } from './read-errors.js';
import { readSelection } from './read-selection.js';
import { type Resource, resolveResources } from './resources.js';
import { rowsOf, writeOperation } from './write-operation.js';

const CACHED_DOCUMENTS = 500;

/**
 * A Fetch handler that serves refined connections as `GET <base>/<resource>`, and describes them at
 * `<base>/openapi.json`. Each request runs as an operation on the schema, so its resolvers and guards apply.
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
  const resources = resolveResources(schema, options.resources);
  const documents = new LRUCache<string, DocumentNode>({
    max: CACHED_DOCUMENTS,
    memoMethod: (source) => parse(source),
  });
  let openApi: unknown;

  async function list(resource: Resource, url: URL, request: Request): Promise<unknown> {
    const reading = startReading(resource.rules, spelling);
    const parameters = readSource(url, resource.rules.limits.maxQueryStringLength);
    const routed = routeParameters(parameters, spelling, reading.inspection);
    const selection = readSelection(resource, routed, reading);
    const { input = {}, parameterAt } = selection.args ?? {};
    const emptySize = ['limit', 'first', 'last'].find((key) => input[key] === 0);
    // A page of no rows would link to itself as the next.
    if (emptySize)
      reportParameter(
        reading.inspection,
        'INVALID_VALUE',
        parameterAt?.([emptySize]) ?? emptySize,
        'Expected a page size of 1 or more.',
      );
    reading.inspection.throwIssues();

    const operation = writeOperation(selection, pageFieldsFor(input));
    const { data, errors } = await (options.execute ?? execute)({
      schema,
      document: documents.memo(operation.source),
      variableValues: operation.variables,
      contextValue: (await options.context?.(request)) ?? { request },
    });
    if (errors?.length) throw failureOf(errors, operation);
    const connection = data?.[resource.field.name];
    if (!isObject(connection)) throw new Error(`"${resource.field.name}" resolved to null.`);

    const page = describePage(connection, { url, parameters, routed, input }, resource, spelling);
    const body: RestBody = { data: cast(rowsOf(selection, connection)), ...page };
    return options.body ? options.body(body, request) : body;
  }

  async function respond(request: Request): Promise<Response> {
    const url = new URL(request.url);
    const name = url.pathname.startsWith(`${base}/`)
      ? url.pathname.slice(base.length + 1).replace(/\/$/, '')
      : url.pathname;
    const resource = resources.get(name);
    if (!resource && name !== 'openapi.json')
      return problem(404, 'NOT_FOUND', unknownName('resource', name, resources.keys()));
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return problem(405, 'METHOD_NOT_ALLOWED', 'This path is read-only. Use GET.', { allow: 'GET, HEAD' });
    }
    if (resource) return jsonResponse(await list(resource, url, request));
    openApi ??= openApiDocument([...resources.values()], base, spelling, options);
    return jsonResponse(openApi);
  }

  return async (request) => {
    const response = await respond(request).catch((error: unknown) => {
      if (error instanceof RefinerError) return refusalResponse(error);
      onError(error, request);
      return problem(500, 'INTERNAL_SERVER_ERROR', 'The server could not answer this request.');
    });
    return request.method === 'HEAD' ? new Response(null, response) : response;
  };
}
