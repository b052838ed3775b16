import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { SortDirection } from '../../core/order/directions.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { OperandOf, OperandSpec, ParsedColumnValue, ValueSpec } from './operands.js';
import type { AvailableOperators, NotOptedIn, OperatorSwitches } from './operators.js';
import type {
  ColumnName,
  ColumnOfKind,
  ColumnPath,
  ContextOf,
  InputOf,
  KindOf,
  ListRelationName,
  NativeTypeOf,
  OrderByOf,
  RefinerTypes,
  RelationName,
  RowOf,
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

type OperatorName<Types, Value, Native, Switches> = keyof Operators<
  Types,
  Value,
  Native,
  undefined,
  Switches
> &
  string;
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
    const Name extends OperatorName<Types, ValueAt<Types, Model, Path>, Native, Switches> = never,
  >(
    path: ColumnPath<Types, Model, Path>,
    options?: ValueOptions<Types, ValueAt<Types, Model, Path>, Name, Filter, Native, Input, Switches> &
      CrossingOptions & {
        sort?: Sort;
        /** The column's database type, where it changes how values compare. */
        native?: Native;
      },
  ): NoInfer<
    Definition<
      ColumnFilter<Types, ValueAt<Types, Model, Path>, Listed<Filter, Name>, Native, Input, Switches>,
      If<Sort, SortDirection>
    >
  >;

  /** Every column but the Json ones and those in `except`. Spread the result into the definitions. */
  columns<
    const Except extends ColumnName<Types, Model> = never,
    Filter extends boolean = false,
    Sort extends boolean = false,
  >(options: {
    except: readonly Except[];
    filter?: Filter;
    sort?: Sort;
  }): {
    [Name in Exclude<ColumnName<Types, Model>, Except | ColumnOfKind<Types, Model, 'Json'>>]: Definition<
      ColumnFilter<Types, RowOf<Types, Model>[Name], Filter>,
      If<Sort, SortDirection>
    >;
  };

  /** A value inside a Json column, filtered as a column of `type`. `['String']` is an array of text. */
  json<
    const Spec extends JsonScalar | readonly [JsonScalar],
    const Input extends ValueSpec | undefined = undefined,
    const Switches extends OperatorSwitches<ContextOf<Types>> = Record<never, never>,
    const Name extends OperatorName<Types, JsonValueOf<Spec>, undefined, Switches> = never,
  >(
    column: ColumnOfKind<Types, Model, 'Json'>,
    options: ValueOptions<Types, JsonValueOf<Spec>, Name, true, undefined, Input, Switches> & {
      path: readonly string[];
      type: Spec;
    },
  ): NoInfer<
    Definition<ColumnFilter<Types, JsonValueOf<Spec>, Listed<true, Name>, undefined, Input, Switches>, never>
  >;

  /** Named bits of an Int column. Declare its highest bit too: a value with a bit above them matches nothing. */
  flags<Flag extends string>(
    column: ColumnOfKind<Types, Model, 'Int'>,
    options: FilterOptions<Types, { hasAll?: readonly Flag[]; hasAny?: readonly Flag[] }> & {
      flags: Record<Flag, number>;
    },
  ): Definition<Offered<Record<'hasAll' | 'hasAny', readonly Flag[]>, string>, never>;

  /** A relation, through the related model's refiner. A to-many relation sorts by its count. */
  relation<
    Name extends RelationName<Types, Model>,
    Filter extends boolean = false,
    Sort extends boolean = false,
    const Target extends string = TargetOf<Types, Model, Name>,
  >(
    name: Name,
    options?: FilterOptions<Types, object> &
      CrossingOptions & {
        filter?: Filter;
        sort?: Sort;
        /** The name of the refiner to use, if not the model's default. */
        refiner?: Target;
      },
  ): NoInfer<
    Definition<
      If<Filter, RefinerLink<Target, Name extends ListRelationName<Types, Model> ? true : false>>,
      If<
        Sort,
        Name extends ListRelationName<Types, Model> ? { count: SortDirection } : RefinerLink<Target, false>
      >
    >
  >;

  /** Whether a visible related row exists. */
  exists(
    name: RelationName<Types, Model>,
    options?: FilterOptions<Types, boolean> & { refiner?: string },
  ): Definition<boolean, never>;

  /** A related row for each of several values, such as `tags.name`. */
  hasAll<const Path extends string>(
    path: ColumnPath<Types, Model, Path, true>,
    options?: FilterOptions<Types, readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[]> & {
      native?: NativeTypeOf<NonNullable<ValueAt<Types, Model, Path>>>;
    },
  ): Definition<readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[], never>;

  /** Each word must be in one of the text columns, or equal one of the number or UUID columns. */
  search<const Path extends string>(
    paths: readonly ColumnPath<Types, Model, Path, true>[],
    options?: FilterOptions<Types, string> & {
      /** Uses the database's full-text search. PostgreSQL and MySQL only. */
      fullText?: boolean;
      validate?: StandardSchemaV1<unknown, string>;
    },
  ): Definition<string, never>;

  /** Hides the rows in which this nullable column has a value, unless the caller asks for them. */
  softDelete(
    column: ColumnName<Types, Model>,
    options?: EntryOptions<Types>,
  ): Definition<'WITH' | 'ONLY', never>;

  /** A filter of the app's own: an operand and the context give a Prisma `where`. */
  filter<const Spec extends OperandSpec, Always extends boolean = false>(
    options: FilterOptions<Types, OperandOf<Spec, 'input'>> & {
      operand: Spec;
      where: CustomWhere<Types, Model, NoInfer<Spec>, NoInfer<Always>>;
      /** The `where` for the rows that do not pass, if it should not be derived. */
      not?: CustomWhere<Types, Model, NoInfer<Spec>, NoInfer<Always>>;
      /** Also runs, with `undefined`, when the caller does not mention it. */
      always?: Always;
      trim?: boolean;
      validate?: StandardSchemaV1<unknown, OperandOf<NoInfer<Spec>, 'parsed'>>;
    },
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
