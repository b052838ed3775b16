import type { Decimal, Sql } from '@prisma/client-runtime-utils';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { SortDirection } from '../../core/order/directions.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { FacetOptions, FacetSpec, Summaries, Worked } from './facets.js';
import type { OperandOf, OperandSpec, ParsedColumnValue, ValueSpec } from './operands.js';
import type { AvailableOperators, ByProvider, NotOptedIn, OperatorSwitches, SqlColumn } from './operators.js';
import type { AggregatePath, ColumnPath, RelationPath } from './paths.js';
import type {
  ColumnName,
  ColumnOfKind,
  ContextOf,
  CrossesList,
  InputOf,
  KindOf,
  ModelAt,
  NativeAt,
  NativeTypeOf,
  OpaqueColumn,
  OrderByOf,
  OtherColumnName,
  RefinerTypes,
  RelationName,
  RowOf,
  Spelled,
  Spelling,
  TargetOf,
  ValueAt,
  WhereOf,
} from './prisma.js';

/**
 * One entry of a refiner. `Filter` and `Sort` are what a caller may pass for it, or `never`.
 *
 * @example
 * ```ts
 * refiner('Post', { definitions: (r): Record<'hasTags', Definition<boolean, never>> => ({ hasTags: r.exists('tags') }) });
 * ```
 */
export interface Definition<Filter = unknown, Sort = unknown> {
  /** For types only. */
  readonly $input: { readonly filter: Filter; readonly sort: Sort };
}

export type Definitions = Readonly<Record<string, Definition>>;

/**
 * Stands for the input of another refiner, by name, so that a cycle of refiners is no cycle of types.
 * It is exported for the declaration files of apps that export their refiners.
 *
 * @example
 * ```ts
 * type ManyComments = Definition<RefinerLink<'Comment', true>, never>;
 * ```
 */
export interface RefinerLink<Name, Many> {
  readonly $refiner: Name;
  readonly $many: Many;
}

/** Not exported, so that an app's declaration files spell it out and need no path to it. */
type Offered<Operators, Names> = { [Name in keyof Operators & Names]?: Operators[Name] | null | undefined };

interface EntryOptions<Types> {
  /** Shown in the GraphQL schema and in OpenAPI. */
  description?: string;
  deprecationReason?: string;
  /** Whether this caller may filter and sort by it. Anything but `true` refuses. */
  authorize?: (context: ContextOf<Types>) => MaybePromise<boolean>;
}

interface FilterOptions<Types, Input> extends EntryOptions<Types> {
  /** Applies when the caller's filter does not mention this definition. */
  default?: NoInfer<Input> | ((context: ContextOf<Types>) => MaybePromise<NoInfer<Input> | undefined>);
  /** Refuses a filter that lacks this definition at its top. */
  required?: boolean;
}

interface CrossingOptions {
  /** Accepts that a sort across a relation reads rows that the related refiner hides. */
  unscopedSort?: boolean;
}

/** What a column definition allows, worked out from its options. */
type Operators<Types, Value, Native, Input, Switches> = AvailableOperators<
  Types,
  KindOf<NonNullable<Value>, Native>,
  [Input] extends [undefined] ? InputOf<NonNullable<Value>> : OperandOf<Input, 'input'>,
  null extends Value ? true : false,
  Switches
>;

type Allowed<All, Filter, Unlisted> = Filter extends readonly (infer Name)[]
  ? Offered<All, Name>
  : Filter extends true
    ? Offered<All, Exclude<keyof All, Unlisted>>
    : never;

type ColumnFilter<Types, Value, Filter, Native = undefined, Input = undefined, Switches = unknown> = Allowed<
  Operators<Types, Value, Native, Input, Switches>,
  Filter,
  NotOptedIn<Types, KindOf<NonNullable<Value>, Native>, Switches>
>;

type GlobalIdFilter<Value, Filter> = Allowed<
  Record<'eq' | 'neq', string> & Record<'in' | 'notIn', readonly string[]> & { isNull: boolean },
  Filter,
  null extends Value ? never : 'isNull'
