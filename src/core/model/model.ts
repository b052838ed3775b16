import { lastOf } from '../../support/lists.js';
import { unknownName } from '../../support/names.js';
import type { Dialect } from './dialects.js';

export type ScalarName = 'String' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'Boolean' | 'DateTime' | 'Bytes';

/** The database types that change how a column compares. Pothos's datamodel does not carry them. */
export type NativeType = 'uuid' | 'inet' | 'smallint' | 'unsigned' | 'date' | 'time' | 'timestamp(6)';

export interface Column {
  readonly name: string;
  readonly type: ScalarName | 'Json' | 'Enum';
  readonly nullable: boolean;
  readonly isList: boolean;
  /** `values` is empty when the app did not pass this enum. */
  readonly enum?: {
    readonly name: string;
    readonly values: readonly string[];
    /** The database's spelling of each value. */
    readonly stored?: readonly string[] | undefined;
  };
  readonly native?: NativeType;
  /** Set where this stands for a value inside a Json column. A number is an index, where the database needs telling. */
  readonly jsonPath?: readonly (string | number)[];
  /** The length to which the database pads its text with spaces, which a pattern then meets. */
  readonly paddedTo?: number | undefined;
  /** Its name in the database, if that is another. */
  readonly storedName?: string | undefined;
  /** Set for a number that is worked out, and so may outgrow any column of its type. */
  readonly isUnbounded?: boolean | undefined;
  /** The decimals to which the database would round an operand. */
  readonly roundsTo?: number | undefined;
  /**
   * `lossy`: Prisma reads a value that differs from the stored one. `opaque`: the database cannot compare it with one
   * of Prisma's. `zoned`: a time whose offset Prisma drops. `year`: a number that reads 24 as 2024.
   */
  readonly quirk?: 'lossy' | 'opaque' | 'zoned' | 'year' | undefined;
}

export interface Table {
  readonly name: string;
  readonly schema: string | undefined;
}

/** The table of an implicit many-to-many relation, and which of its columns holds each side's key. */
export interface Junction {
  readonly table: Table;
  readonly own: 'A' | 'B';
  readonly target: 'A' | 'B';
}

export interface Relation {
  readonly name: string;
  readonly target: Model;
  readonly many: boolean;
  readonly optional: boolean;
  /** Whether its foreign key may point at no row, since the database does not enforce it. */
  readonly mayDangle: boolean;
  /** Empty on the side that does not hold the key. */
  readonly foreignKey: readonly string[];
  /** The same relation's field on the target. */
  readonly inverseName: string;
  /** The columns that match, pair by pair. Undefined for many-to-many, and where the datamodel leaves it open. */
  readonly columns: { readonly own: readonly Column[]; readonly target: readonly Column[] } | undefined;
  readonly junction: Junction | undefined;
}

export interface Model {
  readonly name: string;
  readonly columns: ReadonlyMap<string, Column>;
  /** The database's names for the columns that Prisma cannot read, which only an app's SQL may name. */
  readonly otherColumns: ReadonlyMap<string, string>;
  readonly relations: ReadonlyMap<string, Relation>;
  /** The primary key, or else a unique key without NULLs. Empty for a view with neither. */
  readonly key: readonly Column[];
  readonly uniqueKeys: readonly (readonly Column[])[];
  /** Only the generator knows the table's true name, and the indexes that are not unique. */
  readonly table: Table;
  readonly indexes: readonly (readonly Column[])[];
}

/** A model in a database. */
export interface Target {
  readonly model: Model;
  readonly dialect: Dialect;
}

export function columnOf(model: Model, name: string): Column {
  const column = model.columns.get(name);
  if (!column) throw new Error(unknownName(`${model.name} column`, name, model.columns.keys()));
  return column;
}

export function relationOf(model: Model, name: string): Relation {
  const relation = model.relations.get(name);
  if (!relation) throw new Error(unknownName(`${model.name} relation`, name, model.relations.keys()));
  return relation;
}

/** Resolves `author.name` into the relations that it crosses and the column at its end. */
export function columnAt(model: Model, path: string): { relations: Relation[]; column: Column } {
  const names = path.split('.');
  const relations = names.length > 1 ? relationsAt(model, names.slice(0, -1).join('.')) : [];
  return { relations, column: columnOf(relations.at(-1)?.target ?? model, lastOf(names)) };
}

/** Resolves `posts.comments` into its relations. */
export function relationsAt(model: Model, path: string): Relation[] {
  const relations: Relation[] = [];
  for (const name of path.split('.')) relations.push(relationOf(relations.at(-1)?.target ?? model, name));
  return relations;
}

/** A Prisma `select` for these columns. */
export function selectColumns(columns: readonly Column[]): Record<string, true> {
  return Object.fromEntries(columns.map(({ name }) => [name, true]));
}

export function enumValuesOf(column: Column): readonly string[] {
  if (column.enum?.values.length) return column.enum.values;
  throw new Error(
    `The values of ${column.enum?.name} are unknown. Pass \`enums: $Enums\` to createRefiners, or use the generator.`,
  );
}

export function inverseOf(relation: Relation): Relation {
  return relationOf(relation.target, relation.inverseName);
}

export function isNumber({ type, isList }: Column): boolean {
  return !isList && ['Int', 'Float', 'BigInt', 'Decimal'].includes(type);
}

/** Whether an index starts with these columns, in any order. */
export function isIndexed(model: Model, columns: readonly Column[]): boolean {
  return model.indexes.some((index) =>
    columns.every((column) => index.slice(0, columns.length).includes(column)),
  );
}

/** The database's spelling of an enum's value. Any other value is its own. */
export function storedValueOf(column: Column, value: unknown): unknown {
  return column.enum?.stored?.[column.enum.values.indexOf(String(value))] ?? value;
}

/** A time of day that may have more digits than Prisma reads. */
export function isFineTimeOfDay({ native, quirk }: Column): boolean {
  return native === 'time' && quirk === 'lossy';
}

/** Keys go through Prisma, where they name rows that SQL has picked, or the parents of a nested list. */
export function refuseLostKey(key: readonly Column[], { comparesJson }: Dialect): void {
  const lost = key.find(({ type, quirk }) =>
    type === 'Json' ? !comparesJson : quirk === 'zoned' || (quirk === 'opaque' && type === 'Bytes'),
  );
  if (lost) throw new Error(`Prisma cannot find a row again by the value that it reads for "${lost.name}".`);
}

/** A column as an app declares it. To declare a `timetz` as a time promises that its offsets are UTC. */
export function declaredAs(column: Column, native: NativeType): Column {
  return { ...column, native, quirk: column.quirk === 'zoned' ? 'lossy' : column.quirk };
}

/** Whether a JavaScript number could round its values. */
export function isExact({ type }: Column): boolean {
  return type === 'BigInt' || type === 'Decimal';
}
