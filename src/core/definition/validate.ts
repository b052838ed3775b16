import type { StandardSchemaV1 } from '@standard-schema/spec';
import { after, type MaybePromise } from '../../support/maybe-promise.js';
import { RefinerError, type RefinerIssue } from '../../support/refiner-error.js';

/** The schema's output, or a refusal in the schema's own words. */
export function validate(schema: StandardSchemaV1, value: unknown): MaybePromise<unknown> {
  return after(schema['~standard'].validate(value), (result) => {
    if (result.issues)
      throw new RefinerError(
        result.issues.length > 0 ? result.issues.map(toIssue) : 'This value is not allowed.',
      );
    // Further on, undefined means that a problem has been reported.
    if (result.value === undefined) throw new Error('A `validate` schema turned a value into undefined.');
    return result.value;
  });
}

function toIssue({ message, path = [] }: StandardSchemaV1.Issue): RefinerIssue {
  const keys = path.map((segment) => (typeof segment === 'object' ? segment.key : segment));
  return {
    code: 'INVALID_VALUE',
    message,
    path: keys.map((key) => (typeof key === 'symbol' ? String(key) : key)),
  };
}
