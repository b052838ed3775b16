import { lastOf } from '../../support/lists.js';
import { unknownName } from '../../support/names.js';
import type { Dialect } from './dialects.js';

export type ScalarName = 'String' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'Boolean' | 'DateTime' | 'Bytes';

/** The database types that change how a column compares. Prisma's datamodel does not carry them. */
export type NativeType = 'uuid' | 'inet' | 'smallint' | 'unsigned' | 'date' | 'time' | 'timestamp(6)';

export interface Column {
  readonly name: string;
  readonly type: ScalarName | 'Json' | 'Enum';
  readonly nullable: boolean;
  readonly isList: boolean;
  /** `values` is empty when the app did not pass this enum. */
  readonly enum?: { readonly name: string; readonly values: readonly string[] };
  readonly native?: NativeType;
  /** Set where this stands for a value inside a Json column. */
  readonly jsonPath?: readonly string[];
}

export interface Relation {
  readonly name: string;
  readonly target: Model;
  readonly many: boolean;
  readonly optional: boolean;
  /** Empty on the side that does not hold the key. */
  readonly foreignKey: readonly string[];
  /** The same relation's field on the target. */
  readonly inverseName: string;
  /** The columns that match, pair by pair. Undefined for many-to-many, and where the datamodel leaves it open. */
  readonly columns: { readonly own: readonly Column[]; readonly target: readonly Column[] } | undefined;
}

export interface Model {
  readonly name: string;
  readonly columns: ReadonlyMap<string, Column>;
  readonly relations: ReadonlyMap<string, Relation>;
  /** The primary key, or else a unique key without NULLs. Empty for a view with neither. */
  readonly key: readonly Column[];
  readonly uniqueKeys: readonly (readonly Column[])[];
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
    `The values of ${column.enum?.name} are unknown. Pass \`enums: $Enums\` to createRefiners.`,
  );
}

export function inverseOf(relation: Relation): Relation {
  return relationOf(relation.target, relation.inverseName);
}

export function isNumber({ type, isList }: Column): boolean {
  return !isList && ['Int', 'Float', 'BigInt', 'Decimal'].includes(type);
}
