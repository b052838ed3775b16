#!/usr/bin/env node
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import helper from '@prisma/generator-helper';
import { providerNamed } from '../core/model/dialects.js';
import { describeSchema } from './describe-schema.js';
import { writeModule } from './generated-module.js';
import { neighboursOf } from './neighbours.js';

// It would wait for Prisma's messages for ever.
if (!process.env.PRISMA_GENERATOR_INVOCATION) {
  console.error('Make this the `provider` of a generator in schema.prisma, and run `prisma generate`.');
  process.exit(1);
}

helper.generatorHandler({
  onManifest: () => ({ prettyName: 'Refiner schema', defaultOutput: './generated/refiner.ts' }),
  async onGenerate(options) {
    const output = options.generator.output?.value ?? '';
    const file = output.endsWith('.ts') ? output : join(output, 'refiner.ts');
    const schema = describeSchema(
      options.dmmf.datamodel,
      providerNamed(options.datasources[0]?.activeProvider ?? ''),
      options.datamodel,
    );
    const neighbours = neighboursOf(options.otherGenerators, dirname(file));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, writeModule({ ...schema, neighbours }));
  },
});
