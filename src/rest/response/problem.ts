import { isTimeout } from '../../backends/prisma/database-errors.js';
import { shorten } from '../../support/names.js';
import { isObject } from '../../support/records.js';
import { RefinerError } from '../../support/refiner-error.js';
import { TIMEOUT } from '../../transport/timeout.js';
import { codeOf, issueOf } from './read-errors.js';
import { type HeaderValues, jsonResponse } from './responses.js';

const TITLES = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  499: 'Client Closed Request',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

const MAX_PARAMETER_LENGTH = 500;

interface Problem {
  readonly code: string;
  readonly parameter: string | null;
  readonly detail: string;
}

/** An answer in the format of RFC 9457. */
function respond(status: keyof typeof TITLES, errors: readonly Problem[], headers?: HeaderValues): Response {
  const detail = errors.length === 1 ? errors[0]?.detail : `The request has ${errors.length} problems.`;
  const body = { type: 'about:blank', title: TITLES[status], status, detail, errors };
  return jsonResponse(body, status, { 'content-type': 'application/problem+json', ...headers });
}

export function problem(
  status: keyof typeof TITLES,
  code: string,
  detail: string,
  headers?: HeaderValues,
): Response {
  return respond(status, [{ code, parameter: null, detail }], headers);
}

/** The answer to an error that blames the caller. Undefined for a server fault. */
export function refusalResponse(error: unknown): Response | undefined {
  if (error instanceof RefinerError) return issuesResponse(error);
  if (!(error instanceof Error)) return undefined;
  if (codeOf(error) === 'UNAUTHENTICATED')
    return problem(401, 'UNAUTHENTICATED', error.message, { 'www-authenticate': challengeOf(error) });
  const issue = issueOf(error);
  return issue && issuesResponse(new RefinerError([issue]));
}

/** The answer to any other error, of which the caller learns no detail. */
export function faultResponse(error: unknown): Response {
  return isTimeout(error) || (error instanceof Error && error.name === 'TimeoutError')
    ? problem(503, TIMEOUT.code, TIMEOUT.message)
    : problem(500, 'INTERNAL_SERVER_ERROR', 'The server could not answer this request.');
}

/** Whether this error only says that the caller has left. A deadline on the request's signal is a timeout. */
export function isDeparture(error: unknown, { signal }: Request): boolean {
  return signal.aborted && error === signal.reason && signal.reason?.name !== 'TimeoutError';
}

/** From `extensions.http.headers`, where Yoga looks for it too. */
function challengeOf(error: Error): string | undefined {
  const headers = ['extensions', 'http', 'headers'].reduce<unknown>(
    (parent, key) => (isObject(parent) ? parent[key] : undefined),
    error,
  );
  const entries = isObject(headers) ? Object.entries(headers) : [];
  const [, challenge] = entries.find(([name]) => name.toLowerCase() === 'www-authenticate') ?? [];
  return typeof challenge === 'string' ? challenge : undefined;
}

function issuesResponse({ status, issues }: RefinerError): Response {
  const problems = issues.map(({ code, parameter, path, message }) => {
    // Inside JSON, the parameter alone does not say where the problem is.
    const isInsideJson =
      path.length > 1 &&
      parameter !== undefined &&
      /^\w+$|\[(?:filter|using)]$/.test(parameter) &&
      (path[0] === 'filter' || path[0] === 'using');
    return {
      code,
      parameter: parameter === undefined ? null : shorten(parameter, MAX_PARAMETER_LENGTH),
      detail: isInsideJson
        ? `${message} (at ${shorten(path.slice(1).join('.'), MAX_PARAMETER_LENGTH)})`
        : message,
    };
  });
  return respond(status, problems);
}
