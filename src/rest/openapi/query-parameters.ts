import type { UnknownRecord as Schema } from '../../support/records.js';

/** As OpenAPI describes a list with commas. */
export const WITH_COMMAS: Schema = { style: 'form', explode: false };

export function parameter(name: string, description: string, schema: Schema, style?: Schema): Schema {
  return { name, in: 'query', description, schema, ...style };
}

export function namesParameter(name: string, description: string, names: readonly string[]): Schema[] {
  const schema = { type: 'array', items: { type: 'string', enum: names } };
  return names.length > 0 ? [parameter(name, description, schema, WITH_COMMAS)] : [];
}
