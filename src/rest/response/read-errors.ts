import { type GraphQLError, Kind } from 'graphql';
import { isTimeout } from '../../backends/prisma/database-errors.js';
import { cast } from '../../support/cast.js';
import { isList, isObject } from '../../support/records.js';
import { RefinerError, type RefinerIssue } from '../../support/refiner-error.js';
import type { Operation } from '../request/write-operation.js';

const CALLERS_CODES = new Map<unknown, RefinerIssue['code']>([
  ['FORBIDDEN', 'FORBIDDEN'],
  ['UNAUTHENTICATED', 'FORBIDDEN'],
  ['BAD_USER_INPUT', 'INVALID_VALUE'],
  ['QUERY_COMPLEXITY', 'LIMIT_EXCEEDED'],
  ['QUERY_DEPTH', 'LIMIT_EXCEEDED'],
  ['QUERY_BREADTH', 'LIMIT_EXCEEDED'],
]);
/** The complexity plugin gives those codes in its validation rule, and none in its resolvers. */
const OVER_COMPLEXITY_LIMIT = /^Query exceeds maximum (?:complexity|depth|breadth)/;

/** A refusal in the URL's own terms if every error is the caller's, and otherwise the first server fault. */
export function failureOf(errors: readonly GraphQLError[], operation: Operation): unknown {
  const issues = new Map<string, RefinerIssue>();
  for (const error of errors) {
    const found = issuesOf(error, operation);
    if (!found) return faultIn(error.originalError ?? error);
    // One refusal may be reported for every row, or for several fields of a page.
    for (const issue of found) issues.set(`${issue.parameter} ${issue.message}`, issue);
  }
  return new RefinerError([...issues.values()]);
}

/** The plugin words a timeout for callers, and `onError` wants the database's own error. */
function faultIn(error: Error): unknown {
  return isTimeout(error.cause) ? error.cause : error;
}

function issuesOf(error: GraphQLError, { origins }: Operation): readonly RefinerIssue[] | undefined {
  const { message, originalError } = error;
  const [node] = error.nodes ?? [];

  if (node?.kind === Kind.VARIABLE_DEFINITION) {
    // One of the app's own scalars refused a value. Only graphql's message tells where.
    const origin = origins.get(node.variable.name.value);
    const steps = /at "?(?:v\d+)?([.[][\w.[\]]+)/.exec(message)?.[1]?.match(/\w+/g) ?? [];
    const path = [
      ...(origin?.path ?? ['']),
      ...steps.map((step) => (/^\d/.test(step) ? Number(step) : step)),
    ];
    return [
      {
        code: 'INVALID_VALUE',
        path,
        message: originalError?.message ?? message,
        parameter: origin?.parameterAt(path),
      },
    ];
  }

  const issues = refinerIssuesOf(error);
  if (issues) {
    const variable = node?.kind === Kind.FIELD ? node.arguments?.[0]?.value : undefined;
    // A field with no arguments, such as `nodes`, speaks for the resource's own.
    const [own] = origins.values();
    const origin = variable?.kind === Kind.VARIABLE ? origins.get(variable.name.value) : own;
    return issues.map((issue) => ({
      ...issue,
      parameter: origin?.parameterAt(issue.path),
    }));
  }

  const issue = issueOf(error) ?? (originalError && issueOf(originalError));
  return issue && [issue];
}

/** The issues of a refiner's own refusal, whether or not it has been made a GraphQL error. */
function refinerIssuesOf({ extensions, originalError }: GraphQLError): readonly RefinerIssue[] | undefined {
  if (originalError instanceof RefinerError) return originalError.issues;
  const isOurs =
    isList(extensions.issues) && ['BAD_USER_INPUT', 'FORBIDDEN'].includes(String(extensions.code));
  return isOurs ? cast(extensions.issues) : undefined;
}

/** What an error of the app's, or of another plugin's, blames the caller for. */
export function issueOf(error: Error): RefinerIssue | undefined {
  const { name, message } = error;
  const isTooCostly = name === 'PothosValidationError' && OVER_COMPLEXITY_LIMIT.test(message);
  const code = isTooCostly ? 'LIMIT_EXCEEDED' : CALLERS_CODES.get(codeOf(error));
  return code && { code, path: [], message };
}

export function codeOf(error: unknown): unknown {
  if (!isObject(error)) return undefined;
  // The scope-auth plugin puts its code on the error itself.
  return (isObject(error.extensions) ? error.extensions.code : undefined) ?? error.code;
}
