import {
  type GraphQLOutputType,
  getNamedType,
  isEnumType,
  isListType,
  isNonNullType,
  isScalarType,
} from 'graphql';
import { isRecord, type UnknownRecord as Schema } from '../../support/records.js';
import { SUMMARY_KEYS } from '../../url/options.js';
import type { Resource, Row, Shape } from '../resources.js';
import { fieldsIn, OPTIONAL_PARTS, type SummaryField } from '../summaries.js';
import { type Components, objectSchema } from './filter-schemas.js';

const JSON_TYPES = new Map(
  Object.entries({ Int: 'integer', Float: 'number', Boolean: 'boolean', String: 'string', ID: 'string' }),
);

const text = { type: 'string' };
const optionalText = { type: ['string', 'null'] };
const integer = { type: 'integer' };

export const PROBLEM_SCHEMA: Schema = objectSchema(
  Object.entries({
    type: text,
    title: text,
    status: integer,
    detail: text,
    errors: {
      type: 'array',
      items: objectSchema(Object.entries({ code: text, parameter: optionalText, detail: text }), {
        required: ['code', 'parameter', 'detail'],
      }),
    },
  }),
  { required: ['type', 'title', 'status', 'detail', 'errors'] },
);

export function pageSchema(resource: Resource, components: Components): Schema {
  const summaries = SUMMARY_KEYS.flatMap((key): [string, Schema][] => {
    const fields = resource.summaries[key];
    return fields.length > 0 ? [[key, askedSchema(fields, components)]] : [];
  });
  const meta = objectSchema(
    [
      ...Object.entries({
        perPage: integer,
        total: integer,
        page: integer,
        lastPage: integer,
        ...truncatedIn(resource),
      }),
      ...summaries,
    ],
    { required: ['perPage'] },
  );
  const links = objectSchema(
    Object.entries({ self: text, first: text, prev: optionalText, next: optionalText, last: text }),
    {
      required: ['self', 'first', 'prev', 'next'],
    },
  );
  return objectSchema(Object.entries({ data: rowsSchema(resource), meta, links }), {
    required: ['data', 'meta', 'links'],
  });
}

export function rowBodySchema(row: Row): Schema {
  const meta = row.includes.size > 0 && { meta: objectSchema(Object.entries(truncatedIn(row))) };
  return objectSchema(Object.entries({ data: rowSchema(row), ...meta }), { required: ['data'] });
}

function truncatedIn({ includes }: Shape): Record<string, Schema> {
  const description = 'The included lists that have more rows than they show, as JSON Pointers.';
  return includes.size > 0 ? { truncated: { type: 'array', items: text, description } } : {};
}

function rowsSchema(shape: Shape): Schema {
  const row = rowSchema(shape);
  return shape.refined?.shape === 'connection'
    ? { type: 'array', items: row }
    : schemaOf(shape.field.type, () => row);
}

function rowSchema({ defaultFields, fields, includes }: Shape): Schema {
  return objectSchema(
    [
      ...Array.from(fields.values(), (scalar): [string, Schema] => [
        scalar.name,
        described(scalar, schemaOf(scalar.type, leafSchema)),
      ]),
      ...Array.from(includes.values(), (shape): [string, Schema] => [
        shape.field.name,
        described(shape.field, rowsSchema(shape)),
      ]),
    ],
    { required: defaultFields.map(({ name }) => name) },
  );
}

/** Facets or totals, each of which is there only if it was asked for. */
function askedSchema(fields: readonly SummaryField[], components: Components, isInner = false): Schema {
  return objectSchema(
    fields.map((field) => [field.name, described(field, wholeSchema(field.type, components, isInner))]),
  );
}

/**
 * In GraphQL, facets and buckets lead to each other without end. An answer has two levels, and Swagger's tools take
 * seconds to unfold such a cycle, so the inner level is described on its own.
 */
function wholeSchema(type: GraphQLOutputType, components: Components, isInner: boolean): Schema {
  function property({ name, type }: SummaryField): Schema {
    if (name === 'totals') return askedSchema(fieldsIn(type), components);
    if (name !== 'facets') return wholeSchema(type, components, isInner);
    return components.refer(`Inner${getNamedType(type)}`, () =>
      askedSchema(fieldsIn(type), components, true),
    );
  }
  return schemaOf(type, (named) => {
    const fields = fieldsIn(named).filter(({ name }) => !(isInner && name === 'facets'));
    if (fields.length === 0) return leafSchema(named);
    const build = (): Schema =>
      objectSchema(
        fields.map((field) => [field.name, described(field, property(field))]),
        { required: fields.map(({ name }) => name).filter((name) => !OPTIONAL_PARTS.includes(name)) },
      );
    return isInner ? build() : components.refer(String(named), build);
  });
}

function described({ description, deprecationReason }: SummaryField, schema: Schema): Schema {
  return { ...schema, ...(description && { description }), ...(deprecationReason && { deprecated: true }) };
}

function schemaOf(type: GraphQLOutputType, named: (type: GraphQLOutputType) => Schema): Schema {
  const inner = isNonNullType(type) ? type.ofType : type;
  const schema = isListType(inner) ? { type: 'array', items: schemaOf(inner.ofType, named) } : named(inner);
  return isNonNullType(type) ? schema : { anyOf: [schema, { type: 'null' }] };
}

function leafSchema(type: GraphQLOutputType): Schema {
  if (isEnumType(type)) return { type: 'string', enum: type.getValues().map(({ name }) => name) };
  const jsonType = JSON_TYPES.get(String(type));
  if (jsonType) return { type: jsonType };
  // Where graphql-scalars describes its scalars.
  const declared = isScalarType(type) && type.extensions.jsonSchema;
  return { title: String(type), ...(isRecord(declared) && declared) };
}
