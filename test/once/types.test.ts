import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrors } from '../support/typecheck.js';

test('wrong definitions and inputs are type errors, and right ones are not', () => {
  expect(typeErrors('test/types/definitions.ts', 'test/types/fields.ts')).toBe('');
});

test('an app that emits declarations can export its refiners', () => {
  const flags = [
    '--declaration',
    '--emitDeclarationOnly',
    '--rootDir',
    '.',
    '--outDir',
    '.cache/declarations',
  ];
  expect(typeErrors(...flags, 'test/types/definitions.ts')).toBe('');
  // Outside this repository, a path into dist/ could not be named.
  expect(
    readFileSync('.cache/declarations/test/types/definitions.d.ts', 'utf8').match(/dist\/.*/g),
  ).toBeNull();
});

test('the example type-checks', () => {
  expect(typeErrors('-p', 'example')).toBe('');
});
