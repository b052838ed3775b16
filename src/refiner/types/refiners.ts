import type { DefinitionBuilder } from '../../core/definition/definition-builder.js';
import type { DriverAdapter, Provider } from '../../core/model/dialects.js';
import type { Limits } from '../../core/model/limits.js';
import type { Datamodel, Enums } from '../../core/model/read-datamodel.js';
import type { Definitions } from '../../core/types/definition.js';
import type { OperatorsByTarget } from '../../core/types/operators.js';
import type { ContextOf, ModelName, RefinerTypes, Spelling } from '../../core/types/prisma.js';
import type { Refiner, RefinerOptions } from './refiner.js';

/** Where a set of refiners keeps its registry, for the plugin. */
export const REGISTRY: unique symbol = Symbol.for('pothos-plugin-refiner.registry');

export interface RefinersOptions<Types extends RefinerTypes> {
  /** `getDatamodel()`, from Pothos's generated Prisma types. */
  datamodel: Datamodel;
  /** The database's provider, or the driver adapter. On SQLite, pass the result of `extendSqlite`. */
  provider: Provider | DriverAdapter;
  /** `$Enums`, from the Prisma client. Needed once a definition uses an enum column. */
  enums?: Enums;
  /** The IANA zone in which periods and times without an offset are read. UTC by default. */
  timeZone?: string | ((context: ContextOf<Types>) => string | undefined);
  limits?: Partial<Limits>;
  /**
   * `ignore` drops a `null` in a filter, as forms send for empty fields. `ignoreEmpty` also drops a `{}`,
   * which is what an omitted variable leaves. By default a `null` is refused.
   */
  nullOperands?: 'refuse' | 'ignore' | 'ignoreEmpty';
  /** Operators added to, or switched on or off for, every column of a type. */
  operators?: OperatorsByTarget<ContextOf<Types>> &
    ('Operators' extends keyof Types ? Types['Operators'] : unknown);
}

/**
 * What `createRefiners` returns. Its functions may be destructured.
 *
 * @example
 * ```ts
 * const check = ({ verify }: Refiners<{ PrismaTypes: PrismaTypes }>) => verify();
 * ```
 */
export interface Refiners<Types extends RefinerTypes> {
  readonly [REGISTRY]: unknown;

  /** Declares a refiner. A model's first needs no `name`, and is the one that relations use. */
  readonly refiner: <
    Model extends Spelling<ModelName<Types>>['names'],
    Defs extends Definitions = Record<never, never>,
    const Name extends string = Model,
  >(
    model: Model,
    options: RefinerOptions<Types, Model, Defs, Defs> & { name?: Name },
  ) => Refiner<Types, Model, Defs, NoInfer<Name>>;

  /** Definitions to spread into the refiners of several models. They may use what all those models have. */
  readonly group: <Model extends Spelling<ModelName<Types>>['names'], Defs extends Definitions>(
    models: readonly [Model, ...Model[]],
    definitions: (r: DefinitionBuilder<Types, Model>) => Defs,
  ) => Defs;

  /** Checks the links between refiners now. Building a schema does so too, and else the first request. */
  readonly verify: () => void;
}

/**
 * The `createRefiners` that the generator writes. It knows the datamodel, the provider, enums and native types.
 *
 * @example
 * ```ts
 * const start = (create: CreateRefiners<{ PrismaTypes: PrismaTypes }>) => create<{ Context: Context }>({ sql: true });
 * ```
 */
export type CreateRefiners<Generated extends RefinerTypes> = <
  Own extends Pick<RefinerTypes, 'Context' | 'Operators'> = Record<never, never>,
>(
  options?: Omit<RefinersOptions<Generated & Own>, 'datamodel' | 'enums' | 'provider'> & {
    /** Lets the library run raw SQL where Prisma's own queries fall short. */
    sql?: boolean;
    /** The schema, or on MySQL the database, that the request's client reads. Needed only where its adapter cannot be asked. */
    databaseSchema?: string | ((context: ContextOf<Generated & Own>) => string);
    /** On SQLite without `sql`, the result of `extendSqlite`. On D1, its adapter. */
    provider?: DriverAdapter;
  },
) => Refiners<Generated & Own>;
