import type { Types as PrismaRuntime } from '@prisma/client/runtime/client';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { InMemoryQuery } from '../../backends/memory/in-memory.js';
import type { DefinitionBuilder } from '../../core/definition/definition-builder.js';
import type { Limits } from '../../core/model/limits.js';
import type { HasRules } from '../../core/rules/rules.js';
import type { Definitions } from '../../core/types/definition.js';
import type {
  FacetName,
  FacetsAsked,
  FacetsGiven,
  TotalName,
  ValueName,
  ValuesGiven,
} from '../../core/types/facets.js';
import type {
  ContextOf,
  InputOf,
  ListRelationName,
  OrderByOf,
  RefinerTypes,
  RelationName,
  RowOf,
  Spelled,
  WhereOf,
} from '../../core/types/prisma.js';
import type { Explanation } from '../../read/explain.js';
import type { Page } from '../../read/page/page.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { CompileOptionsOf, InputOfDefinitions, SortOf, UsingOf } from './inputs.js';

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only logs has no return statement
type Optionally<T> = MaybePromise<T | void>;

type OwnerName<Types extends RefinerTypes, Model> = Spelled<
  Exclude<RelationName<Types, Model>, ListRelationName<Types, Model>>
>;

/**
 * What `refiner` takes, by a name that an app's declaration files can use. `Own` is what the call defines, and `All`
 * adds what it inherits.
 *
 * @example
 * ```ts
 * const unscoped: RefinerOptions<{ PrismaTypes: PrismaTypes }, 'Post', object, object> = {};
 * ```
 */
export interface RefinerOptions<Types extends RefinerTypes, Model, Own, All> {
  /** What callers may filter and sort on. Nothing else is reachable. */
  definitions?: (r: DefinitionBuilder<Types, Model>) => Own;
  /** The rows that exist for this caller, here and through every relation. */
  scope?: (context: ContextOf<Types>) => MaybePromise<WhereOf<Types, Model>>;
  /** A to-one relation, or several. A row is visible only where that related row is, as a line is with its order. */
  scopeFrom?: OwnerName<Types, Model> | readonly OwnerName<Types, Model>[];
  defaultSort?: readonly SortOf<NoInfer<All>>[];
  limits?: Partial<Limits>;
  /** A Standard Schema for the whole input, run once each part of it has passed. */
  validate?: StandardSchemaV1;
  /** Sees the input before it is checked, and may return another. */
  beforeCompile?: (
    input: InputOfDefinitions<NoInfer<All>>,
    context: ContextOf<Types>,
  ) => Optionally<InputOfDefinitions<NoInfer<All>>>;
  /** Sees what was applied, defaults included. A `where` that it returns narrows the result further. */
  afterCompile?: (
    applied: { input: InputOfDefinitions<NoInfer<All>> } & Pick<
      FindManyArgs<Types, Model>,
      'where' | 'orderBy'
    >,
    context: ContextOf<Types>,
  ) => Optionally<WhereOf<Types, Model>>;
}

type FindManyArgs<Types extends RefinerTypes, Model> = {
  where: WhereOf<Types, Model>;
  orderBy: OrderByOf<Types, Model>[];
  take: number;
  skip?: number;
};

interface ModelDelegate {
  findMany(...args: never[]): unknown;
  count(...args: never[]): unknown;
}

/** A Prisma client or transaction, or the model's delegate on one. */
type Source<Model extends string> = ModelDelegate | Record<Uncapitalize<Model>, ModelDelegate>;
type DelegateIn<Given, Model extends string> = Given extends ModelDelegate
  ? Given
  : Given[Uncapitalize<Model> & keyof Given];

type SelectionKey = 'select' | 'include' | 'omit';
type Selection<Delegate> = Pick<
  PrismaRuntime.Public.Args<Delegate, 'findMany'>,
  SelectionKey & keyof PrismaRuntime.Public.Args<Delegate, 'findMany'>
>;
type ReadOptions<Types extends RefinerTypes, Model extends string, Defs, Client> = CompileOptionsOf<
  Defs,
  WhereOf<Types, Model>
> &
  Selection<DelegateIn<Client, Model>> & {
    /** Aggregates and computed values to give beside the columns. They take one more query. */
    values?: readonly ValueName<Defs>[];
  };
type RowFor<Delegate, Options, Defs> = PrismaRuntime.Public.Result<
  Delegate,
  Pick<Options, SelectionKey & keyof Options>,
  'findFirstOrThrow'
> &
  ValuesGiven<Defs, Options>;

type Merged<Base, Added> = Omit<Base, keyof Added> & Added;

/**
 * What callers may filter and sort on for one Prisma model. Each method throws a `RefinerError` for
 * input that it refuses, and is synchronous unless one of the app's callbacks is not.
 *
 * @example
 * ```ts
 * const rows = await prisma.post.findMany(await postRefiner.compile({ sort: [{ views: 'DESC' }] }, context));
 * ```
 */
