import {
  type GraphQLField,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import type { Rules } from '../core/rules/rules.js';
import { blame } from '../support/blame.js';
import { looseName, refuseBadNames, unknownName } from '../support/names.js';
import { type RefinedMark, refinedMarkOf } from '../transport/field-mark.js';
import type { EnumNames } from './enum-names.js';
import type { RestResource, RestShape } from './options.js';
import { type ResultUnion, throwErrorsOf, withoutUnions } from './result-unions.js';

/** A field of the schema. Its `type` is that of its result, inside any `unions`. */
export interface Field extends GraphQLField<unknown, unknown> {
  readonly unions: readonly ResultUnion[];
}

/** A field of the schema that gives rows, and what the endpoint may read of them. */
export interface Shape {
  readonly field: Field;
  /** Set for a refined list or connection. */
  readonly refined: RefinedMark | undefined;
  readonly defaultFields: readonly Field[];
  /** Both by loose name. */
  readonly fields: ReadonlyMap<string, Field>;
  readonly includes: ReadonlyMap<string, Shape>;
}

export interface Resource extends Shape {
  readonly name: string;
  readonly rules: Rules;
}

/** Checks the resources against the schema, so that no request can produce an invalid operation. */
export function resolveResources(
  schema: GraphQLSchema,
  declared: Readonly<Record<string, RestResource>>,
  enums: EnumNames,
): Map<string, Resource> {
  const resolve = (name: string, resource: RestResource): Resource => {
    if (!/^[\w-]+$/.test(name)) throw new Error('Its name must be letters, digits, _ and -.');
    const shape = resolveShape(fieldOf(schema.getQueryType(), resource.connection), resource, enums);
    if (shape.refined?.shape !== 'connection')
      throw new Error(`"${resource.connection}" was not made with t.refinedConnection().`);
    fieldOf(getNamedType(shape.field.type), 'totalCount');
    return { ...shape, name, rules: shape.refined.rules };
  };
  return new Map(
    Object.entries(declared).map(([name, resource]) => [
      name,
      blame(`Resource "${name}"`, () => resolve(name, resource)),
    ]),
  );
}

function resolveShape(
  field: Field,
  { fields, optionalFields = [], include = {} }: RestShape,
  enums: EnumNames,
): Shape {
  const refined = refinedMarkOf(field.extensions);
  if (refined) enums.learn(refined.rules, field.args.find(({ name }) => name === 'filter')?.type);
  const type = getNamedType(field.type);
  const rowType = refined?.shape === 'connection' ? getNamedType(fieldOf(type, 'nodes').type) : type;
  if (fields.length === 0) throw new Error(`"${field.name}" lists no fields.`);
  refuseBadNames([...fields, ...optionalFields, ...Object.keys(include)]);

  const scalar = (name: string): Field => {
    const found = fieldOf(rowType, name);
    if (!isLeafType(getNamedType(found.type)))
      throw new Error(`"${name}" is an object. List it under \`include\`.`);
    return found;
  };
  const defaultFields = fields.map(scalar);
  return {
    field,
    refined,
    defaultFields,
    fields: new Map(
      [...defaultFields, ...optionalFields.map(scalar)].map((found) => [looseName(found.name), found]),
    ),
    includes: new Map(
      Object.entries(include).map(([name, shape]) => [
        looseName(name),
        resolveShape(fieldOf(rowType, name), shape, enums),
      ]),
    ),
  };
}

function fieldOf(type: unknown, name: string): Field {
  const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
  const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (!field) throw new Error(unknownName(`${String(type)} field`, name, Object.keys(fields)));
  const required = field.args.find(isRequiredArgument);
  if (required) throw new Error(`"${name}" needs the argument "${required.name}", which a URL cannot give.`);
  const { type: resultType, unions } = withoutUnions(field.type);
  unions.forEach(throwErrorsOf);
  return { ...field, type: resultType, unions };
}
