import { cast } from '../../support/cast.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { quote } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Condition } from '../condition/condition.js';
import { ALWAYS } from '../condition/condition.js';
import type { Derivation, Value } from '../condition/value.js';
import type { Dialect } from '../model/dialects.js';
import type { AllLimits } from '../model/limits.js';
import type { Column, Model, Relation } from '../model/model.js';
import type { Operand, ValueType } from '../operand/operand.js';
import type { OrderTerm } from '../order/order-term.js';

// A refiner as it stands after start-up: everything that a request looks up.

/** One relation on a definition's path, and the refiner that guards its model, if there is one. */
export interface Hop {
  readonly relation: Relation;
  readonly target: () => Rules | undefined;
}

/** A definition's value, before a request has settled how it is derived. */
export interface ValueSource {
  readonly hops: readonly Hop[];
  readonly column: Value;
  /** How many aggregates it takes, each of which may read a whole table. */
  readonly scans?: number;
  readonly parameter?: ValueParameter | undefined;
  readonly derive?: ((request: Request) => MaybePromise<Derivation>) | undefined;
}

/** The argument that a value takes from the caller: a filter on the rows at the end of a path, or an operand. */
export type ValueParameter =
  | { readonly kind: 'filter'; readonly relations: readonly Relation[]; readonly target: () => Rules }
  | { readonly kind: 'operand'; readonly operand: Operand; readonly required: boolean };

/** The arguments of one list's own values, and the values that were bound with them. */
export interface Using {
  /** A filter gives the rows that count, and so includes which are visible. */
  readonly given: ReadonlyMap<ValueParameter, (request: Request) => MaybePromise<unknown>>;
  readonly values: Map<ValueSource, MaybePromise<Value>>;
}

/** How a sort crosses one relation. */
export interface SortHop extends Hop {
  /** Set where the app accepted that hidden rows take part in the order. */
  readonly isUnscoped: boolean;
  /** Tells it from the other ways in which sorts cross this relation, if there are any. */
  readonly variant: string | undefined;
}

export interface DeclaredTerm extends OrderTerm {
  /** One for each of `relations`, and then of `counts`. */
  readonly hops?: readonly SortHop[];
  readonly source?: ValueSource;
}

/** A relation as a definition offers it: the last of a path, which may lead through join tables. */
export interface RelationShape {
  readonly via: readonly Hop[];
  readonly relation: Relation;
  readonly many: boolean;
  readonly target: () => Rules;
}

/** One question that a caller may ask of a row: an operator on a column, or a custom filter. */
export interface Predicate {
  readonly description: string;
  readonly operand: Operand;
  /** How many conditions this operand counts as, if not one. */
  weight?(operand: unknown): number;
  /** How many of those may each read a whole table. */
  scans?(operand: unknown): number;
  /** That of the value which it tests. */
  readonly parameter?: ValueParameter | undefined;
  build(operand: unknown, request: Request): MaybePromise<Condition>;
}

export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly deprecationReason: string | undefined;
  readonly authorize: ((context: unknown) => unknown) | undefined;
}

export type FilterShape =
  | {
      readonly kind: 'operators';
      readonly operators: ReadonlyMap<string, Predicate>;
      readonly operatorsByLooseName: ReadonlyMap<string, string>;
      /** What a URL's bare value means. Undefined if the caller must name an operator. */
      readonly defaultOperator: string | undefined;
      /** Definitions with their type's usual operators share a name. */
      readonly typeName: string;
    }
  | { readonly kind: 'value'; readonly predicate: Predicate; readonly always?: boolean }
  | ({ readonly kind: 'relation' } & RelationShape)
  | { readonly kind: 'trashed'; readonly column: Column; readonly operand: ValueType };

export type FilterEntry = Entry &
  FilterShape & {
    readonly required: boolean;
    readonly defaultInput: ((context: unknown) => unknown) | undefined;
  };

interface SortPath {
  readonly relations: readonly Relation[];
  readonly hops: () => readonly SortHop[];
}

export type SortShape =
  | { readonly kind: 'terms'; readonly terms: (context: unknown) => MaybePromise<readonly DeclaredTerm[]> }
  | ({ readonly kind: 'count' } & SortPath)
  | ({ readonly kind: 'relation'; readonly target: () => Rules } & SortPath);

export type SortEntry = Entry & SortShape;

export type ValueEntry = Entry & { readonly source: ValueSource };

export type UsingEntry = ValueEntry & { readonly parameter: ValueParameter };

export interface FacetShape {
  /** Buckets by value, by period or by band, or only the lowest and the highest value. */
  readonly kind: 'values' | 'periods' | 'bands' | 'range';
  /** Where the bands meet, unless the caller says otherwise. */
  readonly edges?: readonly unknown[] | undefined;
  readonly source: ValueSource;
  /** A text of the related row that stands beside each value. */
  readonly label?: Column | undefined;
}

export type FacetEntry = Entry & FacetShape;

