import './pothos/global-types.js';
import './pothos/methods.js';
import SchemaBuilder from '@pothos/core';
import { PothosRefinerPlugin } from './pothos/plugin.js';

export * from './core.js';

/**
 * The plugin's name, for a schema builder's `plugins`.
 *
 * @example
 * ```ts
 * const schemaBuilder = new SchemaBuilder<{ PrismaTypes: PrismaTypes; Context: Context }>({
 *   plugins: [PrismaPlugin, RefinerPlugin],
 *   prisma: { client: prisma, dmmf: getDatamodel() },
 *   refiner: { refiners },
 * });
 * ```
 */
const pluginName = 'refiner';

export default pluginName;

SchemaBuilder.registerPlugin(pluginName, PothosRefinerPlugin);
