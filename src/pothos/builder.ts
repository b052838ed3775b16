import type { SchemaTypes } from '@pothos/core';
import { getRefFromModel, prismaClientCache, queryFromInfo } from '@pothos/plugin-prisma';
import type { GraphQLResolveInfo } from 'graphql';
import type { Database, Select } from '../backends/client/database.js';
import { databaseOf } from '../backends/client/database.js';
import { abortable } from '../backends/client/intercepted.js';
import type { Model } from '../core/model/model.js';
import type { Registry } from '../refiner/registry.js';
import { REGISTRY } from '../refiner/types/refiners.js';
import { cast } from '../support/cast.js';
import type { UnknownRecord } from '../support/records.js';
import { restCallOf } from '../transport/rest-call.js';
import { operationOf, rootOf } from './execution/operation.js';

// Pothos as this plugin uses it: without the types that are inferred for one app's schema.

export type Builder = PothosSchemaTypes.SchemaBuilder<SchemaTypes>;

export interface FieldBuilder {
  readonly builder: Builder;
  /** Set on the `t` of a `prismaObject`. */
  readonly model?: string;
  readonly arg: (options: UnknownRecord) => unknown;
  field(options: UnknownRecord): unknown;
  connection?(options: UnknownRecord, connectionOptions: unknown, edgeOptions: unknown): unknown;
}

export type Resolver = (
  parent: UnknownRecord,
  args: UnknownRecord,
  context: object,
  info: GraphQLResolveInfo,
) => unknown;

export function optionalArgument(t: FieldBuilder, type: unknown, description: string): unknown {
  return t.arg({ type, description, required: false });
}

export function registryOf(builder: Builder): Registry {
  const refiners = builder.options.refiner?.refiners;
  if (!refiners)
    throw new Error('The schema builder needs `refiner: { refiners }`, with the result of createRefiners.');
  return cast(refiners[REGISTRY]);
}

const databases = new WeakMap<object, { context: object; database: Database }>();

/** One for each operation, so that the client is asked once. Each field of a mutation may change the answer. */
export function databaseFor(builder: Builder, context: object, info?: GraphQLResolveInfo): Database {
  const key = info && (info.operation.operation === 'mutation' ? rootOf(info.path) : operationOf(info));
  const known = key && databases.get(key);
  if (known?.context === context) return known.database;
  const { client } = builder.options.prisma;
  const own = typeof client === 'function' ? prismaClientCache(builder)(context) : client;
  const plain = databaseOf(own, registryOf(builder).settings, context);
  const signal = info && restCallOf(info)?.signal;
  const database = signal ? abortable(plain, signal) : plain;
  if (key) databases.set(key, { context, database });
  return database;
}

export function objectRefOf(builder: Builder, model: Model): unknown {
  return getRefFromModel(model.name, builder);
}

export function typeNameOf(builder: Builder, ref: unknown): string {
  return builder.configStore.getTypeConfig(cast<string>(ref)).name;
}

/**
 * The Prisma `select` or `include` for what the operation asks of a field's rows. It also tells Pothos
 * that this field's rows, for this parent, will hold those things.
 */
export function selectorOf(
  builder: Builder,
  context: object,
  info: GraphQLResolveInfo,
  options?: UnknownRecord,
): Select {
  const { skipDeferredFragments } = builder.options.prisma;
  return (needed) =>
    queryFromInfo({
      context,
      info,
      skipDeferredFragments,
      awaitSelections: true,
      ...options,
      ...(Object.keys(needed).length > 0 && { select: cast(needed) }),
    });
}
