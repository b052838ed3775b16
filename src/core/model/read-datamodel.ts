import type { Column, Model, Relation, ScalarName } from './model.js';

interface DatamodelField {
  readonly name: string;
  readonly kind: string;
  readonly type: string;
  readonly isRequired: boolean;
  readonly isList: boolean;
  readonly isId: boolean;
  readonly isUnique: boolean;
  readonly relationName?: string | undefined;
  readonly relationFromFields?: readonly string[] | undefined;
}

interface DatamodelModel {
  readonly fields: readonly DatamodelField[];
  readonly primaryKey: { readonly fields: readonly string[] } | null;
  readonly uniqueIndexes: readonly { readonly fields: readonly string[] }[];
}

/** What `getDatamodel()` of Pothos's Prisma generator returns. */
export interface Datamodel {
  readonly datamodel: { readonly models: Readonly<Record<string, DatamodelModel>> };
}

export type Enums = Readonly<Record<string, Readonly<Record<string, string>>>>;

const SCALARS: readonly (ScalarName | 'Json')[] = [
  'String',
  'Int',
  'BigInt',
  'Float',
  'Decimal',
  'Boolean',
  'DateTime',
  'Bytes',
  'Json',
];

export function readDatamodel({ datamodel }: Datamodel, enums: Enums = {}): ReadonlyMap<string, Model> {
  const models = new Map(
    Object.entries(datamodel.models).map(([name, source]) => [name, readModel(name, source, enums)]),
  );
  for (const [name, model] of models) {
    for (const field of datamodel.models[name]?.fields ?? []) {
      const target = models.get(field.type);
      const inverse = datamodel.models[field.type]?.fields.find(
        (other) => other !== field && other.relationName === field.relationName,
      );
      if (field.kind !== 'object' || !target || !inverse) continue;
      model.relations.set(field.name, {
        name: field.name,
        target,
        many: field.isList,
        optional: !field.isRequired,
        foreignKey: field.relationFromFields ?? [],
        inverseName: inverse.name,
      });
    }
  }
  return models;
}

function readModel(
  name: string,
  source: DatamodelModel,
  enums: Enums,
): Model & { relations: Map<string, Relation> } {
  const { fields, primaryKey, uniqueIndexes } = source;
  const columns = new Map<string, Column>();
  for (const field of fields) {
    const column = readColumn(field, enums);
    if (column) columns.set(field.name, column);
  }
  const uniqueKeys = [
    ...(primaryKey ? [primaryKey.fields] : []),
    ...fields.filter((field) => field.isId).map((field) => [field.name]),
    ...fields.filter((field) => field.isUnique).map((field) => [field.name]),
    ...uniqueIndexes.map((index) => index.fields),
  ].map((names) => names.flatMap((column) => columns.get(column) ?? []));
  const key = uniqueKeys.find((candidate) => candidate.every((column) => !column.nullable)) ?? [];
  return { name, columns, relations: new Map(), key, uniqueKeys };
}

function readColumn(field: DatamodelField, enums: Enums): Column | undefined {
  // Prisma calls a scalar list required and reads NULL as [], but the column can hold NULL.
  const shape = { name: field.name, nullable: !field.isRequired || field.isList, isList: field.isList };
  if (field.kind === 'enum') {
    return {
      ...shape,
      type: 'Enum',
      enum: { name: field.type, values: Object.values(enums[field.type] ?? {}) },
    };
  }
  const type = SCALARS.find((scalar) => scalar === field.type);
  return type && { ...shape, type };
}
