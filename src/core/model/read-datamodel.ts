import { quote } from '../../support/names.js';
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

export function readDatamodel(given: Datamodel, enums: Enums = {}): ReadonlyMap<string, Model> {
  const sources = given?.datamodel?.models;
  if (!sources) {
    const mistake = typeof given === 'function' ? 'the function itself' : quote(given);
    throw new Error(`\`datamodel\` must be what getDatamodel() returns, not ${mistake}.`);
  }
  const models = new Map(
    Object.entries(sources).map(([name, source]) => [name, readModel(name, source, enums)]),
  );
  for (const [name, model] of models) {
    for (const field of sources[name]?.fields ?? []) {
      const target = models.get(field.type);
      const inverse = sources[field.type]?.fields.find(
        (other) => other !== field && other.relationName === field.relationName,
      );
      if (field.kind !== 'object' || !target || !inverse) continue;
      const [outward, inward] = [referenceOf(field, model, target), referenceOf(inverse, target, model)];
      model.relations.set(field.name, {
        name: field.name,
        target,
        many: field.isList,
        optional: !field.isRequired,
        foreignKey: field.relationFromFields ?? [],
        inverseName: inverse.name,
        columns: outward ?? (inward && { own: inward.target, target: inward.own }),
      });
    }
  }
  return models;
}

/** Pothos's datamodel does not say what a foreign key references. Where only one key fits, it must be that. */
function referenceOf(field: DatamodelField, owner: Model, target: Model): Relation['columns'] {
  const own = columnsNamed(field.relationFromFields ?? [], owner.columns);
  if (own?.length !== 1) return undefined;
  const [key, other] = target.uniqueKeys.filter((key) => key.length === 1 && key[0]?.type === own[0]?.type);
  return key && !other ? { own, target: key } : undefined;
}

/** Undefined if Prisma cannot read one of them. What is left of a key would not be unique. */
function columnsNamed(names: readonly string[], columns: Model['columns']): Column[] | undefined {
  const found = names.flatMap((name) => columns.get(name) ?? []);
  return found.length === names.length ? found : undefined;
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
  ]
    .map((names) => columnsNamed(names, columns))
    .filter((key) => key !== undefined);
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