export interface Catalog<T> {
  /** What messages call its entries. */
  readonly noun: 'filter' | 'sort' | 'facet' | 'total' | 'argument';
  readonly byName: ReadonlyMap<string, T>;
  readonly byLooseName: ReadonlyMap<string, T>;
}

export interface Hooks {
  readonly scope?: ((context: unknown) => unknown) | undefined;
  readonly beforeCompile?: ((input: UnknownRecord, context: unknown) => unknown) | undefined;
  readonly validate?: ((input: unknown) => MaybePromise<unknown>) | undefined;
  readonly afterCompile?: ((applied: UnknownRecord, context: unknown) => unknown) | undefined;
}

export type NullOperands = 'refuse' | 'ignore' | 'ignoreEmpty';

export interface Rules {
  readonly name: string;
  readonly model: Model;
  readonly dialect: Dialect;
  readonly usesSql: boolean;
  readonly limits: AllLimits;
  readonly nullOperands: NullOperands;
  readonly timeZone: (context: unknown) => string | undefined;
  readonly filters: Catalog<FilterEntry>;
  readonly sorts: Catalog<SortEntry>;
  readonly facets: Catalog<FacetEntry>;
  readonly totals: Catalog<ValueEntry>;
  readonly using: Catalog<UsingEntry>;
  /** The filters that act, or are demanded, even where the caller leaves them out. */
  readonly implied: readonly FilterEntry[];
  /** The sorts that the default may name, which include those hidden from callers. */
  readonly allSorts: Catalog<SortEntry>;
  readonly defaultSort: readonly unknown[];
  /** The definitions that stand for a value, by name, hidden ones included. */
  readonly values: ReadonlyMap<string, ValueEntry>;
  /** Of this refiner and of those that it extends, the oldest first. */
  readonly hooks: readonly Hooks[];
  /** The to-one relations of `scopeFrom`, whose rows must be visible for this one to be. */
  readonly owners: readonly Hop[];
  /** Whether it has a scope, owners or a soft delete. */
  readonly isScoped: boolean;
  /** Whether any of those may hide a row, or a default that some callers cannot override. */
  readonly hidesRows: boolean;
  /** A column of any model, with the native type that a definition declares for it. */
  readonly withNativeType: (column: Column) => Column;
}

/** The rows of a model that the request's Prisma client shows. */
export type ClientScope = (model: Model) => MaybePromise<Condition>;

/** One compilation, for one viewer. */
export interface Request {
  readonly root: Rules;
  readonly context: unknown;
  /** What every `now` and `today` in it counts from, in epoch milliseconds. */
  readonly now: number;
  /** The root's definitions that the caller may use, if not all. */
  readonly only: readonly string[] | undefined;
  readonly clientScope: ClientScope;
  readonly scopes: Map<Rules, MaybePromise<Condition>>;
  /** Kept so that a filter and a sort on one value share its work. */
  readonly values: Map<ValueSource, MaybePromise<Value>>;
  /** Undefined wherever the rows are not the list's own. */
  readonly using?: Using | undefined;
  /** The refiners whose defaults are being applied, so that a cycle of defaults ends. */
  readonly defaulting: readonly Rules[];
}

export const QUANTIFIERS: readonly string[] = ['some', 'every', 'none'];
export const RESERVED_NAMES: readonly string[] = ['and', 'or', 'not', ...QUANTIFIERS];

/** More levels of objects and lists than any filter within the depth limit has. */
export function maxInputNesting({ limits }: Rules): number {
  return limits.maxDepth * 2 + 8;
}

const EVERY_ROW: ClientScope = () => ALWAYS;

export function startRequest(
  root: Rules,
  context: unknown,
  clientScope: ClientScope = EVERY_ROW,
  only?: readonly string[],
): Request {
  const now = Date.now();
  return { root, context, now, only, clientScope, scopes: new Map(), values: new Map(), defaulting: [] };
}

/** For related rows, held values and what the server imposes, none of which the caller's arguments may change. */
export function withoutArguments(request: Request): Request {
  return request.using ? { ...request, using: undefined } : request;
}

/** Where a refiner keeps its rules, for the library's other entry points. */
export const RULES: unique symbol = Symbol.for('pothos-plugin-refiner.rules');

export interface HasRules {
  readonly [RULES]: unknown;
}

export interface RulesHandle {
  readonly rules: Rules;
  /** Checks the links between refiners, once. */
  readonly link: () => void;
}

export function rulesOf(refiner: HasRules): Rules {
  const { rules, link } = handleOf(refiner);
  link();
  return rules;
}

/** For use while modules are still loading, when related refiners may not be declared yet. */
export function unlinkedRulesOf(refiner: HasRules): Rules {
  return handleOf(refiner).rules;
}

function handleOf(refiner: HasRules): RulesHandle {
  if (!refiner?.[RULES])
    throw new Error(`Expected a refiner, not ${quote(refiner)}. Is there a cycle of imports?`);
  return cast(refiner[RULES]);
}

export function toManySteps(hops: readonly Pick<Hop, 'relation'>[]): number {
  return hops.filter((hop) => hop.relation.many).length;
}
