import { shareClass } from './copies.js';
import { shorten } from './names.js';

/** Where in the input a problem lies: `['filter', 'or', 0, 'views']`. */
export type Path = readonly (string | number)[];

/**
 * One problem with a caller's input.
 *
 * @example
 * ```ts
 * const issue: RefinerIssue = { code: 'INVALID_VALUE', path: ['limit'], message: 'Too many.' };
 * ```
 */
export interface RefinerIssue {
  readonly code:
    | 'UNKNOWN_NAME'
    | 'INVALID_VALUE'
    | 'INVALID_CURSOR'
    | 'REQUIRED'
    | 'CONFLICT'
    | 'LIMIT_EXCEEDED'
    | 'UNSUPPORTED'
    | 'FORBIDDEN';
  readonly path: Path;
  readonly message: string;
  /** The query-string parameter as the caller spelled it, when the input came from a URL. */
  readonly parameter?: string;
}

export const MAX_ISSUES = 20;

/**
 * A refusal of a caller's input. Its messages are safe to send to that caller. Throw one from a
 * definition's callback to refuse a value; any other error is a server error.
 *
 * @example
 * ```ts
 * try {
 *   await postRefiner.compile({ limit: 1000 }, context);
 * } catch (error) {
 *   if (error instanceof RefinerError) console.log(error.status, error.issues);
 * }
 * ```
 */
export class RefinerError extends Error {
  static {
    shareClass('RefinerError', RefinerError);
  }

  override readonly name = 'RefinerError';
  readonly issues: readonly RefinerIssue[];
  /** `FORBIDDEN` if any of the issues is. */
  readonly code: 'BAD_USER_INPUT' | 'FORBIDDEN';
  /** The HTTP status that goes with `code`. */
  readonly status: 400 | 403;

  constructor(problem: string | readonly RefinerIssue[]) {
    const issues: readonly RefinerIssue[] =
      typeof problem === 'string' ? [{ code: 'INVALID_VALUE', path: [], message: problem }] : problem;
    const reported = issues.slice(0, MAX_ISSUES);
    super(reported.map(describeIssue).join('\n'));
    const isForbidden = reported.some((issue) => issue.code === 'FORBIDDEN');
    this.issues = reported;
    this.code = isForbidden ? 'FORBIDDEN' : 'BAD_USER_INPUT';
    this.status = isForbidden ? 403 : 400;
  }
}

export function refusal(code: RefinerIssue['code'], path: Path, message: string): RefinerError {
  return new RefinerError([{ code, path, message }]);
}

/** The issues of a refusal that an app's callback threw, placed under `path`. Rethrows other errors. */
export function issuesAt(path: Path, error: unknown): RefinerIssue[] {
  if (!(error instanceof RefinerError)) throw error;
  return error.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
}

function describeIssue({ path, message, parameter }: RefinerIssue): string {
  const place = parameter ?? path.join('.');
  return place ? `${shorten(place, 200)}: ${message}` : message;
}
