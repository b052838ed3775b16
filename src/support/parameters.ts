import { cast } from './cast.js';
import { sharedSymbol } from './copies.js';
import type { UnknownRecord } from './records.js';
import { type Path, RefinerError } from './refiner-error.js';

/** Finds the URL parameter that put a value at `path`. */
export type ParameterAt = (path: Path) => string | undefined;

const ORIGIN = sharedSymbol('parameterAt');

/** The property is not enumerable, so that a parsed URL equals the same input from GraphQL. */
export function rememberParameters(input: UnknownRecord, parameterAt: ParameterAt): void {
  Object.defineProperty(input, ORIGIN, { value: parameterAt });
}

/** The same error, naming parameters if it refuses an input that came from a URL. */
export function withParameters(error: unknown, input: UnknownRecord): unknown {
  if (!(error instanceof RefinerError)) return error;
  const parameterAt = cast<ParameterAt | undefined>(Reflect.get(input, ORIGIN));
  if (!parameterAt) return error;
  return new RefinerError(
    error.issues.map((issue) => ({ ...issue, parameter: issue.parameter ?? parameterAt(issue.path) })),
  );
}
