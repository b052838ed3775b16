import type { FilterEntry, ValueParameter } from '../core/rules/rules.js';

// The words that the GraphQL schema and the OpenAPI document share.

export const LOGIC_DESCRIPTIONS = {
  and: 'Every one of these filters holds. An empty list matches every row.',
  or: 'At least one of these filters holds. An empty list matches no row.',
  not: 'Exactly the rows that this filter does not match.',
};

export const QUANTIFIER_DESCRIPTIONS = {
  some: 'At least one related row matches.',
  every: 'No related row fails to match. This holds where there are none.',
  none: 'No related row matches.',
};

export function describeEntry({ description, required, defaultInput }: FilterEntry): string {
  if (required) return `${description} Required at the top of a list's filter.`;
  return defaultInput ? `${description} A default applies if this is left out.` : description;
}

export function describeArgument(name: string, parameter: ValueParameter): string {
  if (parameter.kind === 'filter')
    return `Which of \`${parameter.relations.map((relation) => relation.name).join('.')}\` count for \`${name}\`.`;
  return `The argument of \`${name}\`.${parameter.required ? ' Required wherever that is used.' : ''}`;
}
