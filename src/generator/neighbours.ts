import { join } from 'node:path';
import type { GeneratorConfig } from '@prisma/generator-helper';
import { importPath } from './import-path.js';

/** The modules that the schema's other generators write, as the generated module would import them. */
export interface Neighbours {
  readonly pothos: string;
  /** Whether Pothos's module has `getDatamodel()` at run time, and not only its type. */
  readonly hasDatamodel: boolean;
  readonly client: string | undefined;
}

export function neighboursOf(generators: readonly GeneratorConfig[], folder: string): Neighbours {
  const find = (name: RegExp): GeneratorConfig | undefined =>
    generators.find(({ provider }) => name.test(provider.value ?? ''));
  const pothos = find(/prisma-pothos-types|plugin-prisma/);
  if (!pothos) throw new Error('The schema also needs the generator "prisma-pothos-types".');
  const output = customOutput(pothos);
  const { generateDatamodel } = pothos.config;
  const client = find(/^prisma-client$/) ?? find(/^prisma-client-js$/);
  return {
    pothos: output ? importPath(folder, output) : '@pothos/plugin-prisma/generated',
    hasDatamodel:
      output && !output.endsWith('.d.ts') ? generateDatamodel !== 'false' : generateDatamodel === 'true',
    client: client && clientImport(client, folder),
  };
}

function clientImport(client: GeneratorConfig, folder: string): string {
  const output = customOutput(client);
  if (!output) return '@prisma/client';
  const isJavaScript = client.provider.value === 'prisma-client-js';
  const file = isJavaScript ? 'index.js' : `client.${client.config.generatedFileExtension ?? 'ts'}`;
  return importPath(folder, join(output, file));
}

/** Undefined where the generator writes into its own package. */
function customOutput({ output, isCustomOutput }: GeneratorConfig): string | undefined {
  return (isCustomOutput && output?.value) || undefined;
}
