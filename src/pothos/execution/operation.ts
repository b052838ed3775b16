import type { GraphQLResolveInfo } from 'graphql';

/**
 * An object that all the fields of one execution share, and no other execution. A context cannot serve, since
 * it may be reused. Each event of a subscription is an execution of its own.
 */
export function operationOf({ operation, variableValues, path }: GraphQLResolveInfo): object {
  // Events may share their variables, but a subscription has one root field, whose path is new each time.
  return operation.operation === 'subscription' ? rootOf(path) : variableValues;
}

/** The path of the root field above a field. It is new for each execution. */
export function rootOf(path: GraphQLResolveInfo['path']): object {
  let root = path;
  while (root.prev) root = root.prev;
  return root;
}
