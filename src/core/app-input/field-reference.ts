import { isObject, isRecord, type UnknownRecord } from '../../support/records.js';
import { type Column, columnOf, type Model } from '../model/model.js';

/** The column behind a field reference such as `prisma.post.fields.views`. */
export function referencedColumn(value: unknown, model: Model): Column | undefined {
  const { modelName, name }: UnknownRecord = isObject(value) ? value : {};
  if (typeof modelName !== 'string' || typeof name !== 'string' || isRecord(value)) return undefined;
  if (modelName === model.name) return columnOf(model, name);
  throw new Error(`Expected a field of ${model.name}, but got ${modelName}.${name}.`);
}

/** The same, where only a column of one type will do. */
export function referenceTo(
  wanted: Pick<Column, 'type' | 'enum' | 'isList'>,
  value: unknown,
  model: Model,
): Column | undefined {
  const other = referencedColumn(value, model);
  if (!other || typeName(other) === typeName(wanted)) return other;
  throw new Error(`Expected a field of type ${typeName(wanted)}, but "${other.name}" is ${typeName(other)}.`);
}

function typeName(column: Pick<Column, 'type' | 'enum' | 'isList'>): string {
  return `${column.enum?.name ?? column.type}${column.isList ? '[]' : ''}`;
}
