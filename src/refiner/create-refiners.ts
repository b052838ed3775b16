import { clockOf } from '../core/check/time-zone.js';
import { definitionBuilder } from '../core/definition/definition-builder.js';
import { dialectOf } from '../core/model/dialects.js';
import { defaultLimits, overrideLimits } from '../core/model/limits.js';
import type { GeneratedSchema } from '../core/model/read-datamodel.js';
import { readDatamodel, readGeneratedSchema } from '../core/model/read-datamodel.js';
import { OPERATOR_TARGETS } from '../core/types/operators.js';
import type { RefinerTypes } from '../core/types/prisma.js';
import { blame } from '../support/blame.js';
import { cast } from '../support/cast.js';
import { unknownName } from '../support/names.js';
import { type DeclaredOptions, declareRefiner } from './declare-refiner.js';
import { Registry, type Settings } from './registry.js';
import type { CreateRefiners } from './types/refiners.js';
import { REGISTRY, type Refiners, type RefinersOptions } from './types/refiners.js';

/**
 * Starts a set of refiners for one Prisma schema. Refiners of one set find each other through relations.
 *
 * @example
 * ```ts
 * const refiners = createRefiners<{ PrismaTypes: PrismaTypes; Context: Context }>({
 *   datamodel: getDatamodel(),
 *   provider: 'postgresql',
 *   enums: $Enums,
 * });
 *
 * const tagRefiner = refiners.refiner('Tag', {
 *   definitions: (r) => ({ name: r.column('name', { filter: true, sort: true }) }),
 * });
 * ```
 */
export function createRefiners<Types extends RefinerTypes>(options: RefinersOptions<Types>): Refiners<Types> {
  return cast(refinersFrom(cast(options)));
}

/**
 * For the module that the generator writes, which exports the result as `createRefiners`.
 *
 * @example
 * ```ts
 * const forSchema = (json: string) => withSchema<{ PrismaTypes: PrismaTypes }>(json);
 * ```
 */
export function withSchema<Generated extends RefinerTypes>(json: string): CreateRefiners<Generated> {
  return cast((options: Options = {}) => refinersFrom(options, JSON.parse(json)));
}

type Options = Partial<Omit<RefinersOptions<RefinerTypes>, 'operators'> & Pick<Settings, 'operators'>> & {
  readonly sql?: boolean;
  readonly databaseSchema?: string | ((context: unknown) => string);
};

function refinersFrom(options: Options, schema?: GeneratedSchema): object {
  const registry = new Registry(blame('createRefiners', () => settingsFrom(options, schema)));
  return {
    [REGISTRY]: registry,
    refiner: (model: string, declared: DeclaredOptions) => declareRefiner(model, declared, registry),
    group: (models: readonly string[], definitions: (r: object) => object) =>
      models.map((name) => definitions(definitionBuilder(registry.modelNamed(name))))[0],
    verify: () => registry.link(),
  };
}

function settingsFrom(options: Options, schema: GeneratedSchema | undefined): Settings {
  const { timeZone, databaseSchema, operators = {} } = options;
  if (options.sql && !schema)
    throw new Error(
      '`sql` needs the names of the tables. Import createRefiners from the file that the generator writes.',
    );
  const dialect = dialectOf(cast(options.provider ?? schema?.provider));
  if (schema && schema.provider !== dialect.provider)
    throw new Error(
      `The schema was generated for ${schema.provider}, and \`provider\` is ${dialect.provider}.`,
    );
  const stray = Object.keys(operators).find((type) => !OPERATOR_TARGETS.some((target) => target === type));
  if (stray) throw new Error(unknownName('column type', stray, OPERATOR_TARGETS));
  if (typeof timeZone === 'string') clockOf(timeZone);
  return {
    models: schema ? readGeneratedSchema(schema) : readDatamodel(options.datamodel, options.enums),
    isGenerated: schema !== undefined,
    usesSql: options.sql === true,
    dialect,
    limits: overrideLimits(defaultLimits(dialect), options.limits),
    nullOperands: options.nullOperands ?? 'refuse',
    timeZone: typeof timeZone === 'function' ? timeZone : () => timeZone,
    databaseSchema: typeof databaseSchema === 'string' ? () => databaseSchema : databaseSchema,
    operators,
  };
}