>;

type OperatorName<Types, Value, Native, Switches> = Spelled<
  keyof Operators<Types, Value, Native, undefined, Switches>
>;
type Parsed<Value, Native> = ParsedColumnValue<KindOf<NonNullable<Value>, Native>, NonNullable<Value>>;

interface ValueOptions<Types, Value, Name, Filter, Native, Input, Switches>
  extends FilterOptions<Types, ColumnFilter<Types, Value, true, Native, Input, Switches>> {
  /** `true` for all of the type's operators, or a list. The first listed is a URL's default operator. */
  filter?: Filter | readonly Name[];
  /** The operator that `filter[name]=value` stands for. */
  defaultOperator?: NoInfer<OperatorName<Types, Value, Native, Switches>>;
  /** Operators added to this definition or switched on or off for it. */
  operators?: Switches;
  /** `false` keeps the spaces around a text operand. */
  trim?: boolean;
  /** Makes `contains` and its kin tell case apart. PostgreSQL only. */
  caseSensitive?: boolean;
  /** Makes `eq`, `in` and the sort ignore case, whatever the collation. Needs SQL. */
  ignoreCase?: boolean;
  /** Makes `eq`, `in`, `contains` and its kin ignore case and Latin accents. Needs SQL. */
  ignoreAccents?: boolean;
  /** Makes `filter[name]=sql,ops` in a URL two texts. A value after an operator is never split. */
  split?: boolean;
  /** Callers pass Relay global IDs of this GraphQL type, and only to the equality operators. */
  globalId?: string;
  /** The type that callers pass, where it is not the column's. Needs `map`. */
  input?: Input;
  /** Turns each value that the caller passed into one for the column. Returning undefined refuses it. */
  map?: (
    value: [Input] extends [undefined] ? Parsed<Value, Native> : OperandOf<Input, 'parsed'>,
    context: ContextOf<Types>,
  ) => MaybePromise<InputOf<NonNullable<Value>> | undefined>;
  /** A Standard Schema for each value. Its output is what gets used. */
  validate?: StandardSchemaV1<unknown, Parsed<Value, Native>>;
}

type Listed<Filter, Name> = [Name] extends [never] ? Filter : readonly Name[];
type If<Flag, Then> = Flag extends true ? Then : never;
type JsonScalar = 'String' | 'Int' | 'Float' | 'Boolean';
type JsonValueOf<Spec> = Spec extends JsonScalar
  ? OperandOf<Spec, 'parsed'> | null
  : OperandOf<Spec, 'parsed'>;

type CustomWhere<Types extends RefinerTypes, Model, Spec, Always> = (
  operand: OperandOf<Spec, 'parsed'> | If<Always, undefined>,
  context: ContextOf<Types>,
) => MaybePromise<WhereOf<Types, Model>>;

type SqlColumns<Types extends RefinerTypes, Model> = Readonly<
  Record<ColumnName<Types, Model> | OtherColumnName<Types, Model>, SqlColumn>
>;

type CustomCondition<Types extends RefinerTypes, Model, Spec, Always> =
  | {
      where: CustomWhere<Types, Model, Spec, Always>;
      /** The `where` for the rows that do not pass, if it should not be derived. */
      not?: CustomWhere<Types, Model, Spec, Always>;
      sql?: never;
    }
  | {
      /** A condition on the row's columns. Where it yields NULL, it is false. */
      sql: ByProvider<
        (
          operand: OperandOf<Spec, 'parsed'> | If<Always, undefined>,
          columns: SqlColumns<Types, Model>,
          context: ContextOf<Types>,
        ) => MaybePromise<Sql>
      >;
      where?: never;
    };

type AggregateValue<Fn, Value> = Fn extends 'count'
  ? number
  : Fn extends 'avg'
    ? number | null
    : Fn extends 'sum'
      ? NonNullable<Value>
      : Value | null;

/** `Type` is that of an expression, and undefined where the path ends at a column. */
type Measured<Types extends RefinerTypes, Model, Path, Fn, Type> = AggregateValue<
  Fn,
  Type extends keyof ComputedTypes ? ComputedTypes[Type] : ValueAt<Types, Model, Path>
