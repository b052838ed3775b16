import { shorten } from '../support/names.js';
import type { RefinerError } from '../support/refiner-error.js';

const TITLES = {
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  500: 'Internal Server Error',
};

const MAX_PARAMETER_LENGTH = 500;

interface Problem {
  readonly code: string;
  readonly parameter: string | null;
  readonly detail: string;
}

export function jsonResponse(body: unknown, status = 200, headers: Record<string, string> = {}): Response {
  return new Response(JSON.stringify(body), {
    status,
    headers: {
      'content-type': 'application/json; charset=utf-8',
      'x-content-type-options': 'nosniff',
      ...headers,
    },
  });
}

/** An answer in the format of RFC 9457. */
function respond(
  status: keyof typeof TITLES,
  errors: readonly Problem[],
  headers?: Record<string, string>,
): Response {
  const detail = errors.length === 1 ? errors[0]?.detail : `The request has ${errors.length} problems.`;
  const body = { type: 'about:blank', title: TITLES[status], status, detail, errors };
  return jsonResponse(body, status, { 'content-type': 'application/problem+json', ...headers });
}

export function problem(
  status: keyof typeof TITLES,
  code: string,
  detail: string,
  headers?: Record<string, string>,
): Response {
  return respond(status, [{ code, parameter: null, detail }], headers);
}

export function refusalResponse({ status, issues }: RefinerError): Response {
  const problems = issues.map(({ code, parameter, path, message }) => {
    // Inside a JSON filter, the parameter alone does not say where the problem is.
    const isInsideJson =
      path.length > 1 &&
      parameter !== undefined &&
      /^\w+$|\[filter]$/.test(parameter) &&
      path[0] === 'filter';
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
