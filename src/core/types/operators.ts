import type { Sql } from '@prisma/client-runtime-utils';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Provider } from '../model/dialects.js';
import type { OperatorsByFamily, OptInOperator } from '../operand/operators.js';
import type { OperandOf, OperandSpec } from './operands.js';

interface Families {
  String: 'text';
  UUID: 'discrete';
  Enum: 'discrete';
  Bytes: 'discrete';
  Int: 'ordered';
  BigInt: 'ordered';
  Float: 'ordered';
  Decimal: 'ordered';
  DateTime: 'ordered';
  Date: 'ordered';
  Time: 'ordered';
  Boolean: 'boolean';
  List: 'list';
}

export const OPERATOR_TARGETS: readonly (keyof Families)[] = [
  'String',
  'UUID',
  'Enum',
  'Bytes',
  'Int',
  'BigInt',
  'Float',
  'Decimal',
  'DateTime',
  'Date',
  'Time',
  'Boolean',
  'List',
];

/** A value of the row, to put into the `sql` tag. */
export interface SqlColumn {
  /** For types only. */
  readonly $sqlColumn: true;
}

/** A callback that gives SQL, or one for each provider. */
export type ByProvider<Write> = Write | Readonly<Partial<Record<Provider, Write>>>;

type OperatorWhere<Spec, Context> = (
  operand: OperandOf<Spec, 'parsed'>,
  column: string,
  context: Context,
) => MaybePromise<object>;

/**
 * What `defineOperator` returns.
 *
 * @example
 * ```ts
 * const describe = (operator: CustomOperator<'String', unknown>) => operator.description;
 * ```
 */
export interface CustomOperator<Spec, Context> {
  readonly description: string;
  readonly operand: Spec;
  /** The Prisma `where` for the rows that pass. */
  readonly where: OperatorWhere<Spec, Context>;
  /** The `where` for the rows that do not, if it should not be derived. */
  readonly not?: OperatorWhere<Spec, Context>;
  readonly trim?: false;
  readonly validate?: StandardSchemaV1<unknown, OperandOf<Spec, 'parsed'>>;
}

/**
 * What `defineOperator` returns for an operator that is written in SQL.
 *
 * @example
 * ```ts
 * const describe = (operator: SqlOperator<'String', unknown>) => operator.description;
 * ```
 */
export interface SqlOperator<Spec, Context> extends Omit<CustomOperator<Spec, Context>, 'where' | 'not'> {
  /** A condition on the column. Where it yields NULL, it is false. */
  readonly sql: ByProvider<
    (operand: OperandOf<Spec, 'parsed'>, column: SqlColumn, context: Context) => MaybePromise<Sql>
  >;
}

/**
 * Declares an operator of the app's own, for the `operators` option of a column or of `createRefiners`.
 *
 * @example
 * ```ts
 * const atDomain = defineOperator({
 *   description: 'Is an address at this domain.',
 *   operand: 'String',
 *   where: (domain, column) => ({ [column]: { endsWith: `@${domain}` } }),
 * });
 * ```
 */
export function defineOperator<const Spec extends OperandSpec, Context = unknown>(
  operator: CustomOperator<Spec, Context>,
): CustomOperator<Spec, Context>;
export function defineOperator<const Spec extends OperandSpec, Context = unknown>(
  operator: SqlOperator<Spec, Context>,
): SqlOperator<Spec, Context>;
export function defineOperator(operator: object): object {
  return operator;
}

/** By name: `true` switches an opt-in operator on, `false` switches any off, and a custom one is added. */
export type OperatorSwitches<Context> = Readonly<
  Record<
    string,
    | boolean
    | {
        readonly operand: OperandSpec;
        readonly where: (operand: never, column: string, context: Context) => unknown;
      }
    | {
        readonly operand: OperandSpec;
        readonly sql: ByProvider<(operand: never, column: never, context: Context) => unknown>;
      }
  >
>;

export type OperatorsByTarget<Context> = { readonly [Target in keyof Families]?: OperatorSwitches<Context> };

type BuiltIn<Kind, Input, Nullable> = OperatorsByFamily<Input>[Families[Kind & keyof Families]] &
  (Nullable extends true ? { isNull: boolean } : unknown);

type SwitchedOff<Switches> = {
  [Name in keyof Switches]: Switches[Name] extends false ? Name : never;
}[keyof Switches];

type Added<Switches> = {
  [Name in keyof Switches as Switches[Name] extends boolean ? never : Name]: Switches[Name] extends {
    readonly operand: infer Spec;
  }
    ? OperandOf<Spec, 'input'>
    : never;
};

type GlobalSwitches<Types, Kind> = Types extends { Operators: infer All }
  ? Kind & keyof All extends never
    ? unknown
    : All[Kind & keyof All]
  : unknown;

/** Every operator that a column definition may list, with its operand. */
export type AvailableOperators<Types, Kind, Input, Nullable, Switches> = Omit<
  BuiltIn<Kind, Input, Nullable> & Added<GlobalSwitches<Types, Kind>> & Added<Switches>,
  SwitchedOff<Switches> | Exclude<SwitchedOff<GlobalSwitches<Types, Kind>>, keyof Switches>
>;

/** The opt-in operators that nothing has switched on. */
export type NotOptedIn<Types, Kind, Switches> = Exclude<
  Kind extends 'String' ? OptInOperator : never,
  keyof Switches | keyof GlobalSwitches<Types, Kind>
>;