>;

type AggregateNative<Types extends RefinerTypes, Model, Path, Fn, Type> = [Fn, Type] extends [
  'min' | 'max',
  undefined,
]
  ? NativeAt<Types, Model, Path>
  : undefined;

type PathEnd<Fn, Type, Distinct> = Fn extends 'count'
  ? Distinct extends true
    ? 'column'
    : 'relation'
  : Type extends string
    ? 'relation'
    : Fn extends 'sum' | 'avg'
      ? 'number'
      : 'column';

/** `orders` and `orders.lines` for the path `orders.lines.quantity`. */
type StepsOf<Types extends RefinerTypes, Model, Path> = Path extends `${infer Head}.${infer Rest}`
  ? Head | `${Head}.${StepsOf<Types, TargetOf<Types, Model, Head>, Rest>}`
  : Path & RelationName<Types, Model>;

interface ExpressionOptions<Types extends RefinerTypes, Model, Type, Argument> {
  sql: ByProvider<
    (columns: SqlColumns<Types, Model>, context: ContextOf<Types>, argument: Argument) => MaybePromise<Sql>
  >;
  /** The same value of a plain object, for `inMemory`. */
  compute?: (
    row: RowOf<Types, Model>,
    context: ContextOf<Types>,
    argument: Argument,
  ) => InputOf<ComputedTypes[NoInfer<Type> & keyof ComputedTypes]> | null;
}

/** `r.count`, `r.sum` and their kin, which differ in the end of their path and the type of their value. */
type AggregateMethod<Types extends RefinerTypes, Model, Fn> = <
  const Path extends string,
  Filter extends boolean = false,
  Sort extends boolean = false,
  const Switches extends OperatorSwitches<ContextOf<Types>> = Record<never, never>,
  const Name extends OperatorName<
    Types,
    Measured<Types, Model, Path, Fn, Type>,
    AggregateNative<Types, Model, Path, Fn, Type>,
    Switches
  > = never,
  const Facet extends FacetSpec = false,
  Totals extends boolean = false,
  const Type extends (Fn extends 'count' ? never : keyof ComputedTypes) | undefined = undefined,
  Distinct extends boolean = false,
  const Argument extends string = never,
>(
  path: AggregatePath<Types, Model, Path, PathEnd<Fn, Type, Distinct>>,
  options?: ValueOptions<
    Types,
    Measured<Types, Model, Path, Fn, Type>,
    Name,
    Filter,
    AggregateNative<Types, Model, Path, Fn, Type>,
    undefined,
    Switches
  > &
    FacetOptions<Facet, Totals> &
    Partial<ExpressionOptions<Types, ModelAt<Types, Model, Path>, Type, undefined>> & {
      sort?: Sort;
      /** Narrows the rows at the end of the path. */
      where?:
        | WhereOf<Types, ModelAt<Types, Model, Path>>
        | ((context: ContextOf<Types>) => MaybePromise<WhereOf<Types, ModelAt<Types, Model, Path>>>);
      /** The name of the refiner that scopes those rows, if not their model's default. */
      refiner?: string;
      /** The type of `sql`, an expression over each row at the end of a path of relations. */
      type?: Type;
      /** For a count: of the different values of the column at the end of the path, without NULL. */
      distinct?: Fn extends 'count' ? Distinct : never;
      /** The path up to the step whose rows the caller may filter, in `using`. */
      argument?: Argument & NoInfer<StepsOf<Types, Model, Path>>;
    },
) => NoInfer<
  Definition<
    ColumnFilter<
      Types,
      Measured<Types, Model, Path, Fn, Type>,
      Listed<Filter, Name>,
      AggregateNative<Types, Model, Path, Fn, Type>,
      undefined,
      Switches
    >,
    If<Sort, SortDirection>
  > &
    Summaries<
      Facet,
      Totals,
      Measured<Types, Model, Path, Fn, Type>,
      AggregateNative<Types, Model, Path, Fn, Type>
    >['type'] &
    Worked<
      Measured<Types, Model, Path, Fn, Type>,
      [Argument] extends [never] ? never : RefinerLink<ModelAt<Types, Model, Argument>, false>
    >['type']
