import type { SortDirection } from '../../order/directions.js';
import type { Definition } from '../../types/definition.js';
import type { FacetOptions, FacetSpec, Summaries, Worked } from '../../types/facets.js';
import type { OperandOf, ValueSpec } from '../../types/operands.js';
import type { OperatorSwitches } from '../../types/operators.js';
import type {
  ColumnFilter,
  CrossingOptions,
  GlobalIdFilter,
  If,
  Listed,
  OperatorName,
  ValueOptions,
} from '../../types/options.js';
import type { ColumnPath } from '../../types/paths.js';
import type {
  ColumnName,
  ColumnOfKind,
  ContextOf,
  KindOf,
  NativeAt,
  NativeTypeOf,
  OpaqueColumn,
  RefinerTypes,
  RowOf,
  Spelling,
  ValueAt,
} from '../../types/prisma.js';

type JsonScalar = 'String' | 'Int' | 'Float' | 'Boolean';
type JsonValueOf<Spec> = Spec extends JsonScalar
  ? OperandOf<Spec, 'parsed'> | null
  : OperandOf<Spec, 'parsed'>;

export interface ColumnMethods<Types extends RefinerTypes, Model> {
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
}
