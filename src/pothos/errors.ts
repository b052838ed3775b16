import { type FieldNode, GraphQLError } from 'graphql';
import { attempt, type MaybePromise } from '../support/maybe-promise.js';
import { RefinerError } from '../support/refiner-error.js';

/** Turns a refusal into a GraphQL error with no `originalError`, which servers then leave unmasked. */
export function exposingRefusals<T>(work: () => MaybePromise<T>, node?: FieldNode): MaybePromise<T> {
  return attempt(work, (error) => {
    if (!(error instanceof RefinerError)) throw error;
    throw new GraphQLError(error.message, {
      nodes: node,
      extensions: { code: error.code, issues: error.issues },
    });
  });
}