>;

interface ComputedTypes {
  String: string;
  Int: number;
  Float: number;
  BigInt: bigint;
  Decimal: Decimal;
  Boolean: boolean;
  DateTime: Date;
  Date: Date;
}
type ComputedValue<Type extends keyof ComputedTypes, Nullable> = ComputedTypes[Type] | If<Nullable, null>;

type Ordering<Types extends RefinerTypes, Model> =
  OrderByOf<Types, Model> | readonly OrderByOf<Types, Model>[];

/**
 * The `r` that a refiner's `definitions` function is given.
 *
 * @example
 * ```ts
 * const byName = (r: DefinitionBuilder<{ PrismaTypes: PrismaTypes }, 'Tag'>) => ({
 *   name: r.column('name', { filter: true }),
 * });
 * ```
 */
export interface DefinitionBuilder<Types extends RefinerTypes, Model> {
  /** A column, or one behind to-one relations such as `category.slug`. */
  column<
    const Path extends string,
    Filter extends boolean = false,
    Sort extends boolean = false,
    const Native extends NativeTypeOf<NonNullable<ValueAt<Types, Model, Path>>> | undefined = undefined,
    const Input extends ValueSpec | undefined = undefined,
    const Switches extends OperatorSwitches<ContextOf<Types>> = Record<never, never>,
    const Name extends OperatorName<
      Types,
      ValueAt<Types, Model, Path>,
      NativeAt<Types, Model, Path, Native>,
      Switches
    > = never,
    const Facet extends FacetSpec = false,
    Totals extends boolean = false,
    GlobalId extends string | undefined = undefined,
  >(
    path: ColumnPath<Types, Model, Path>,
    options?: ValueOptions<
      Types,
      ValueAt<Types, Model, Path>,
      Name,
      Filter,
      NativeAt<Types, Model, Path, Native>,
      Input,
      Switches
    > &
      CrossingOptions &
      FacetOptions<Facet, Totals> & {
        sort?: Sort;
        /** The column's database type, where it changes how values compare. */
        native?: Native;
        globalId?: GlobalId;
      },
  ): NoInfer<
    Definition<
      [GlobalId] extends [undefined]
        ? ColumnFilter<
            Types,
            ValueAt<Types, Model, Path>,
            Listed<Filter, Name>,
            NativeAt<Types, Model, Path, Native>,
            Input,
            Switches
          >
        : GlobalIdFilter<ValueAt<Types, Model, Path>, Listed<Filter, Name>>,
      If<Sort, SortDirection>
    > &
      Summaries<Facet, Totals, ValueAt<Types, Model, Path>, NativeAt<Types, Model, Path, Native>>['type']
  >;

  /** Every column but the Json ones and those in `except`. Spread the result into the definitions. */
  columns<
    const Except extends Spelling<ColumnName<Types, Model>>['names'] = never,
    Filter extends boolean = false,
    Sort extends boolean = false,
  >(options: {
    except: readonly Except[];
    filter?: Filter;
    sort?: Sort;
  }): {
    [Name in Exclude<
      ColumnName<Types, Model>,
      Except | ColumnOfKind<Types, Model, 'Json'> | OpaqueColumn<Types, Model>
    >]: Definition<
      ColumnFilter<Types, RowOf<Types, Model>[Name], Filter, NativeAt<Types, Model, Name>>,
      KindOf<NonNullable<RowOf<Types, Model>[Name]>> extends 'List' | 'Bytes'
        ? never
        : If<Sort, SortDirection>
    >;
  };

