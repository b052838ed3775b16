import type { HasRules } from '../../core/rules/rules.js';
import type { Definition, RefinerLink } from '../../core/types/definition.js';
import type { UnknownRecord } from '../../support/records.js';

/** What the rest of the library's types need to know of a refiner. */
export interface AnyRefiner<Context = never, Model extends string = string> extends HasRules {
  readonly name: string;
  readonly model: Model;
  /** For types only. */
  readonly $types: {
    readonly definitions: unknown;
    readonly where: unknown;
    readonly context: (context: Context) => void;
  };
}

export type DefinitionsOf<R extends AnyRefiner> = R['$types']['definitions'];

type Optional<T> = { [Key in keyof T]?: T[Key] | null | undefined };
type Side = 'filter' | 'sort';
type InputAt<Entry, As extends Side> = Entry extends Definition ? Entry['$input'][As] : never;
type NamesWith<Defs, As extends Side> = {
  [Name in keyof Defs]: [InputAt<Defs[Name], As>] extends [never] ? never : Name;
}[keyof Defs];
type DefinitionsWhere<Related, Match> = Related extends AnyRefiner & Match ? DefinitionsOf<Related> : never;
/** A relation names its model unless it names a refiner, and the model's refiner may have another name. */
type DefinitionsNamed<Related, Name> = [DefinitionsWhere<Related, { readonly name: Name }>] extends [never]
  ? DefinitionsWhere<Related, { readonly model: Name }>
  : DefinitionsWhere<Related, { readonly name: Name }>;

type LinkedFilter<Defs, Related> = [Defs] extends [never] ? UnknownRecord : FilterOf<Defs, Related>;
type LinkedSort<Defs, Related> = [Defs] extends [never] ? UnknownRecord : SortOf<Defs, Related>;

type FilterValue<Input, Related> =
  Input extends RefinerLink<infer Name, infer Many>
    ? Many extends true
      ? Optional<Record<'some' | 'every' | 'none', LinkedFilter<DefinitionsNamed<Related, Name>, Related>>>
      : LinkedFilter<DefinitionsNamed<Related, Name>, Related>
    : Input;

type SortValue<Input, Related> =
  Input extends RefinerLink<infer Name, false> ? LinkedSort<DefinitionsNamed<Related, Name>, Related> : Input;

export type FilterOf<Defs, Related = never> = {
  [Name in NamesWith<Defs, 'filter'>]?:
    | FilterValue<InputAt<Defs[Name], 'filter'>, Related>
    | null
    | undefined;
} & {
  and?: readonly FilterOf<Defs, Related>[] | null | undefined;
  or?: readonly FilterOf<Defs, Related>[] | null | undefined;
  not?: FilterOf<Defs, Related> | null | undefined;
};

export type SortOf<Defs, Related = never> = {
  [Name in NamesWith<Defs, 'sort'>]?: SortValue<InputAt<Defs[Name], 'sort'>, Related> | undefined;
};

export type UsingOf<Defs, Related = never> = {
  [Name in keyof Defs as Defs[Name] extends { readonly $using: unknown } ? Name : never]?:
    | (Defs[Name] extends { readonly $using: infer Argument } ? FilterValue<Argument, Related> : never)
    | null
    | undefined;
};

export interface InputWith<Filter, Sort, Using = unknown>
  extends Optional<
    Record<'limit' | 'offset' | 'first' | 'last', number> & Record<'after' | 'before', string>
  > {
  filter?: Filter | null | undefined;
  sort?: readonly Sort[] | null | undefined;
  using?: Using | null | undefined;
}

export type InputOfDefinitions<Defs, Related = never> = InputWith<
  FilterOf<Defs, Related>,
  SortOf<Defs, Related>,
  UsingOf<Defs, Related>
>;

/**
 * A refiner's filter. List the refiners of its relations as `Related` to have those typed too.
 *
 * @example
 * ```ts
 * const filter: FilterInput<typeof postRefiner, typeof userRefiner> = { author: { name: { eq: 'Ada' } } };
 * ```
 */
export type FilterInput<R extends AnyRefiner, Related extends AnyRefiner = never> = FilterOf<
  DefinitionsOf<R>,
  Related
>;

/**
 * One term of a refiner's sort.
 *
 * @example
 * ```ts
 * const sort: SortInput<typeof postRefiner>[] = [{ views: 'DESC' }, { title: 'ASC' }];
 * ```
 */
export type SortInput<R extends AnyRefiner, Related extends AnyRefiner = never> = SortOf<
  DefinitionsOf<R>,
  Related
>;

/**
 * All that a caller sends: a refined field's arguments, or a parsed query string.
 *
 * @example
 * ```ts
 * const input: RefinerInput<typeof postRefiner> = { filter: { views: { gte: 100 } }, limit: 10 };
 * ```
 */
export type RefinerInput<R extends AnyRefiner, Related extends AnyRefiner = never> = InputOfDefinitions<
  DefinitionsOf<R>,
  Related
>;

export interface CompileOptionsOf<Defs, Where> {
  /** A Prisma `where` that every row must also pass. */
  where?: Where;
  /** Filters that the server adds to the caller's. They need no authorization. */
  filter?: FilterOf<Defs>;
  /** Filters that replace the caller's of the same name, at the top of the filter. */
  override?: FilterOf<Defs>;
  /** The only definitions that this caller may use. */
  only?: readonly (keyof Defs & string)[];
}

/**
 * What the server adds to one request.
 *
 * @example
 * ```ts
 * const options: CompileOptions<typeof postRefiner> = { where: { authorId: 7 }, only: ['title'] };
 * ```
 */
export type CompileOptions<R extends AnyRefiner> = CompileOptionsOf<DefinitionsOf<R>, R['$types']['where']>;
