import type { NativeType } from '../model/model.js';

/**
 * The type parameter of `createRefiners`.
 *
 * @example
 * ```ts
 * interface AppTypes extends RefinerTypes {
 *   PrismaTypes: PrismaTypes;
 *   Context: { isAdmin: boolean };
 * }
 * ```
 */
export interface RefinerTypes {
  /** The default export of Pothos's generated Prisma types. */
  PrismaTypes: object;
  /** What scopes, guards and custom filters are given. */
  Context?: unknown;
  /** The type of the `operators` option, so that definitions can name them. */
  Operators?: unknown;
}

type Get<T, Key> = T[Key & keyof T];

export type ContextOf<Types> = 'Context' extends keyof Types ? Types['Context'] : unknown;

/**
 * `Spelling<Names>['names']` is the same union, made anew and with no alias, so that the compiler's messages
 * list its members. Unlike a conditional type, it still takes a name in code that is generic in the model.
 */
export interface Spelling<Names extends string> {
  names: { [Name in Names]: Name }[Names];
}

/** The same for the body of an alias, and for paths, on which `Spelling` takes the compiler far longer. */
export type Spelled<Names> = (Names extends unknown ? [Names] : never) extends infer Wrapped
  ? Wrapped extends [infer Name extends string]
    ? Name
    : never
  : never;

export type ModelName<Types extends RefinerTypes> = keyof Types['PrismaTypes'] & string;

type Part<Types extends RefinerTypes, Model, Key> = Get<Get<Types['PrismaTypes'], Model>, Key>;

export type RowOf<Types extends RefinerTypes, Model> = Part<Types, Model, 'Shape'>;
export type WhereOf<Types extends RefinerTypes, Model> = Part<Types, Model, 'Where'>;
export type OrderByOf<Types extends RefinerTypes, Model> = Part<Types, Model, 'OrderBy'>;
export type ColumnName<Types extends RefinerTypes, Model> = keyof RowOf<Types, Model> & string;
/** Those that are `Unsupported` or ignored, which only an app's SQL may name. */
export type OtherColumnName<Types, Model> = Get<Get<Types, 'OtherColumns'>, Model> & string;
export type RelationName<Types extends RefinerTypes, Model> = keyof Part<Types, Model, 'Relations'> & string;
export type ListRelationName<Types extends RefinerTypes, Model> = Part<Types, Model, 'ListRelations'> &
  string;

type RelationInfo<Types extends RefinerTypes, Model, Name> = Get<Part<Types, Model, 'Relations'>, Name>;

export type TargetOf<Types extends RefinerTypes, Model, Name> = Get<
  RelationInfo<Types, Model, Name>,
  'Name'
> &
  string;

/** The value at a path, with null if a relation on the way may be missing. */
export type ValueAt<Types extends RefinerTypes, Model, Path> = Path extends `${infer Head}.${infer Rest}`
  ?
      | ValueAt<Types, TargetOf<Types, Model, Head>, Rest>
      | (Get<RelationInfo<Types, Model, Head>, 'Nullable'> extends true ? null : never)
  : Get<RowOf<Types, Model>, Path>;

interface DecimalLike {
  toFixed(): string;
  isNaN(): boolean;
}

/** The type of a column as operators know it, told from its TypeScript type. */
export type KindOf<Value, Native = undefined> = [Value] extends [readonly unknown[]]
  ? 'List'
  : [Value] extends [string]
    ? Native extends 'uuid' | 'inet'
      ? 'UUID'
      : string extends Value
        ? 'String'
        : 'Enum'
    : [Value] extends [number]
      ? 'Int' | 'Float'
      : [Value] extends [boolean]
        ? 'Boolean'
        : [Value] extends [Date]
          ? Native extends 'date'
            ? 'Date'
            : Native extends 'time'
              ? 'Time'
              : 'DateTime'
          : [Value] extends [bigint]
            ? 'BigInt'
            : [Value] extends [DecimalLike]
              ? 'Decimal'
              : [Value] extends [Uint8Array]
                ? 'Bytes'
                : 'Json';

/** What a caller may pass for a column of `Value`. */
export type InputOf<Value> = Value extends readonly (infer Member)[]
  ? InputOf<Member>
  : Value extends Date | Uint8Array
    ? Value | string
    : Value extends bigint | DecimalLike
      ? Value | string | number
      : Value;

export type NativeTypeOf<Value> = [Value] extends [readonly (infer Member)[]]
  ? NativeTypeOf<Member>
  : NativeType &
      ([Value] extends [Date]
        ? 'date' | 'time' | 'timestamp(6)'
        : [Value] extends [number]
          ? 'smallint' | 'unsigned'
          : [Value] extends [bigint]
            ? 'unsigned'
            : string extends Value
              ? 'uuid' | 'inet'
              : never);

/** The columns of a model whose value, null aside, is of one kind. */
export type ColumnOfKind<Types extends RefinerTypes, Model, Kind> = {
  [Name in ColumnName<Types, Model>]: Kind extends KindOf<NonNullable<RowOf<Types, Model>[Name]>>
    ? Name
    : never;
}[ColumnName<Types, Model>];

/** The model at the end of a path's relations. A last name that is a column stays on its model. */
export type ModelAt<Types extends RefinerTypes, Model, Path> = Path extends `${infer Head}.${infer Rest}`
  ? ModelAt<Types, TargetOf<Types, Model, Head>, Rest>
  : Path extends RelationName<Types, Model>
    ? TargetOf<Types, Model, Path>
    : Model & string;

export type CrossesList<Types extends RefinerTypes, Model, Path> = Path extends `${infer Head}.${infer Rest}`
  ? Head extends ListRelationName<Types, Model>
    ? true
    : CrossesList<Types, TargetOf<Types, Model, Head>, Rest>
  : Path extends ListRelationName<Types, Model>
    ? true
    : false;

type LastName<Path> = Path extends `${string}.${infer Rest}` ? LastName<Rest> : Path;
type NativesOf<Types, Model> = Types extends { NativeTypes: infer All }
  ? Model extends keyof All
    ? All[Model]
    : unknown
  : unknown;

/** The native type that a definition declares for a column, or else the one that the generator found. */
export type NativeAt<Types extends RefinerTypes, Model, Path, Declared = undefined> = [Declared] extends [
  undefined,
]
  ? NativesOf<Types, ModelAt<Types, Model, Path>> extends infer Natives
    ? LastName<Path> extends keyof Natives
      ? Natives[LastName<Path>]
      : undefined
    : never
  : Declared;

/** The columns whose values the database cannot compare. */
export type OpaqueColumn<Types extends RefinerTypes, Model> = {
  [Name in keyof NativesOf<Types, Model>]: NativesOf<Types, Model>[Name] extends 'opaque' ? Name : never;
}[keyof NativesOf<Types, Model>];
