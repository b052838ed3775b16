import type { FieldKind, InputFieldMap, InputType, OutputType, SchemaTypes } from '@pothos/core';
import type { AnyRefiner, FilterInput, SortInput } from '../refiner/types/inputs.js';
import type { REGISTRY } from '../refiner/types/refiners.js';
import type {
  ConnectionTypes,
  ListRelationName,
  ListResolver,
  ModelOf,
  NumberColumn,
  RefinerFor,
  RelatedModel,
  RelatedOptions,
  RelatedRowsOptions,
  RelationName,
  RootOptions,
  ValueFieldOptions,
} from './field-options.js';
import type { PothosRefinerPlugin } from './plugin.js';

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      refiner: PothosRefinerPlugin<Types>;
    }

    export interface SchemaBuilderOptions<Types extends SchemaTypes> {
      refiner: {
        /** The result of `createRefiners`. */
        refiners: { readonly [REGISTRY]: unknown };
        /** The most rows and buckets in one operation's answer. Default 250,000, or 1,000 times the largest `maxPageSize` if that is more. */
        maxRows?: number;
        /** The app's own scalars and enums to use as operands, by Prisma's name for them: `{ DateTime: 'DateTime' }`. */
        types?: Record<string, InputType<Types>>;
        /** Renames a generated type, where its name is taken. */
        typeName?: (name: string) => string;
        /** Options of other plugins for every generated type, such as `subGraphs`. */
        typeOptions?: Omit<BaseTypeOptions<Types>, 'description'>;
        /** Applies scopes and soft delete to Relay's `node` and `nodes`, which then give null for a hidden or absent row. */
        scopeNodes?: boolean;
        /** For the complexity plugin: a list or a connection costs its selection times its page size. */
        costByPageSize?: boolean;
      };
    }

    export interface SchemaBuilder<Types extends SchemaTypes> {
      /**
       * A refiner's `FilterInput` type, for an app's own field.
       *
       * @example
       * ```ts
       * builder.queryField('postTotal', (t) =>
       *   t.int({
       *     args: { filter: t.arg({ type: builder.filterInput(postRefiner) }) },
       *     resolve: async (_, args, context) => prisma.post.count({ where: (await postRefiner.compile(args, context)).where }),
       *   }),
       * );
       * ```
       */
      filterInput: <R extends AnyRefiner>(refiner: R) => InputObjectRef<Types, FilterInput<R>>;

      /**
       * A refiner's `SortInput` type. A sort is a list of them.
       *
       * @example
       * ```ts
       * const sortType = [builder.sortInput(postRefiner)];
       * ```
       */
      sortInput: <R extends AnyRefiner>(refiner: R) => InputObjectRef<Types, SortInput<R>>;
    }

    export interface RootFieldBuilder<
      Types extends SchemaTypes,
      ParentShape,
      Kind extends FieldKind = FieldKind,
    > {
      /**
       * A list with `filter`, `sort`, `limit` and `offset`.
       *
       * @example
       * ```ts
       * builder.queryField('posts', (t) => t.refinedField({ refiner: postRefiner }));
       * ```
       */
      refinedField: <R extends RefinerFor<Types>, Args extends InputFieldMap = Record<never, never>>(
        options: RootOptions<Types, ParentShape, Kind, R, Args> &
          ListResolver<Types, ParentShape, NoInfer<R>, Args, ModelOf<Types, R['model']>>,
      ) => FieldRef<Types, ModelOf<Types, R['model']>['Shape'][]>;

      /**
       * One row, with an argument for each column of its key. A hidden row is null, as an absent one is.
       *
       * @example
       * ```ts
       * builder.queryField('post', (t) => t.refinedRow({ refiner: postRefiner }));
       * ```
       */
      refinedRow: <R extends RefinerFor<Types>, Args extends InputFieldMap = Record<never, never>>(
        options: Omit<RootOptions<Types, ParentShape, Kind, R, Args>, 'nullable'>,
      ) => FieldRef<Types, ModelOf<Types, R['model']>['Shape'] | null>;

      /**
       * A Relay connection with `filter`, `sort` and `offset`, paged by keyset. Needs the relay plugin.
       *
       * @example
       * ```ts
       * builder.queryField('postsConnection', (t) => t.refinedConnection({ refiner: postRefiner }));
       * ```
       */
      refinedConnection: <R extends RefinerFor<Types>, Args extends InputFieldMap = Record<never, never>>(
        options: RootOptions<Types, ParentShape, Kind, R, Args>,
        ...types: ConnectionTypes<Types, ModelOf<Types, R['model']>['Shape']>
      ) => FieldRef<Types, unknown>;

      // The `t` of a prismaObject is a class that cannot be augmented, so these tell its model from the parent.

      /**
       * A to-many relation as a refined list, or a to-one relation that is null where its row is hidden.
       *
       * @example
       * ```ts
       * builder.prismaObject('User', { fields: (t) => ({ posts: t.refinedRelation('posts') }) });
       * ```
       */
      refinedRelation: <
        const Field extends string,
        R extends RefinerFor<Types, RelatedModel<Types, ParentShape, Field>['Name']> = never,
        Args extends InputFieldMap = Record<never, never>,
      >(
        name: RelationName<Types, ParentShape, Field>,
        options?: RelatedRowsOptions<Types, ParentShape, RelatedModel<Types, ParentShape, Field>, R, Args>,
      ) => FieldRef<Types, unknown, 'Object'>;

      /**
       * A to-many relation as a refined connection. Needs the relay plugin.
       *
       * @example
       * ```ts
       * builder.prismaObject('User', { fields: (t) => ({ posts: t.refinedRelatedConnection('posts') }) });
       * ```
       */
      refinedRelatedConnection: <
        const Field extends string,
        R extends RefinerFor<Types, RelatedModel<Types, ParentShape, Field>['Name']> = never,
        Args extends InputFieldMap = Record<never, never>,
      >(
        name: ListRelationName<Types, ParentShape, Field>,
        options?: RelatedRowsOptions<Types, ParentShape, RelatedModel<Types, ParentShape, Field>, R, Args>,
        ...types: ConnectionTypes<Types, RelatedModel<Types, ParentShape, Field>['Shape']>
      ) => FieldRef<Types, unknown, 'Object'>;

      /**
       * How many visible related rows pass `filter`.
       *
       * @example
       * ```ts
       * builder.prismaObject('User', { fields: (t) => ({ postCount: t.refinedCount('posts') }) });
       * ```
       */
      refinedCount: <
        const Field extends string,
        R extends RefinerFor<Types, RelatedModel<Types, ParentShape, Field>['Name']> = never,
        Args extends InputFieldMap = Record<never, never>,
      >(
        name: ListRelationName<Types, ParentShape, Field>,
        options?: RelatedOptions<Types, ParentShape, RelatedModel<Types, ParentShape, Field>, R, Args> & {
          nullable?: boolean;
        },
      ) => FieldRef<Types, number, 'Object'>;

      /**
       * An aggregate or a computed value of the model's refiner, by the name of its definition.
       *
       * @example
       * ```ts
       * builder.prismaObject('Post', { fields: (t) => ({ averageScore: t.refinedValue('averageScore') }) });
       * ```
       */
      refinedValue: (
        name: string,
        options?: ValueFieldOptions<Types, ParentShape>,
      ) => FieldRef<Types, unknown, 'Object'>;

      /**
       * The sum of a column over the visible related rows that pass `filter`. It is a Float, or a
       * String for BigInt and Decimal columns, unless `type` says otherwise.
       *
       * @example
       * ```ts
       * builder.prismaObject('User', { fields: (t) => ({ totalViews: t.refinedSum('posts', 'views') }) });
       * ```
       */
      refinedSum: <
        const Field extends string,
        R extends RefinerFor<Types, RelatedModel<Types, ParentShape, Field>['Name']> = never,
        Args extends InputFieldMap = Record<never, never>,
      >(
        name: ListRelationName<Types, ParentShape, Field>,
        column: NumberColumn<RelatedModel<Types, ParentShape, Field>>,
        options?: RelatedOptions<Types, ParentShape, RelatedModel<Types, ParentShape, Field>, R, Args> & {
          nullable?: boolean;
          type?: OutputType<Types>;
        },
      ) => FieldRef<Types, number | string, 'Object'>;
    }
  }
}
