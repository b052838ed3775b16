import { BasePlugin, type PothosOutputFieldConfig, type SchemaTypes } from '@pothos/core';
import type { GraphQLFieldResolver } from 'graphql';
import { cast } from '../support/cast.js';
import { restCallOf } from '../transport/rest-call.js';
import { type Builder, registryOf } from './builder.js';
import { catchesRefusals, exposingErrors } from './errors.js';
import { checkAhead } from './execution/check-ahead.js';
import { maxRowsOf } from './execution/row-limit.js';
import { scopeNodes } from './scope-nodes.js';
import { countingPages } from './types/connection-type.js';

type Resolver<Types extends SchemaTypes> = GraphQLFieldResolver<unknown, Types['Context'], object>;

const ROOT_KINDS = ['Query', 'Mutation', 'Subscription'];

export class PothosRefinerPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override beforeBuild(): void {
    const builder = cast<Builder>(this.builder);
    registryOf(builder).link();
    maxRowsOf(builder);
    if (builder.options.refiner.scopeNodes) scopeNodes(builder);
  }

  /** Here and not in `wrapResolve`, so that the check runs inside other plugins' guards, in any order of plugins. */
  override onOutputFieldConfig(field: PothosOutputFieldConfig<Types>): PothosOutputFieldConfig<Types> {
    const { resolve } = field;
    if (!resolve || isLeaf(field)) return field;
    if (!ROOT_KINDS.includes(field.kind))
      return { ...field, resolve: cast(countingPages(cast(this.builder), field.name, cast(resolve))) };
    return {
      ...field,
      resolve(parent, args, context, info) {
        const run = (): unknown => resolve(parent, args, context, info);
        return checkAhead(context, info)?.then(run) ?? run();
      },
    };
  }

  /** An app's own resolver may compile an input too, or query for a caller who has left. */
  override wrapResolve(resolver: Resolver<Types>, field: PothosOutputFieldConfig<Types>): Resolver<Types> {
    const isPlainValue = isLeaf(field) && Object.keys(field.args).length === 0;
    if (isPlainValue) return resolver;
    const isCaught = catchesRefusals(field.extensions ?? undefined);
    return (parent, args, context, info) => {
      restCallOf(info)?.signal.throwIfAborted();
      const resolve = (): unknown => resolver(parent, args, context, info);
      return isCaught ? resolve() : exposingErrors(resolve);
    };
  }
}

function isLeaf<Types extends SchemaTypes>(field: PothosOutputFieldConfig<Types>): boolean {
  const { kind } = field.type.kind === 'List' ? field.type.type : field.type;
  return kind === 'Scalar' || kind === 'Enum';
}
