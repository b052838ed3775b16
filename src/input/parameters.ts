import type { UnknownRecord } from '../support/records.js';
import { type Path, RefinerError } from '../support/refiner-error.js';

/** Finds the URL parameter that put a value at `path`. */
export type ParameterAt = (path: Path) => string | undefined;

// Keyed by the input and not stored on it, so that a parsed URL equals the same input from GraphQL.
const origins = new WeakMap<object, ParameterAt>();

export function rememberParameters(input: UnknownRecord, parameterAt: ParameterAt): void {
  origins.set(input, parameterAt);
}

/** The same error, naming parameters if it refuses an input that came from a URL. */
export function withParameters(error: unknown, input: UnknownRecord): unknown {
  const parameterAt = origins.get(input);
  if (!parameterAt || !(error instanceof RefinerError)) return error;
  return new RefinerError(
    error.issues.map((issue) => ({ ...issue, parameter: issue.parameter ?? parameterAt(issue.path) })),
  );
}
