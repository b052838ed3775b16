import type { Sql } from '@prisma/client-runtime-utils';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { MaybePromise } from '../../../support/maybe-promise.js';
import type { SortDirection } from '../../order/directions.js';
import type { Definition } from '../../types/definition.js';
import type { OperandOf, OperandSpec } from '../../types/operands.js';
import type { ByProvider } from '../../types/operators.js';
import type { CrossingOptions, EntryOptions, FilterOptions, If, SqlColumns } from '../../types/options.js';
import type { ContextOf, OrderByOf, RefinerTypes, WhereOf } from '../../types/prisma.js';

type CustomWhere<Types extends RefinerTypes, Model, Spec, Always> = (
  operand: OperandOf<Spec, 'parsed'> | If<Always, undefined>,
  context: ContextOf<Types>,
) => MaybePromise<WhereOf<Types, Model>>;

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

type Ordering<Types extends RefinerTypes, Model> =
  OrderByOf<Types, Model> | readonly OrderByOf<Types, Model>[];

export interface CustomMethods<Types extends RefinerTypes, Model> {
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