  /** A value inside a Json column, filtered as a column of `type`. `['String']` is an array of text. */
  json<
    const Spec extends JsonScalar | readonly [JsonScalar],
    const Input extends ValueSpec | undefined = undefined,
    const Switches extends OperatorSwitches<ContextOf<Types>> = Record<never, never>,
    const Name extends OperatorName<Types, JsonValueOf<Spec>, undefined, Switches> = never,
    Sort extends boolean = false,
    const Facet extends FacetSpec = false,
    Totals extends boolean = false,
  >(
    column: Spelling<ColumnOfKind<Types, Model, 'Json'>>['names'],
    options: ValueOptions<Types, JsonValueOf<Spec>, Name, true, undefined, Input, Switches> &
      FacetOptions<Facet, Totals> & {
        path: readonly string[];
        type: Spec;
        /** Needs SQL, as `facet` and `totals` do. */
        sort?: Sort;
      },
  ): NoInfer<
    Definition<
      ColumnFilter<Types, JsonValueOf<Spec>, Listed<true, Name>, undefined, Input, Switches>,
      If<Sort, SortDirection>
    > &
      Summaries<Facet, Totals, JsonValueOf<Spec>>['type'] &
      Worked<JsonValueOf<Spec>, never>['type']
  >;

  /** Named bits of an Int or BigInt column. Without SQL, a value with a bit above them all matches nothing. */
  flags<Flag extends string>(
    column: Spelling<ColumnOfKind<Types, Model, 'Int' | 'BigInt'>>['names'],
    options: FilterOptions<Types, { hasAll?: readonly Flag[]; hasAny?: readonly Flag[] }> & {
      flags: Record<Flag, number | bigint>;
    },
  ): Definition<Offered<Record<'hasAll' | 'hasAny', readonly Flag[]>, string>, never>;

  /** A relation or a path of them, through the related model's refiner. A to-many relation sorts by its count. */
  relation<
    const Name extends string,
    Filter extends boolean = false,
    Sort extends boolean = false,
    const Target extends string = ModelAt<Types, Model, Name>,
    const FacetValue extends Spelling<ColumnName<Types, ModelAt<Types, Model, Name>>>['names'] = never,
  >(
    // The second member is for code that is generic in the model, where the first cannot be worked out.
    name: RelationPath<Types, Model, Name> | (Name & RelationName<Types, Model>),
    options?: FilterOptions<Types, object> &
      CrossingOptions & {
        filter?: Filter;
        sort?: Sort;
        /** The name of the refiner to use, if not the model's default. */
        refiner?: Target;
        /** Counts the rows by a column of the related row, with a text of that row beside it. Needs SQL. */
        facet?: {
          value: FacetValue;
          label?: Spelling<ColumnName<Types, ModelAt<Types, Model, Name>>>['names'];
        };
      },
  ): NoInfer<
    Definition<
      If<Filter, RefinerLink<Target, CrossesList<Types, Model, Name>>>,
      If<
        Sort,
        CrossesList<Types, Model, Name> extends true ? { count: SortDirection } : RefinerLink<Target, false>
      >
    > &
      Summaries<
        [FacetValue] extends [never] ? false : true,
        false,
        ValueAt<Types, ModelAt<Types, Model, Name>, FacetValue>
      >['type']
  >;

  /** How many visible rows lie at the end of a path. Needs SQL, as the next five do. */
  count: AggregateMethod<Types, Model, 'count'>;
  /** The sum of a column or an expression over the visible rows at the end of a path, or 0. */
  sum: AggregateMethod<Types, Model, 'sum'>;
  /** Their mean, as a Float. */
  avg: AggregateMethod<Types, Model, 'avg'>;
  min: AggregateMethod<Types, Model, 'min'>;
  max: AggregateMethod<Types, Model, 'max'>;

