import type { Decimal, Sql } from '@prisma/client-runtime-utils';
import type { MaybePromise } from '../../../support/maybe-promise.js';
import type { SortDirection } from '../../order/directions.js';
import type { Definition } from '../../types/definition.js';
import type { FacetOptions, FacetSpec, Summaries, Worked } from '../../types/facets.js';
import type { OperandOf, OperandSpec } from '../../types/operands.js';
import type { ByProvider, OperatorSwitches } from '../../types/operators.js';
import type {
  ColumnFilter,
  If,
  Listed,
  OperatorName,
  SqlColumns,
  ValueOptions,
} from '../../types/options.js';
import type { ContextOf, InputOf, RefinerTypes, RowOf } from '../../types/prisma.js';

export interface ComputedTypes {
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

export interface ExpressionOptions<Types extends RefinerTypes, Model, Type, Argument> {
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

export interface ComputedMethods<Types extends RefinerTypes, Model> {
  /** An SQL expression over the row's columns and other values, which acts as a column of `type`. Needs SQL. */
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
}
