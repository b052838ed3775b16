import type { Model } from '../core/model/model.js';
import { cast } from '../support/cast.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { quote, uncapitalize } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import { isObject } from '../support/records.js';

/** The part of a Prisma model delegate, such as `prisma.post`, that the library uses. */
export interface Delegate {
  findMany(args: UnknownRecord): PromiseLike<readonly UnknownRecord[]>;
  count(args: UnknownRecord): PromiseLike<number>;
  aggregate(args: UnknownRecord): PromiseLike<UnknownRecord>;
  groupBy(args: UnknownRecord): PromiseLike<readonly UnknownRecord[]>;
}

export interface RawClient {
  $queryRawUnsafe(text: string, ...values: unknown[]): PromiseLike<readonly UnknownRecord[]>;
}

/** The request's own Prisma client or transaction. */
export interface Database {
  /** Undefined for another model, where the app handed over one model's delegate. */
  readonly delegateOf: (model: Model) => Delegate | undefined;
  /** A delegate's `$parent` would not do: it lacks the client's last extension. */
  readonly client?: RawClient;
}

export function databaseOf(client: unknown): Database {
  return {
    client: cast(client),
    delegateOf: (model) => cast(cast<UnknownRecord>(client)[uncapitalize(model.name)]),
  };
}

/** From a client, or from the delegate of the model `own` alone. */
export function databaseOfSource(source: unknown, own: Model): Database {
  if (!isObject(source)) throw new Error(`Expected a Prisma client, not ${quote(source)}.`);
  if (typeof source.findMany !== 'function') return databaseOf(source);
  return { delegateOf: (model) => (model === own ? cast(source) : undefined) };
}

export function requireDelegate(database: Database, model: Model): Delegate {
  const delegate = database.delegateOf(model);
  if (!delegate) throw new Error(`Expected a Prisma client that has the model ${model.name}.`);
  return delegate;
}

/** Gives the app's `select`, `include` or `omit`, widened to hold what the library needs of each row. */
export type Select = (needed: UnknownRecord) => MaybePromise<UnknownRecord>;
