import type {
  ColumnName,
  ColumnOfKind,
  ListRelationName,
  OpaqueColumn,
  RefinerTypes,
  RelationName,
  Spelled,
  TargetOf,
} from './prisma.js';

// A parameter of one of these types takes a right path as it is. For a wrong one it becomes the paths that
// could have been meant, which the compiler's message lists and an editor offers.

/** A column, or a dotted path to one. */
export type ColumnPath<Types extends RefinerTypes, Model, Path, Lists extends ListSteps = 'none'> = Checked<
  Path,
  Meant<Types, Model, Path, 'column', Lists>
>;

/** A relation, or a dotted path of them. */
export type RelationPath<Types extends RefinerTypes, Model, Path, Lists extends ListSteps = 'any'> = Checked<
  Path,
  Meant<Types, Model, Path, 'relation', Lists>
>;

/** `End` says whether it ends at rows, at a number or at any column. */
export type AggregatePath<Types extends RefinerTypes, Model, Path, End> = Checked<
  Path,
  Meant<Types, Model, Path, End, 'some'>
>;

/** How many to-many relations a path may cross. */
type ListSteps = 'none' | 'any' | 'some';

type Checked<Path, Right> = Path extends Right ? Path : NoInfer<Spelled<Right>>;

/** Behind a wrong step, the rest of the path is mended too, so that every result exists. */
type Meant<Types extends RefinerTypes, Model, Path, End, Lists> = Path extends `${infer Head}.${infer Rest}`
  ? Else<
      Through<Types, Model, Near<Steps<Types, Model, Lists>, Head>, Rest, End, Lists>,
      Ends<Types, Model, End, Lists>
    >
  : [Ends<Types, Model, End, Lists>] extends [never]
    ? Through<
        Types,
        Model,
        Near<ListRelationName<Types, Model> & Steps<Types, Model, Lists>, Path>,
        undefined,
        End,
        Lists
      >
    : Near<Ends<Types, Model, End, Lists>, Path>;

/** With no `Rest`, it ends one step on. */
type Through<Types extends RefinerTypes, Model, Step, Rest, End, Lists> = Step extends string
  ? `${Step}.${Spelled<
      Rest extends string
        ? Meant<Types, TargetOf<Types, Model, Step>, Rest, End, After<Types, Model, Step, Lists>>
        : Ends<Types, TargetOf<Types, Model, Step>, End, After<Types, Model, Step, Lists>>
    >}`
  : never;

type After<Types extends RefinerTypes, Model, Step, Lists> =
  Step extends ListRelationName<Types, Model> ? 'any' : Lists;

type Steps<Types extends RefinerTypes, Model, Lists> = Lists extends 'none'
  ? Exclude<RelationName<Types, Model>, ListRelationName<Types, Model>>
  : RelationName<Types, Model>;

type Ends<Types extends RefinerTypes, Model, End, Lists> = End extends 'relation'
  ? Lists extends 'some'
    ? RelationName<Types, Model> & ListRelationName<Types, Model>
    : RelationName<Types, Model>
  : Lists extends 'some'
    ? never
    : End extends 'number'
      ? ColumnOfKind<Types, Model, 'Int' | 'BigInt' | 'Decimal'>
      : Exclude<ColumnName<Types, Model>, OpaqueColumn<Types, Model>>;

/** `Given` if it is one of `Names`, or those that start as it does, or else all. A message cuts a long list short. */
type Near<Names, Given> = Given extends Names
  ? Given
  : Given extends `${infer First}${infer Second}${string}`
    ? Else<StartingWith<Names, Lowercase<`${First}${Second}`>>, Names>
    : Names;

type StartingWith<Names, Start extends string> = Names extends string
  ? Lowercase<Names> extends `${Start}${string}`
    ? Names
    : never
  : never;

type Else<First, Second> = [First] extends [never] ? Second : First;
