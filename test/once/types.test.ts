import { expect, test } from 'vitest';
import { typeErrors } from '../support/typecheck.js';

test('wrong definitions and inputs are type errors, and right ones are not', () => {
  expect(typeErrors('test/types/definitions.ts', 'test/types/fields.ts')).toBe('');
});

test('the example type-checks', () => {
  expect(typeErrors('-p', 'example')).toBe('');
});