export interface Refiner<Types extends RefinerTypes, Model extends string, Defs, Name extends string>
  extends HasRules {
  /** Starts the names of its GraphQL types. */
  readonly name: Name;
  readonly model: Model;
  /** For types only. */
  readonly $types: {
    readonly definitions: Defs;
    readonly where: WhereOf<Types, Model>;
    readonly context: (context: ContextOf<Types>) => void;
  };

  /** The arguments of Prisma's `findMany` for an input. */
  compile(
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: CompileOptionsOf<Defs, WhereOf<Types, Model>>,
  ): FindManyArgs<Types, Model> | Promise<FindManyArgs<Types, Model>>;

  /** Reads a list by `limit` and `offset`. The options may hold `select`, `include` or `omit`. */
  findMany<
    Client extends Source<Model>,
    Options extends ReadOptions<Types, Model, Defs, Client> = Selection<DelegateIn<Client, Model>>,
  >(
    client: Client,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: Options,
  ): Promise<RowFor<DelegateIn<Client, Model>, Options, Defs>[]>;

  /** Reads one row by its primary key. A hidden row is null, as an absent one is. */
  findUnique<
    Client extends Source<Model>,
    Options extends ReadOptions<Types, Model, Defs, Client> = Selection<DelegateIn<Client, Model>>,
  >(
    client: Client,
    key: { readonly [Name in keyof RowOf<Types, Model>]?: InputOf<RowOf<Types, Model>[Name]> },
    context: ContextOf<Types>,
    options?: Options & { using?: UsingOf<Defs> },
  ): Promise<RowFor<DelegateIn<Client, Model>, Options, Defs> | null>;

  /** Reads every row that passes the filter, 1,000 at a time, for as long as the consumer asks. It takes no paging. */
  iterate<
    Client extends Source<Model>,
    Options extends ReadOptions<Types, Model, Defs, Client> = Selection<DelegateIn<Client, Model>>,
  >(
    client: Client,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: Options,
  ): AsyncGenerator<RowFor<DelegateIn<Client, Model>, Options, Defs>, void>;

  /** Counts the rows by the facets that the options name, and totals them. */
  facets<const Facets extends FacetName<Defs> = never, const Totals extends TotalName<Defs> = never>(
    client: Source<Model>,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options: CompileOptionsOf<Defs, WhereOf<Types, Model>> & {
      facets?: FacetsAsked<Facets, TotalName<Defs>, FacetName<Defs>>;
      totals?: readonly Totals[];
    },
  ): Promise<FacetsGiven<Defs, Facets, Totals>>;

  /** How many rows pass the filter. */
  count(
    client: Source<Model>,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: CompileOptionsOf<Defs, WhereOf<Types, Model>>,
  ): Promise<number>;

  /** Reads one cursor page. The options may hold `select`, `include` or `omit`. */
  paginate<
    Client extends Source<Model>,
    Options extends ReadOptions<Types, Model, Defs, Client> = Selection<DelegateIn<Client, Model>>,
  >(
    client: Client,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: Options,
  ): Promise<Page<RowFor<DelegateIn<Client, Model>, Options, Defs>>>;

  /** Runs one of the reading methods, and tells which queries it made and why. Never show that to a caller. */
  explain(
    client: Source<Model>,
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: CompileOptionsOf<Defs, WhereOf<Types, Model>> & {
      /** `paginate` by default. */
      method?: 'paginate' | 'findMany' | 'count' | 'facets';
      facets?: FacetsAsked<FacetName<Defs>, TotalName<Defs>, FacetName<Defs>>;
      totals?: readonly TotalName<Defs>[];
      /** Also asks the database for its plan of each SQL statement. */
      databasePlans?: boolean;
      values?: readonly ValueName<Defs>[];
    },
  ): Promise<Explanation>;

  /** The same input, for plain objects. */
  inMemory(
    input: InputOfDefinitions<Defs>,
    context: ContextOf<Types>,
    options?: CompileOptionsOf<Defs, WhereOf<Types, Model>>,
  ): InMemoryQuery | Promise<InMemoryQuery>;

  /** A refiner with more definitions. Both scopes apply, and both sets of hooks run. */
  extend<const NewName extends string, Own extends Definitions = Record<never, never>>(
    name: NewName,
    options: RefinerOptions<Types, Model, Own, Merged<Defs, Own>>,
  ): Refiner<Types, Model, Merged<Defs, Own>, NewName>;

  /** A refiner that offers only some definitions. The scope, soft delete and all defaults still apply. */
  pick<const NewName extends string, Key extends keyof Defs & string>(
    name: NewName,
    definitions: readonly Key[],
  ): Refiner<Types, Model, Pick<Defs, Key>, NewName>;
}
