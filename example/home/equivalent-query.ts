import { astFromValue, print } from 'graphql';
import type { RefinerInput } from 'pothos-plugin-refiner';
import type { postRefiner } from '../refiners.js';
import { schema } from '../schema.js';

/** The GraphQL operation that asks for the same posts. */
export function equivalentQuery(input: RefinerInput<typeof postRefiner>): string {
  const values = new Map(Object.entries(input));
  const declared = schema.getQueryType()?.getFields().posts.args ?? [];
  const args = ['filter', 'sort', 'limit', 'offset'].flatMap((name) => {
    const type = declared.find((arg) => arg.name === name)?.type;
    const literal = type && values.get(name) ? astFromValue(values.get(name), type) : undefined;
    return literal ? [`    ${name}: ${print(literal)}\n`] : [];
  });
  return `{\n  posts${args.length > 0 ? `(\n${args.join('')}  )` : ''} { title views rating author { name } }\n}`;
}
