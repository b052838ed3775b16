import type { DMMF } from '@prisma/generator-helper';
import type { Provider } from '../core/model/dialects.js';
import type { GeneratedField, GeneratedModel, GeneratedSchema } from '../core/model/read-datamodel.js';
import { traitsOf } from './native-types.js';
import { otherColumnsIn } from './other-columns.js';

/** The part of Prisma's description of a schema that the library reads. */
export function describeSchema(datamodel: DMMF.Datamodel, provider: Provider, source = ''): GeneratedSchema {
  const others = otherColumnsIn(source);
  // Only the schema's text says so.
  const lacksForeignKeys = /^\s*relationMode\s*=\s*"prisma"/m.test(source);
  const enums = datamodel.enums.map(({ name, values }) => [
    name,
    Object.fromEntries(values.map((value) => [value.name, value.dbName ?? value.name])),
  ]);
  const models = datamodel.models.map((model) => [
    model.name,
    {
      ...describeModel(model, datamodel.indexes, provider, lacksForeignKeys),
      otherColumns: others.get(model.name),
    },
  ]);
  return { provider, models: Object.fromEntries(models), enums: Object.fromEntries(enums) };
}

function describeModel(
  model: DMMF.Model,
  indexes: readonly DMMF.Index[],
  provider: Provider,
  lacksForeignKeys: boolean,
): GeneratedModel {
  const ordinary = indexes.filter(
    (index) =>
      index.model === model.name && index.type === 'normal' && (index.algorithm ?? 'BTree') === 'BTree',
  );
  // InnoDB indexes every foreign key, whether or not the schema says so.
  const foreignKeys =
    provider === 'mysql' && !lacksForeignKeys
      ? model.fields.map((field) => field.relationFromFields ?? [])
      : [];
  return {
    storedName: model.dbName ?? undefined,
    schema: model.schema ?? undefined,
    fields: model.fields.map((field) => ({
      ...describeField(field, provider),
      ...(lacksForeignKeys && field.relationFromFields?.length ? { mayDangle: true } : {}),
    })),
    primaryKey: model.primaryKey && { fields: model.primaryKey.fields },
    uniqueIndexes: model.uniqueIndexes.map(({ fields }) => ({ fields })),
    indexes: [
      ...ordinary.map(({ fields }) => fields.map(({ name }) => name)),
      ...foreignKeys.filter((key) => key.length > 0),
    ],
  };
}

function describeField(field: DMMF.Field, provider: Provider): GeneratedField {
  const {
    name,
    kind,
    type,
    isRequired,
    isList,
    isId,
    isUnique,
    relationName,
    relationFromFields,
    relationToFields,
  } = field;
  return {
    name,
    kind,
    type,
    isRequired,
    isList,
    isId,
    isUnique,
    relationName,
    relationFromFields,
    relationToFields,
    storedName: field.dbName ?? undefined,
    ...traitsOf(field, provider),
  };
}