  /** An SQL expression over the row's columns and other values, which acts as a column of `type`. */
  computed<
    const Type extends keyof ComputedTypes,
    Nullable extends boolean = true,
    Filter extends boolean = false,
    Sort extends boolean = false,
    const Switches extends OperatorSwitches<ContextOf<Types>> = Record<never, never>,
    const Name extends OperatorName<Types, ComputedValue<Type, Nullable>, undefined, Switches> = never,
    const Facet extends FacetSpec = false,
    Totals extends boolean = false,
    const Argument extends OperandSpec | undefined = undefined,
    Required extends boolean = false,
  >(
    options: ValueOptions<
      Types,
      ComputedValue<Type, Nullable>,
      Name,
      Filter,
      undefined,
      undefined,
      Switches
    > &
      FacetOptions<Facet, Totals> &
      ExpressionOptions<
        Types,
        Model,
        Type,
        NoInfer<OperandOf<Argument, 'parsed'> | (Required extends true ? never : undefined)>
      > & {
        type: Type;
        /** `false` promises that it is never NULL. */
        nullable?: Nullable;
        /** The type of what the caller may pass for it in `using`, as for a filter's operand. */
        argument?: Argument;
        /** Refuses any use of the value without that argument. */
        requiresArgument?: Required;
        sort?: Sort;
      },
  ): NoInfer<
    Definition<
      ColumnFilter<
        Types,
        ComputedValue<Type, Nullable>,
        Listed<Filter, Name>,
        undefined,
        undefined,
        Switches
      >,
      If<Sort, SortDirection>
    > &
      Summaries<Facet, Totals, ComputedValue<Type, Nullable>>['type'] &
      Worked<ComputedValue<Type, Nullable>, OperandOf<Argument, 'input'>>['type']
  >;

  /** Whether a visible related row exists. */
  exists<const Path extends string>(
    name: RelationPath<Types, Model, Path> | (Path & RelationName<Types, Model>),
    options?: FilterOptions<Types, boolean> & { refiner?: string },
  ): Definition<boolean, never>;

  /** A related row for each of several values, such as `tags.name`. */
  hasAll<const Path extends string>(
    path: ColumnPath<Types, Model, Path, 'some'>,
    options?: FilterOptions<Types, readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[]> & {
      native?: NativeTypeOf<NonNullable<ValueAt<Types, Model, Path>>>;
    },
  ): Definition<readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[], never>;

  /** Each word must be in one of the text columns or `r.computed` texts, or equal one of the number or UUID columns. */
  search<const Path extends string = never>(
    paths: readonly (ColumnPath<Types, Model, Path, 'any'> | Definition)[],
    options?: FilterOptions<Types, string> & {
      /** Uses the database's full-text search. PostgreSQL and MySQL only. */
      fullText?:
        | boolean
        | {
            /** Whether a word also finds those that start with it. */
            prefix?: boolean;
            /** A text search configuration, such as `english`. PostgreSQL with SQL only. */
            language?: string;
            /** The database's name for a `tsvector` column that holds these columns. PostgreSQL with SQL only. */
            vector?: string;
          };
      /** Ignores Latin accents. Needs SQL. */
      ignoreAccents?: boolean;
      validate?: StandardSchemaV1<unknown, string>;
    },
  ): Definition<string, never>;

  /** Hides the rows in which this nullable column has a value, unless the caller asks for them. */
  softDelete(
    column: Spelling<ColumnName<Types, Model>>['names'],
    options?: EntryOptions<Types>,
  ): Definition<'WITH' | 'ONLY', never>;

  /** A filter of the app's own: an operand and the context give a Prisma `where`, or a condition in SQL. */
  filter<const Spec extends OperandSpec, Always extends boolean = false>(
    options: FilterOptions<Types, OperandOf<Spec, 'input'>> & {
      operand: Spec;
      /** Also runs, with `undefined`, when the caller does not mention it. */
      always?: Always;
      trim?: boolean;
      validate?: StandardSchemaV1<unknown, OperandOf<NoInfer<Spec>, 'parsed'>>;
    } & CustomCondition<Types, Model, NoInfer<Spec>, NoInfer<Always>>,
  ): NoInfer<Definition<OperandOf<Spec, 'input'>, never>>;

  /** A named order. `ASC` applies it as written, and `DESC` reverses it. */
  sort(
    options: EntryOptions<Types> &
      CrossingOptions & {
        orderBy:
          | Ordering<Types, Model>
          | ((context: ContextOf<Types>) => MaybePromise<Ordering<Types, Model>>);
      },
  ): Definition<never, SortDirection>;
}
