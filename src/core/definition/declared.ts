import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Hop } from '../check/visible-rows.js';
import type { Dialect } from '../model/dialects.js';
import type { Limits } from '../model/limits.js';
import type { Column, Model, NativeType, Relation } from '../model/model.js';
import type { FilterShape, Rules, SortShape } from '../rules/rules.js';

// Definitions as the resolver sees them: without the types that are inferred for the app.

export interface CommonOptions {
  readonly description?: string;
  readonly deprecationReason?: string;
  readonly authorize?: (context: unknown) => unknown;
  readonly default?: unknown;
  readonly required?: boolean;
}

export const COMMON_OPTIONS: readonly (keyof CommonOptions)[] = [
  'description',
  'deprecationReason',
  'authorize',
  'default',
  'required',
];

export interface OperandOptions {
  readonly operand: unknown;
  readonly trim?: boolean;
  readonly validate?: StandardSchemaV1;
}

export interface DeclaredOperator extends OperandOptions {
  readonly description: string;
  readonly where: (operand: unknown, column: string, context: unknown) => unknown;
  readonly not?: (operand: unknown, column: string, context: unknown) => unknown;
}

export type DeclaredOperators = Readonly<Record<string, boolean | DeclaredOperator>>;

export interface ColumnOptions extends CommonOptions {
  readonly filter?: boolean | readonly string[];
  readonly sort?: boolean;
  readonly unscopedSort?: boolean;
  readonly defaultOperator?: string;
  readonly operators?: DeclaredOperators;
  readonly native?: NativeType;
  readonly trim?: boolean;
  readonly caseSensitive?: boolean;
  readonly input?: unknown;
  readonly map?: (value: unknown, context: unknown) => unknown;
  readonly validate?: StandardSchemaV1;
}

/** What a definition is resolved against. */
export interface Setting {
  readonly name: string;
  /** The start of the names of any GraphQL types that it needs, such as `PostTitle`. */
  readonly typePrefix: string;
  readonly model: Model;
  readonly dialect: Dialect;
  readonly limits: Limits;
  readonly operators: Readonly<Record<string, DeclaredOperators | undefined>>;
  /** The refiner of a related model, which may not be declared yet. */
  readonly hop: (relation: Relation, refinerName?: string) => Hop;
  /** Defers a check until every refiner is declared. */
  readonly whenLinked: (check: () => void) => void;
  /** A model's default refiner. Only for use once every refiner is declared. */
  readonly refinerOf: (model: Model) => Rules | undefined;
  readonly declareNativeType: (column: Column, native: NativeType) => void;
  readonly withNativeType: (column: Column) => Column;
}

export interface Resolved {
  readonly description: string;
  readonly filter?: FilterShape | undefined;
  readonly sort?: SortShape | undefined;
}

export interface Declared {
  readonly options: CommonOptions;
  /** The names of its options, beside the common ones. */
  readonly takes: readonly string[];
  readonly resolve: (setting: Setting) => Resolved;
}

export function requireTarget({ relation, target }: Hop): Rules {
  const rules = target();
  if (!rules)
    throw new Error(`No refiner is declared for ${relation.target.name}, the model of "${relation.name}".`);
  return rules;
}

/** Prisma cannot scope an `orderBy`, so the order of visible rows would tell of hidden ones. */
export function refuseRevealingSort(hops: readonly Hop[], isAccepted: boolean | undefined): void {
  const hiding = isAccepted ? undefined : hops.find((hop) => hop.target()?.hidesRows);
  if (!hiding) return;
  const { name, target } = hiding.relation;
  throw new Error(
    `A sort across "${name}" would reveal hidden ${target.name} rows. Set \`unscopedSort: true\` to accept that.`,
  );
}
