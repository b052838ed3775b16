import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** A folder may import only from those before it. */
const LAYERS = [
  'support',
  'core/model',
  'core/condition',
  'core/operand',
  'core/order',
  'core/app-input',
  'core/rules',
  'core/check',
  'core/types',
  'core/definition',
  'backends',
  'read',
  'refiner',
  'transport',
  'url',
  'rest',
  'pothos',
  'generator',
  'cli',
];

const files = readdirSync('src', { recursive: true }).filter(
  (file) => file.endsWith('.ts') && dirname(file) !== '.',
);
const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`));

test('imports point one way', () => {
  const wrong = files.flatMap((file) => {
    const imported = [...readFileSync(join('src', file), 'utf8').matchAll(/from '(\.[^']+)'/g)].map(
      ([, path]) => relative('.', join(dirname(file), path)),
    );
    return imported
      .filter((other) => layerOf(other) < 0 || layerOf(other) > layerOf(file))
      .map((other) => `${file} -> ${other}`);
  });
  expect([files.length > 50, wrong]).toEqual([true, []]);
});

test.each([
  [
    'core.ts',
    ['@prisma/client-runtime-utils', '@prisma/client/runtime/index-browser', 'fastest-levenshtein'],
  ],
  ['url/index.ts', ['fastest-levenshtein']],
  ['rest/index.ts', ['fastest-levenshtein', 'graphql', 'lru-cache']],
])('%s loads only %j', async (entry, packages) => {
  const { metafile } = await build({
    entryPoints: [join('src', entry)],
    bundle: true,
    write: false,
    metafile: true,
    packages: 'external',
    platform: 'node',
  });
  const imports = Object.values(metafile.inputs).flatMap((input) =>
    input.imports.filter(({ external, path }) => external && !path.startsWith('.')),
  );
  expect([...new Set(imports.map(({ path }) => path))].sort()).toEqual(packages);
});
