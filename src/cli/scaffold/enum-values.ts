import { isEnumValueName } from '../../support/names.js';
import { wordsOf } from './names.js';

/** Prisma's values of an enum, by their names in GraphQL. One that GraphQL can hold is its own name. */
export function nameEnumValues(values: readonly string[]): Map<string, string> {
  const named = new Map<string, string>();
  for (const value of values) {
    if (isEnumValueName(value)) named.set(value, value);
    else {
      let name = wordsOf(value)
        .join('_')
        .toUpperCase()
        .replace(/^(?![A-Z])/, 'VALUE_');
      while (named.has(name) || values.includes(name)) name += '_';
      named.set(name, value);
    }
  }
  return named;
}
