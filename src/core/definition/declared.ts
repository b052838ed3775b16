import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Matching } from '../condition/folding.js';
import type { Dialect } from '../model/dialects.js';
import type { Limits } from '../model/limits.js';
import type { Column, Model, NativeType, Relation } from '../model/model.js';
import { relationsAt } from '../model/model.js';
import type { Guard } from '../rules/guards.js';
import type { FacetShape, FilterShape, Hop, Rules, SortHop, SortShape, ValueSource } from '../rules/rules.js';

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
  readonly where?: (operand: unknown, column: string, context: unknown) => unknown;
  readonly sql?: unknown;
  readonly not?: (operand: unknown, column: string, context: unknown) => unknown;
}

export type DeclaredOperators = Readonly<Record<string, boolean | DeclaredOperator>>;

export interface ColumnOptions extends CommonOptions {
  readonly filter?: boolean | readonly string[];
  readonly sort?: boolean;
  readonly facet?: unknown;
  readonly totals?: boolean;
  readonly unscopedSort?: boolean;
  readonly defaultOperator?: string;
  readonly operators?: DeclaredOperators;
  readonly native?: NativeType;
  readonly trim?: boolean;
  readonly caseSensitive?: boolean;
  readonly ignoreCase?: boolean;
  readonly ignoreAccents?: boolean;
  readonly split?: boolean;
  readonly globalId?: string;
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
  readonly usesSql: boolean;
  readonly limits: Limits;
  readonly operators: Readonly<Record<string, DeclaredOperators | undefined>>;
  /** The refiner of a related model, which may not be declared yet. */
  readonly hop: (relation: Relation, refinerName?: string) => Hop;
  /** Defers a check until every refiner is declared. */
  readonly whenLinked: (check: () => void) => void;
  /** The refiner of this name, or else the model's default. Only for use once every refiner is declared. */
  readonly refinerOf: (model: Model, name?: string) => Rules | undefined;

  /** Whether some sort crosses a relation otherwise than under its model's default refiner. Only for use then too. */
  readonly isForked: (relation: Relation) => boolean;
  readonly declareNativeType: (column: Column, native: NativeType) => void;
  readonly withNativeType: (column: Column) => Column;
}

export interface Resolved {
  readonly description: string;
  readonly filter?: FilterShape | undefined;
  readonly sort?: SortShape | undefined;
  readonly source?: ValueSource;
  readonly facet?: FacetShape | undefined;
  readonly hasTotals?: boolean | undefined;
  /** The values that its SQL is known to hold, whose guards are its own too. */
  readonly held?: readonly Held[] | undefined;
}

/** A definition of a value that stands inside another's SQL. */
export interface Held {
  readonly source: ValueSource;
  readonly authorize: Guard | undefined;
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

export function requireSql({ usesSql }: Setting, feature: string): void {
  if (!usesSql)
    throw new Error(
      `${feature} needs SQL. Pass \`sql: true\` to the createRefiners that the generator writes.`,
    );
}

/** How a sort crosses these relations. Only for use once every refiner is declared. */
export function sortHops(
  hops: readonly Hop[],
  unscopedSort: boolean | undefined,
  { usesSql, isForked }: Setting,
): SortHop[] {
  const isUnscoped = Boolean(unscopedSort);
  return hops.map(({ relation, target }) => {
    const rules = target();
    // Prisma cannot scope an `orderBy`, so the order of visible rows would tell of hidden ones.
    if (rules?.isScoped && !isUnscoped && !usesSql)
      throw new Error(
        `A sort across "${relation.name}" would reveal hidden ${relation.target.name} rows. Switch SQL on with \`sql: true\`, or set \`unscopedSort: true\` to accept that.`,
      );
    const variant = `${isUnscoped ? 'unscoped ' : ''}${rules?.name ?? relation.target.name}`;
    return { relation, target, isUnscoped, variant: isForked(relation) ? variant : undefined };
  });
}

export function matchingOf(
  options: Pick<ColumnOptions, 'caseSensitive' | 'ignoreAccents'>,
  setting: Setting,
): Matching {
  const { caseSensitive = false, ignoreAccents = false } = options;
  const { dialect, usesSql } = setting;
  if (caseSensitive && !dialect.hasCaseMode)
    throw new Error(`Prisma cannot match text by case on ${dialect.label}.`);
  if (ignoreAccents) requireSql(setting, '`ignoreAccents`');
  if (ignoreAccents && caseSensitive)
    throw new Error('`ignoreAccents` ignores case too, so it cannot be `caseSensitive`.');
  return {
    caseSensitive,
    ignoresAccents: ignoreAccents,
    foldsOtherScripts: usesSql && dialect.foldsOnlyAscii,
  };
}

/** The hops of a path of relations. `refinerName` is for the last. */
export function hopsAt(path: string, setting: Setting, refinerName?: string): Hop[] {
  const relations = relationsAt(setting.model, path);
  return relations.map((relation, index) =>
    setting.hop(relation, index === relations.length - 1 ? refinerName : undefined),
  );
}
