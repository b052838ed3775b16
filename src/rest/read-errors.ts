import { type GraphQLError, Kind } from 'graphql';
import { cast } from '../support/cast.js';
import { isList, isObject } from '../support/records.js';
import { RefinerError, type RefinerIssue } from '../support/refiner-error.js';
import type { Operation } from './write-operation.js';

const FORBIDDEN_CODES: readonly unknown[] = ['FORBIDDEN', 'UNAUTHENTICATED'];

/** A refusal in the URL's own terms if every error is the caller's, and otherwise the first server fault. */
export function failureOf(errors: readonly GraphQLError[], operation: Operation): unknown {
  const issues = new Map<string, RefinerIssue>();
  for (const error of errors) {
    const found = issuesOf(error, operation);
    if (!found) return error.originalError ?? error;
    // One refusal may be reported for every row, or for several fields of a page.
    for (const issue of found) issues.set(`${issue.parameter} ${issue.message}`, issue);
  }
  return new RefinerError([...issues.values()]);
}

function issuesOf(error: GraphQLError, { origins }: Operation): readonly RefinerIssue[] | undefined {
  const { extensions, message, originalError } = error;
  const [node] = error.nodes ?? [];

  if (node?.kind === Kind.VARIABLE_DEFINITION) {
    // One of the app's own scalars refused a value. Only graphql's message tells where.
    const origin = origins.get(node.variable.name.value);
    const steps = /at "?(?:v\d+)?([.[][\w.[\]]+)/.exec(message)?.[1]?.match(/\w+/g) ?? [];
    const path = [origin?.argument ?? '', ...steps.map((step) => (/^\d/.test(step) ? Number(step) : step))];
    return [
      {
        code: 'INVALID_VALUE',
        path,
        message: originalError?.message ?? message,
        parameter: origin?.parameterAt(path),
      },
    ];
  }

  if (isList(extensions.issues) && ['BAD_USER_INPUT', 'FORBIDDEN'].includes(String(extensions.code))) {
    const variable = node?.kind === Kind.FIELD ? node.arguments?.[0]?.value : undefined;
    // A field with no arguments, such as `nodes`, speaks for the resource's own.
    const [own] = origins.values();
    const origin = variable?.kind === Kind.VARIABLE ? origins.get(variable.name.value) : own;
    return cast<readonly RefinerIssue[]>(extensions.issues).map((issue) => ({
      ...issue,
      parameter: origin?.parameterAt(issue.path),
    }));
  }

  // The scope-auth plugin puts its code on the error itself.
  const code = extensions.code ?? (isObject(originalError) ? originalError.code : undefined);
  if (FORBIDDEN_CODES.includes(code)) return [{ code: 'FORBIDDEN', path: [], message }];
  return extensions.code === 'BAD_USER_INPUT' ? [{ code: 'INVALID_VALUE', path: [], message }] : undefined;
}
