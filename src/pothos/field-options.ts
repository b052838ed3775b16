import type {
  FieldKind,
  FieldOptionsFromKind,
  InferredFieldOptionKeys,
  InputFieldMap,
  InputShapeFromFields,
  ObjectRef,
  OutputType,
  SchemaTypes,
} from '@pothos/core';
import type {
  PrismaInterfaceRef,
  PrismaModelTypes,
  PrismaObjectRef,
  prismaModelName,
} from '@pothos/plugin-prisma';
import type { GraphQLResolveInfo } from 'graphql';
import type { RelationPath } from '../core/types/paths.js';
import type { ModelAt, Spelled } from '../core/types/prisma.js';
import type { AnyRefiner, CompileOptions, CompileOptionsOf, RefinerInput } from '../refiner/types/inputs.js';
import type { MaybePromise } from '../support/maybe-promise.js';

export type ModelOf<Types extends SchemaTypes, Name> = PrismaModelTypes &
  Types['PrismaTypes'][Name & keyof Types['PrismaTypes']];

type ParentModel<Types extends SchemaTypes, Parent> = Parent extends {
  [prismaModelName]?: infer Name extends string;
}
  ? string extends Name
    ? never
    : ModelOf<Types, Name>
  : never;

/** A relation of the parent, or a path such as `film_actor.actor`. */
export type RelationName<Types extends SchemaTypes, Parent, Path, Lists extends 'any' | 'some' = 'any'> = [
  ParentModel<Types, Parent>,
] extends [never]
  ? never
  : RelationPath<Types, ParentModel<Types, Parent>['Name'], Path, Lists>;
export type ListRelationName<Types extends SchemaTypes, Parent, Path> = RelationName<
  Types,
  Parent,
  Path,
  'some'
>;

export type RelatedModel<Types extends SchemaTypes, Parent, Path> = ModelOf<
  Types,
  ModelAt<Types, ParentModel<Types, Parent>['Name'], Path>
>;

export type ValueFieldOptions<Types extends SchemaTypes, Parent> = Omit<
  BaseOptions<Types, Parent, Record<never, never>, 'Object'>,
  'select' | 'args'
> & {
  /** The refiner that defines it, if not the model's default. */
  refiner?: RefinerFor<Types>;
  nullable?: boolean;
  type?: OutputType<Types>;
};

export type RefinerFor<Types extends SchemaTypes, Model = string> = AnyRefiner<
  Types['Context'],
  Model & string
>;

/** Pothos's own options for a field, and those of its other plugins, less the ones that a refined field decides. */
type BaseOptions<
  Types extends SchemaTypes,
  Parent,
  Args extends InputFieldMap,
  Kind extends FieldKind,
> = Omit<
  FieldOptionsFromKind<Types, Parent, ObjectRef<Types, unknown>, boolean, Args, Kind, unknown, unknown>,
  InferredFieldOptionKeys | 'type' | 'nullable'
>;

interface RowType<Model extends PrismaModelTypes> {
  nullable?: boolean | { list: boolean; items: boolean };
  /** The object type of the rows, if not the model's own: a variant, for example. */
  // biome-ignore lint/suspicious/noExplicitAny: Pothos's refs are invariant in these parameters
  type?: PrismaObjectRef<any, Model, any> | PrismaInterfaceRef<any, Model, any>;
}

export type RootOptions<
  Types extends SchemaTypes,
  Parent,
  Kind extends FieldKind,
  R extends RefinerFor<Types>,
  Args extends InputFieldMap,
> = BaseOptions<Types, Parent, Args, Kind> &
  RowType<ModelOf<Types, R['model']>> & {
    refiner: R;
    /** What the server adds to the caller's input, from the field's own arguments or its parent. */
    refine?: (
      args: InputShapeFromFields<Args>,
      context: Types['Context'],
      parent: Parent,
    ) => MaybePromise<CompileOptions<NoInfer<R>>>;
  };

export interface ListResolver<
  Types extends SchemaTypes,
  Parent,
  R extends RefinerFor<Types>,
  Args extends InputFieldMap,
  Model extends PrismaModelTypes,
> {
  /** Runs the query in place of the plugin. Spread `query`, and leave its `where` whole. */
  resolve?: (
    query: {
      where: Model['Where'];
      orderBy: Model['OrderBy'][];
      take: number;
      skip?: number;
      include?: Model['Include'];
    },
    parent: Parent,
    args: InputShapeFromFields<Args> & RefinerInput<R>,
    context: Types['Context'],
    info: GraphQLResolveInfo,
  ) => MaybePromise<readonly Model['Shape'][] | null>;
}

export type RelatedOptions<
  Types extends SchemaTypes,
  Parent,
  Target extends PrismaModelTypes,
  R,
  Args extends InputFieldMap,
> = Omit<BaseOptions<Types, Parent, Args, 'Object'>, 'select'> & {
  /** The refiner for the related rows, if not their model's default. */
  refiner?: R;
  /** What the server adds to the caller's input. */
  refine?: (
    args: InputShapeFromFields<Args>,
    context: Types['Context'],
  ) => MaybePromise<
    [R] extends [never]
      ? CompileOptionsOf<AnyDefinitions, Target['Where']>
      : CompileOptions<NoInfer<R> & AnyRefiner>
  >;
};

type AnyDefinitions = Record<string, { $input: { filter: unknown; sort: unknown } }>;

export type RelatedRowsOptions<
  Types extends SchemaTypes,
  Parent,
  Target extends PrismaModelTypes,
  R,
  Args extends InputFieldMap,
> = RelatedOptions<Types, Parent, Target, R, Args> &
  RowType<Target> & {
    /** Without SQL, reads each parent's page with a query of its own, and not the keys of all their rows with one. */
    perParent?: boolean;
  };

/** The value that a refined connection's own fields resolve on. */
export interface ConnectionValue<Row> {
  readonly nodes: MaybePromise<readonly Row[]>;
  readonly totalCount: () => Promise<number>;
}

export type ConnectionTypes<Types extends SchemaTypes, Row> = [
  connection?:
    | PothosSchemaTypes.ConnectionObjectOptions<
        Types,
        ObjectRef<Types, Row>,
        false,
        false,
        ConnectionValue<Row>
      >
    | { readonly $inferType: unknown },
  edge?:
    | PothosSchemaTypes.ConnectionEdgeObjectOptions<Types, ObjectRef<Types, Row>, false, ConnectionValue<Row>>
    | { readonly $inferType: unknown },
];

export type NumberColumn<Model extends PrismaModelTypes> = Spelled<
  {
    [Name in keyof Model['Shape']]: NonNullable<Model['Shape'][Name]> extends
      | number
      | bigint
      | { toFixed(): string }
      ? Name
      : never;
  }[keyof Model['Shape']]
>;
