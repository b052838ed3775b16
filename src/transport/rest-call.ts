import type { GraphQLResolveInfo } from 'graphql';
import { cast } from '../support/cast.js';

const CALL: unique symbol = Symbol.for('pothos-plugin-refiner.restCall');

/** What the REST endpoint and the plugin tell each other about one execution. */
export interface RestCall {
  /** Aborted when nobody waits for the answer any more. */
  readonly signal: AbortSignal;
  /** Set for a page of an export: how many rows each of its rows makes, with the included ones. */
  readonly exportedRowsEach?: number | undefined;
  /** The plugin adds each nested list that has more rows than it shows. */
  readonly cutLists: GraphQLResolveInfo['path'][];
}

/** It travels as the root value, which no GraphQL caller can set. The document is cached, and the context is the app's. */
export function rootValueOf(call: RestCall): object {
  return { [CALL]: call };
}

export function restCallOf({ rootValue }: GraphQLResolveInfo): RestCall | undefined {
  return cast<{ [CALL]?: RestCall } | null | undefined>(rootValue)?.[CALL];
}
