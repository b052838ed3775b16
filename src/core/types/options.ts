import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { OperandOf, ParsedColumnValue } from './operands.js';
import type { AvailableOperators, NotOptedIn, SqlColumn } from './operators.js';
import type {
  ColumnName,
  ContextOf,
  InputOf,
  KindOf,
  OtherColumnName,
  RefinerTypes,
  Spelled,
} from './prisma.js';

// The options that several kinds of definitions share, and the filter that they lead to.

/** Not exported, so that an app's declaration files spell it out and need no path to it. */
type Offered<Operators, Names> = { [Name in keyof Operators & Names]?: Operators[Name] | null | undefined };

export interface EntryOptions<Types> {
  /** Shown in the GraphQL schema and in OpenAPI. */
  description?: string;
  deprecationReason?: string;
  /** Whether this caller may filter and sort by it. Anything but `true` refuses. */
  authorize?: (context: ContextOf<Types>) => MaybePromise<boolean>;
}

export interface FilterOptions<Types, Input> extends EntryOptions<Types> {
  /** Applies when the caller's filter does not mention this definition. */
  default?: NoInfer<Input> | ((context: ContextOf<Types>) => MaybePromise<NoInfer<Input> | undefined>);
  /** Refuses a filter that lacks this definition at its top. */
  required?: boolean;
}

export interface CrossingOptions {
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

export type Allowed<All, Filter, Unlisted> = Filter extends readonly (infer Name)[]
  ? Offered<All, Name>
  : Filter extends true
    ? Offered<All, Exclude<keyof All, Unlisted>>
    : never;

export type ColumnFilter<
  Types,
  Value,
  Filter,
  Native = undefined,
  Input = undefined,
  Switches = unknown,
> = Allowed<
  Operators<Types, Value, Native, Input, Switches>,
  Filter,
  NotOptedIn<Types, KindOf<NonNullable<Value>, Native>, Switches>
>;

export type GlobalIdFilter<Value, Filter> = Allowed<
  Record<'eq' | 'neq', string> & Record<'in' | 'notIn', readonly string[]> & { isNull: boolean },
  Filter,
  null extends Value ? never : 'isNull'
>;

export type OperatorName<Types, Value, Native, Switches> = Spelled<
  keyof Operators<Types, Value, Native, undefined, Switches>
>;
type Parsed<Value, Native> = ParsedColumnValue<KindOf<NonNullable<Value>, Native>, NonNullable<Value>>;

export interface ValueOptions<Types, Value, Name, Filter, Native, Input, Switches>
  extends FilterOptions<Types, ColumnFilter<Types, Value, true, Native, Input, Switches>> {
  /** `true` for all of the type's operators, or a list. The first is a URL's default, unless it is a negation. */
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

export type Listed<Filter, Name> = [Name] extends [never] ? Filter : readonly Name[];
export type If<Flag, Then> = Flag extends true ? Then : never;

export type SqlColumns<Types extends RefinerTypes, Model> = Readonly<
  Record<ColumnName<Types, Model> | OtherColumnName<Types, Model>, SqlColumn>
>;
