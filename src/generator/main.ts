#!/usr/bin/env node
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import helper, { type GeneratorOptions } from '@prisma/generator-helper';
import { providerNamed } from '../core/model/dialects.js';
import { describeSchema } from './describe-schema.js';
import { writeModule } from './write-module.js';

helper.generatorHandler({
  onManifest: () => ({ prettyName: 'Refiner schema', defaultOutput: './generated/refiner.ts' }),
  async onGenerate(options) {
    const output = options.generator.output?.value ?? '';
    const file = output.endsWith('.ts') ? output : join(output, 'refiner.ts');
    const schema = describeSchema(
      options.dmmf.datamodel,
      providerNamed(options.datasources[0]?.activeProvider ?? ''),
    );
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, writeModule(schema, pothosImport(options, file)));
  },
});

function pothosImport({ otherGenerators }: GeneratorOptions, from: string): string {
  const pothos = otherGenerators.find(({ provider }) =>
    /prisma-pothos-types|plugin-prisma/.test(provider.value ?? ''),
  );
  if (!pothos) throw new Error('The schema also needs the generator "prisma-pothos-types".');
  const output = pothos.output?.value;
  if (!output || output.split(sep).includes('node_modules')) return '@pothos/plugin-prisma/generated';
  const path = relative(dirname(from), output)
    .split(sep)
    .join('/')
    .replace(/(\.d)?\.ts$/, '.js');
  return path.startsWith('../') ? path : `./${path}`;
}
