import type { SchemaTypes } from '@pothos/core';
import { getRefFromModel, prismaClientCache, queryFromInfo } from '@pothos/plugin-prisma';
import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { Model } from '../core/model/model.js';
import type { Delegate } from '../read/page/read-page.js';
import type { Registry } from '../refiner/registry.js';
import { REGISTRY } from '../refiner/types/refiners.js';
import { cast } from '../support/cast.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { uncapitalize } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';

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

/** How the Prisma plugin asks a field what it needs of its parent's query. */
export type Planner = (
  args: UnknownRecord,
  context: object,
  planNested: (query: UnknownRecord, path?: unknown) => MaybePromise<UnknownRecord>,
  selectedNames: () => ReadonlySet<string>,
  position: { readonly node: FieldNode },
) => MaybePromise<{ select: UnknownRecord }>;

export interface ModelDelegate extends Delegate {
  groupBy(args: UnknownRecord): PromiseLike<readonly UnknownRecord[]>;
}

export function registryOf(builder: Builder): Registry {
  const refiners = builder.options.refiner?.refiners;
  if (!refiners)
    throw new Error('The schema builder needs `refiner: { refiners }`, with the result of createRefiners.');
  return cast(refiners[REGISTRY]);
}

export function delegateOf(builder: Builder, model: Model, context: object): ModelDelegate {
  const { client } = builder.options.prisma;
  const resolved = typeof client === 'function' ? prismaClientCache(builder)(context) : client;
  return cast(cast<UnknownRecord>(resolved)[uncapitalize(model.name)]);
}

export function objectRefOf(builder: Builder, model: Model): unknown {
  return getRefFromModel(model.name, builder);
}

export function typeNameOf(builder: Builder, ref: unknown): string {
  return builder.configStore.getTypeConfig(cast<string>(ref)).name;
}

/** The Prisma `select` or `include` for what the operation asks of a field. */
export function planSelection(
  builder: Builder,
  context: object,
  info: GraphQLResolveInfo,
  options?: UnknownRecord,
): MaybePromise<UnknownRecord> {
  const { skipDeferredFragments } = builder.options.prisma;
  return queryFromInfo({ context, info, skipDeferredFragments, awaitSelections: true, ...options });
}
