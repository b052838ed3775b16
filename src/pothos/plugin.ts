import { BasePlugin, type PothosOutputFieldConfig, type SchemaTypes } from '@pothos/core';
import type { GraphQLFieldResolver } from 'graphql';
import { cast } from '../support/cast.js';
import { type Builder, registryOf } from './builder.js';
import { exposingRefusals } from './errors.js';

type Resolver<Types extends SchemaTypes> = GraphQLFieldResolver<unknown, Types['Context'], object>;

export class PothosRefinerPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override beforeBuild(): void {
    registryOf(cast<Builder>(this.builder)).link();
  }

  /** An app's own resolver may compile an input too, and so may the planning of any field below an object. */
  override wrapResolve(resolver: Resolver<Types>, field: PothosOutputFieldConfig<Types>): Resolver<Types> {
    const type = field.type.kind === 'List' ? field.type.type : field.type;
    const isPlainValue =
      (type.kind === 'Scalar' || type.kind === 'Enum') && Object.keys(field.args).length === 0;
    if (isPlainValue) return resolver;
    return (parent, args, context, info) => exposingRefusals(() => resolver(parent, args, context, info));
  }
}
