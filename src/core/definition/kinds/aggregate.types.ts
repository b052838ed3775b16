import type { MaybePromise } from '../../../support/maybe-promise.js';
import type { SortDirection } from '../../order/directions.js';
import type { Definition, RefinerLink } from '../../types/definition.js';
import type { FacetOptions, FacetSpec, Summaries, Worked } from '../../types/facets.js';
import type { OperatorSwitches } from '../../types/operators.js';
import type { ColumnFilter, If, Listed, OperatorName, ValueOptions } from '../../types/options.js';
import type { AggregatePath } from '../../types/paths.js';
import type {
  ContextOf,
  ModelAt,
  NativeAt,
  RefinerTypes,
  RelationName,
  TargetOf,
  ValueAt,
  WhereOf,
} from '../../types/prisma.js';
import type { ComputedTypes, ExpressionOptions } from './computed.types.js';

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

export interface AggregateMethods<Types extends RefinerTypes, Model> {
  /** How many visible rows lie at the end of a path. Needs SQL, as the next four do. */
  count: AggregateMethod<Types, Model, 'count'>;
  /** The sum of a column or an expression over the visible rows at the end of a path, or 0. */
  sum: AggregateMethod<Types, Model, 'sum'>;
  /** Their mean, as a Float. */
  avg: AggregateMethod<Types, Model, 'avg'>;
  min: AggregateMethod<Types, Model, 'min'>;
  max: AggregateMethod<Types, Model, 'max'>;
}
