import { quote } from '../../support/names.js';
import type { Provider } from './dialects.js';
import type { Column, Junction, Model, Relation, ScalarName } from './model.js';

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

/** What this package's generator adds to a field. */
export interface GeneratedField
  extends DatamodelField,
    Pick<Column, 'native' | 'storedName' | 'quirk' | 'paddedTo' | 'roundsTo'> {
  readonly relationToFields?: readonly string[] | undefined;
  readonly mayDangle?: true | undefined;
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

export interface GeneratedModel extends DatamodelModel {
  readonly fields: readonly GeneratedField[];
  readonly storedName?: string | undefined;
  readonly schema?: string | undefined;
  /** By field, the database's name. */
  readonly otherColumns?: Readonly<Record<string, string>> | undefined;
  readonly indexes?: readonly (readonly string[])[];
}

/** What this package's generator writes. Apps may commit it, so it only ever gains optional members. */
export interface GeneratedSchema {
  readonly provider: Provider;
  readonly models: Readonly<Record<string, GeneratedModel>>;
  /** By enum, each value's name and then its spelling in the database. */
  readonly enums: Enums;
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

export function readDatamodel(given: Datamodel | undefined, enums: Enums = {}): ReadonlyMap<string, Model> {
  const sources = given?.datamodel?.models;
  if (!sources) {
    const mistake = typeof given === 'function' ? 'the function itself' : quote(given);
    throw new Error(`\`datamodel\` must be what getDatamodel() returns, not ${mistake}.`);
  }
  return readModels(sources, (name) => ({ name, values: Object.values(enums[name] ?? {}) }));
}

export function readGeneratedSchema({ models, enums }: GeneratedSchema): ReadonlyMap<string, Model> {
  return readModels(models, (name) => ({
    name,
    values: Object.keys(enums[name] ?? {}),
    stored: Object.values(enums[name] ?? {}),
  }));
}

type EnumNamed = (name: string) => Column['enum'];

function readModels(sources: GeneratedSchema['models'], enumNamed: EnumNamed): ReadonlyMap<string, Model> {
  const models = new Map(
    Object.entries(sources).map(([name, source]) => [name, readModel(name, source, enumNamed)]),
  );
  for (const [name, model] of models) {
    for (const field of sources[name]?.fields ?? []) {
      const target = models.get(field.type);
      const inverse = sources[field.type]?.fields.find(
        (other) => other !== field && other.type === name && other.relationName === field.relationName,
      );
      if (field.kind !== 'object' || !target || !inverse) continue;
      const [outward, inward] = [referenceOf(field, model, target), referenceOf(inverse, target, model)];
      model.relations.set(field.name, {
        name: field.name,
        target,
        many: field.isList,
        optional: !field.isRequired,
        mayDangle: field.mayDangle === true,
        foreignKey: field.relationFromFields ?? [],
        inverseName: inverse.name,
        columns: outward ?? (inward && { own: inward.target, target: inward.own }),
        junction: field.isList && inverse.isList ? junctionOf(field, inverse, model, target) : undefined,
      });
    }
  }
  return models;
}

/** Pothos's datamodel does not say what a foreign key references. Where only one key fits, it must be that. */
function referenceOf(field: GeneratedField, owner: Model, target: Model): Relation['columns'] {
  const own = columnsNamed(field.relationFromFields ?? [], owner.columns);
  const referenced = columnsNamed(field.relationToFields ?? [], target.columns);
  if (own && referenced?.length) return { own, target: referenced };
  if (own?.length !== 1) return undefined;
  const [key, other] = target.uniqueKeys.filter((key) => key.length === 1 && key[0]?.type === own[0]?.type);
  return key && !other ? { own, target: key } : undefined;
}

/** Prisma's rule: `A` is for the model whose name comes first, or in a self-relation for the field's. */
function junctionOf(field: DatamodelField, inverse: DatamodelField, owner: Model, target: Model): Junction {
  const isFirst = owner === target ? field.name < inverse.name : owner.name < target.name;
  const table = { name: `_${field.relationName}`, schema: (isFirst ? owner : target).table.schema };
  return isFirst ? { table, own: 'A', target: 'B' } : { table, own: 'B', target: 'A' };
}

/** Undefined if Prisma cannot read one of them. What is left of a key would not be unique. */
function columnsNamed(names: readonly string[], columns: Model['columns']): Column[] | undefined {
  const found = names.flatMap((name) => columns.get(name) ?? []);
  return found.length === names.length ? found : undefined;
}

function readModel(
  name: string,
  source: GeneratedModel,
  enumNamed: EnumNamed,
): Model & { relations: Map<string, Relation> } {
  const { fields, primaryKey, uniqueIndexes } = source;
  const columns = new Map<string, Column>();
  for (const field of fields) {
    const column = readColumn(field, enumNamed);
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
  const indexes = [
    ...uniqueKeys,
    ...(source.indexes ?? []).map((names) => columnsNamed(names, columns) ?? []),
  ];
  const table = { name: source.storedName ?? name, schema: source.schema };
  return {
    name,
    columns,
    otherColumns: new Map(Object.entries(source.otherColumns ?? {})),
    relations: new Map(),
    key,
    uniqueKeys,
    table,
    indexes,
  };
}

function readColumn(field: GeneratedField, enumNamed: EnumNamed): Column | undefined {
  const { name, isList, native, storedName, quirk, roundsTo, paddedTo } = field;
  // Prisma calls a scalar list required and reads NULL as [], but the column can hold NULL.
  const shape = {
    name,
    nullable: !field.isRequired || isList,
    isList,
    native,
    storedName,
    quirk,
    roundsTo,
    paddedTo,
  };
  if (field.kind === 'enum') return { ...shape, type: 'Enum', enum: enumNamed(field.type) };
  const type = SCALARS.find((scalar) => scalar === field.type);
  return type && { ...shape, type };
}
