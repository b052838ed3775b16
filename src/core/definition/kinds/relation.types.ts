import type { SortDirection } from '../../order/directions.js';
import type { Definition, RefinerLink } from '../../types/definition.js';
import type { Summaries } from '../../types/facets.js';
import type { CrossingOptions, FilterOptions, If } from '../../types/options.js';
import type { ColumnPath, RelationPath } from '../../types/paths.js';
import type {
  ColumnName,
  CrossesList,
  InputOf,
  ModelAt,
  NativeTypeOf,
  RefinerTypes,
  RelationName,
  Spelling,
  ValueAt,
} from '../../types/prisma.js';

export interface RelationMethods<Types extends RefinerTypes, Model> {
  /** A relation or a path of them, through the related model's refiner. A to-many relation sorts by its count. */
  relation<
    const Name extends string,
    Filter extends boolean = false,
    Sort extends boolean = false,
    const Target extends string = ModelAt<Types, Model, Name>,
    const FacetValue extends Spelling<ColumnName<Types, ModelAt<Types, Model, Name>>>['names'] = never,
  >(
    // The second member is for code that is generic in the model, where the first cannot be worked out.
    name: RelationPath<Types, Model, Name> | (Name & RelationName<Types, Model>),
    options?: FilterOptions<Types, object> &
      CrossingOptions & {
        filter?: Filter;
        sort?: Sort;
        /** The name of the refiner to use, if not the model's default. */
        refiner?: Target;
        /** Counts the rows by a column of the related row, with a text of that row beside it. Needs SQL. */
        facet?: {
          value: FacetValue;
          label?: Spelling<ColumnName<Types, ModelAt<Types, Model, Name>>>['names'];
        };
      },
  ): NoInfer<
    Definition<
      If<Filter, RefinerLink<Target, CrossesList<Types, Model, Name>>>,
      If<
        Sort,
        CrossesList<Types, Model, Name> extends true ? { count: SortDirection } : RefinerLink<Target, false>
      >
    > &
      Summaries<
        [FacetValue] extends [never] ? false : true,
        false,
        ValueAt<Types, ModelAt<Types, Model, Name>, FacetValue>
      >['type']
  >;

  /** Whether a visible related row exists. */
  exists<const Path extends string>(
    name: RelationPath<Types, Model, Path> | (Path & RelationName<Types, Model>),
    options?: FilterOptions<Types, boolean> & { refiner?: string },
  ): Definition<boolean, never>;

  /** A related row for each of several values, such as `tags.name`. */
  hasAll<const Path extends string>(
    path: ColumnPath<Types, Model, Path, 'some'>,
    options?: FilterOptions<Types, readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[]> & {
      native?: NativeTypeOf<NonNullable<ValueAt<Types, Model, Path>>>;
    },
  ): Definition<readonly InputOf<NonNullable<ValueAt<Types, Model, Path>>>[], never>;
}
