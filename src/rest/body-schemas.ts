import { type GraphQLOutputType, isEnumType, isListType, isNonNullType, isScalarType } from 'graphql';
import { isRecord, type UnknownRecord as Schema } from '../support/records.js';
import { objectSchema } from './filter-schemas.js';
import type { Field, Shape } from './resources.js';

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

export function pageSchema(shape: Shape): Schema {
  const meta = objectSchema(
    Object.entries({ perPage: integer, total: integer, page: integer, lastPage: integer }),
    { required: ['perPage'] },
  );
  const links = objectSchema(
    Object.entries({ self: text, first: text, prev: optionalText, next: optionalText, last: text }),
    {
      required: ['self', 'first', 'prev', 'next'],
    },
  );
  return objectSchema(Object.entries({ data: rowsSchema(shape), meta, links }), {
    required: ['data', 'meta', 'links'],
  });
}

function rowsSchema({ field, refined, defaultFields, fields, includes }: Shape): Schema {
  const row = objectSchema(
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
  return refined?.shape === 'connection' ? { type: 'array', items: row } : schemaOf(field.type, () => row);
}

function described({ description, deprecationReason }: Field, schema: Schema): Schema {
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
