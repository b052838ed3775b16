import type { FieldNode } from 'graphql';
import { GraphQLError } from 'graphql';
import { isTimeout } from '../backends/prisma/database-errors.js';
import { cast } from '../support/cast.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { attempt } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { RefinerError } from '../support/refiner-error.js';
import { TIMEOUT } from '../transport/timeout.js';

const culprits = new WeakMap<RefinerError, FieldNode>();

/** Notes which field of the operation a refusal is about, where that is not the one that throws it. */
export function about(node: FieldNode, error: RefinerError): RefinerError {
  culprits.set(error, node);
  return error;
}

/** A refusal as a GraphQL error with no `originalError`, which servers then leave unmasked. */
export function exposed(error: RefinerError): GraphQLError {
  return new GraphQLError(error.message, {
    nodes: culprits.get(error),
    extensions: { code: error.code, issues: error.issues },
  });
}

/**
 * Lets callers see refusals, and that a statement timed out. The database's own words stay in `cause`.
 * It wraps the app's resolvers too, so a synchronous one stays so.
 */
export function exposingErrors<T>(work: () => MaybePromise<T>): MaybePromise<T> {
  return attempt(work, (error) => {
    if (error instanceof RefinerError) throw exposed(error);
    if (!isTimeout(error)) throw error;
    const timeout = new GraphQLError(TIMEOUT.message, { extensions: { code: TIMEOUT.code } });
    throw Object.defineProperty(timeout, 'cause', { value: error });
  });
}

/** The classes that the errors plugin turns into members of a field's union. */
export function errorTypesOf(extensions: UnknownRecord | undefined): readonly (typeof Error)[] {
  return cast(extensions?.pothosErrors ?? []);
}

export function catchesRefusals(extensions: UnknownRecord | undefined): boolean {
  return errorTypesOf(extensions).some(
    (type) => type === cast(RefinerError) || RefinerError.prototype instanceof type,
  );
}
