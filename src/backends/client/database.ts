import { ALWAYS } from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Model } from '../../core/model/model.js';
import type { ClientScope } from '../../core/rules/rules.js';
import { cast } from '../../support/cast.js';
import { once } from '../../support/lists.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { quote, uncapitalize } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject } from '../../support/records.js';
import type { Backend } from '../backend.js';
import type { Choice } from '../choice.js';
import type { Client } from './client.js';
import { ExtensionScopes } from './extension-scopes.js';
import { schemaObstacle, schemaOf } from './schema-name.js';

/** The part of a Prisma model delegate, such as `prisma.post`, that the library uses. */
export interface Delegate {
  findMany(args: UnknownRecord): PromiseLike<readonly UnknownRecord[]>;
  count(args: UnknownRecord): PromiseLike<number>;
  aggregate(args: UnknownRecord): PromiseLike<UnknownRecord>;
  groupBy(args: UnknownRecord): PromiseLike<readonly UnknownRecord[]>;
}

/** The request's own Prisma client or transaction. It keeps what it has asked of it, so it serves one request. */
export interface Database {
  /** Undefined for another model, where the app handed over one model's delegate. */
  readonly delegateOf: (model: Model) => Delegate | undefined;
  readonly scopeOf: ClientScope;
  /** Undefined with SQL off, and for a delegate. Its `$parent` would not do: that lacks the client's last extension. */
  readonly sql?: SqlAccess;
  /** Is told which back end each read gets, for `explain`. */
  readonly onChoice?: (choice: Choice<Backend['kind']>) => void;
}

export interface SqlStatement {
  /** What it is for, such as `page` or `facet`. */
  readonly job: string;
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly choices: readonly Choice[];
}

export interface SqlAccess {
  /** Why SQL could read other rows than the client does, as far as it has been asked about models. */
  readonly obstacle: () => string | undefined;
  /** Undefined where the client names none. */
  readonly schema: () => MaybePromise<string | undefined>;
  readonly query: (statement: SqlStatement) => PromiseLike<readonly UnknownRecord[]>;
}

export interface ClientSettings {
  readonly dialect: Dialect;
  readonly usesSql: boolean;
  readonly databaseSchema: ((context: unknown) => unknown) | undefined;
}

export function databaseOf(given: unknown, settings: ClientSettings, context: unknown): Database {
  const client = cast<Client>(given);
  showAdapter(client, settings);
  const delegateOf = (model: Model): Delegate | undefined => cast(client[uncapitalize(model.name)]);
  if (!settings.usesSql) return { delegateOf, scopeOf: () => ALWAYS };
  const extensions = new ExtensionScopes(client, settings.dialect);
  return {
    delegateOf,
    scopeOf: (model) => extensions.scopeOf(model),
    sql: {
      obstacle: () => extensions.obstacle ?? schemaObstacle(client, settings),
      schema: once(() => schemaOf(client, settings, context)),
      // Not as an object: a query extension would copy it, and may know the tag from another copy of its module.
      query: ({ sql, parameters }) => client.$queryRawUnsafe(sql, ...parameters),
    },
  };
}

/** From a client, or from the delegate of the model `own` alone. */
export function databaseOfSource(
  source: unknown,
  own: Model,
  settings: ClientSettings,
  context: unknown,
): Database {
  if (!isObject(source)) throw new Error(`Expected a Prisma client, not ${quote(source)}.`);
  if (typeof source.findMany !== 'function') return databaseOf(source, settings, context);
  showAdapter(cast<Client>(source).$parent, settings);
  return { delegateOf: (model) => (model === own ? cast(source) : undefined), scopeOf: () => ALWAYS };
}

function showAdapter(client: Client | undefined, { dialect }: ClientSettings): void {
  dialect.meet?.(client?._engineConfig?.adapter ?? {});
}

export function requireDelegate(database: Database, model: Model): Delegate {
  const delegate = database.delegateOf(model);
  if (!delegate) throw new Error(`Expected a Prisma client that has the model ${model.name}.`);
  return delegate;
}

/** Gives the app's `select`, `include` or `omit`, widened to hold what the library needs of each row. */
export type Select = (needed: UnknownRecord) => MaybePromise<UnknownRecord>;
