import {
  type GraphQLField,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import type { ValueType } from '../core/operand/operand.js';
import type { Rules } from '../core/rules/rules.js';
import { blame } from '../support/blame.js';
import { looseName, refuseBadNames, unknownName } from '../support/names.js';
import { type RefinedMark, refinedMarkOf } from '../transport/field-mark.js';
import { declaredKeysOf, refuseTakenKeys, type Spelling } from '../url/options.js';
import type { EnumNames } from './enum-names.js';
import type { RestOptions, RestResource, RestShape } from './options.js';
import { type ResultUnion, throwErrorsOf, withoutUnions } from './result-unions.js';
import { resolveSummaries, type Summaries } from './summaries.js';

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
  readonly summaries: Summaries;
  readonly row: Row | undefined;
  readonly csv: RestResource['csv'];
}

/** The field that gives one row of a resource. */
export interface Row extends Shape {
  /** The resource's. */
  readonly name: string;
  readonly rules: Rules;
  /** The columns of its key, in the order of their segments in the path. */
  readonly key: ReadonlyMap<string, ValueType>;
}

/** Checks the resources against the schema, so that no request can produce an invalid operation. */
export function resolveResources(
  { schema, resources }: RestOptions,
  spelling: Spelling,
  enums: EnumNames,
): Map<string, Resource> {
  const resolve = (name: string, resource: RestResource): Resource => {
    if (!/^[\w-]+$/.test(name)) throw new Error('Its name must be letters, digits, _ and -.');
    const shape = resolveShape(fieldOf(schema.getQueryType(), resource.connection), resource, enums);
    if (shape.refined?.shape !== 'connection')
      throw new Error(`"${resource.connection}" was not made with t.refinedConnection().`);
    const { rules } = shape.refined;
    fieldOf(getNamedType(shape.field.type), 'totalCount');
    refuseTakenKeys(declaredKeysOf(rules), spelling);
    const { csv } = resource;
    if (csv && !(Number.isSafeInteger(csv.maxRows) && csv.maxRows >= 1))
      throw new Error('`csv.maxRows` must be a whole number, 1 or more.');
    const summaries = resolveSummaries(shape.field.type, rules);
    const row = resource.row === undefined ? undefined : resolveRow(name, resource, resource.row);
    if (row && row.rules.model.name !== rules.model.name)
      throw new Error(
        `"${resource.row}" is of the model ${row.rules.model.name}, and not of ${rules.model.name}.`,
      );
    return { ...shape, name, rules, summaries, row, csv: csv || undefined };
  };

  const resolveRow = (name: string, resource: RestResource, fieldName: string): Row => {
    const field = anyFieldOf(schema.getQueryType(), fieldName);
    const mark = refinedMarkOf(field.extensions);
    if (!mark?.key) throw new Error(`"${fieldName}" was not made with t.refinedRow().`);
    const { key, rules } = mark;
    refuseRequiredArguments(field, [...key.keys()]);
    enums.learnKey(key, field.args);
    return { ...resolveShape(field, resource, enums), name, rules, key };
  };

  return new Map(
    Object.entries(resources).map(([name, resource]) => [
      name,
      blame(`Resource "${name}"`, () => resolve(name, resource)),
    ]),
  );
}

/** Whether it gives several rows. */
export function isListShape({ refined, field }: Shape): boolean {
  return refined?.shape === 'connection' || isListType(getNullableType(field.type));
}

function resolveShape(
  field: Field,
  { fields, optionalFields = [], include = {} }: RestShape,
  enums: EnumNames,
): Shape {
  const refined = refinedMarkOf(field.extensions);
  if (refined) enums.learnList(refined.rules, field.args);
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
  const field = anyFieldOf(type, name);
  refuseRequiredArguments(field, []);
  return field;
}

function anyFieldOf(type: unknown, name: string): Field {
  const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
  const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (!field) throw new Error(unknownName(`${String(type)} field`, name, Object.keys(fields)));
  const { type: resultType, unions } = withoutUnions(field.type);
  unions.forEach(throwErrorsOf);
  return { ...field, type: resultType, unions };
}

function refuseRequiredArguments({ name, args }: Field, given: readonly string[]): void {
  const required = args.find((arg) => isRequiredArgument(arg) && !given.includes(arg.name));
  if (required) throw new Error(`"${name}" needs the argument "${required.name}", which a URL cannot give.`);
}
