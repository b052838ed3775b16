import type { UnknownRecord as Schema } from '../../support/records.js';

/**
 * A list keeps OpenAPI's default style, a repeated key. For any other, hey-api writes a serializer into the operation,
 * which then ignores the one that its client has for filters.
 */
export function parameter(name: string, description: string, schema: Schema): Schema {
  return { name, in: 'query', description, schema };
}

export function namesParameter(name: string, description: string, names: readonly string[]): Schema[] {
  const schema = { type: 'array', items: { type: 'string', enum: names } };
  return names.length > 0 ? [parameter(name, description, schema)] : [];
}
