import { unknownName } from '../../support/names.js';
import type { Dialect } from '../model/dialects.js';
import { type Column, enumValuesOf, type NativeType } from '../model/model.js';
import { boolean, enumType } from './choices.js';
import { dateOnly, dateTime, microsecondDateTime, time } from './dates.js';
import {
  bigInt,
  decimal,
  float,
  floatDecimal,
  int,
  smallInt,
  unsignedBigInt,
  unsignedInt,
  wideBigInt,
  year,
} from './numbers.js';
import type { ValueType } from './operand.js';
import { bytes, id, inet, text, uuid } from './texts.js';

const SCALAR_TYPES = new Map<string, ValueType>(
  [text, id, uuid, int, bigInt, float, decimal, boolean, dateTime, dateOnly, time, bytes].map((type) => [
    type.name,
    type,
  ]),
);

const NATIVE_TYPES: Readonly<Partial<Record<Column['type'], Partial<Record<NativeType, ValueType>>>>> = {
  String: { uuid, inet },
  Int: { smallint: smallInt, unsigned: unsignedInt },
  BigInt: { unsigned: unsignedBigInt },
  DateTime: { date: dateOnly, time, 'timestamp(6)': microsecondDateTime },
};

export function scalarType(name: string): ValueType {
  const type = SCALAR_TYPES.get(name);
  if (!type) throw new Error(unknownName('type', name, SCALAR_TYPES.keys()));
  return type;
}

/** The type of a column's values, or of its members if it is a list. */
export function valueTypeOf(column: Column, dialect: Dialect): ValueType {
  if (column.quirk === 'zoned')
    throw new Error(
      `Prisma drops the offsets of "${column.name}", which the database compares. If they are all UTC, declare it with r.column() and \`native: 'time'\`.`,
    );
  if (column.native) return nativeType(column, column.native);
  if (column.quirk === 'year') return year;
  if (column.type === 'BigInt' && column.isUnbounded) return wideBigInt;
  if (column.enum) return enumType(column.enum.name, enumValuesOf(column), column.enum.stored);
  if (column.quirk === 'opaque')
    throw new Error(`The database cannot compare the values of "${column.name}".`);
  if (column.type === 'Json')
    throw new Error(`"${column.name}" is a Json column. Declare its paths with r.json().`);
  return column.type === 'Decimal' && dialect.decimals === 'float' ? floatDecimal : scalarType(column.type);
}

function nativeType(column: Column, native: NativeType): ValueType {
  const fitting = NATIVE_TYPES[column.type] ?? {};
  const type = Object.hasOwn(fitting, native) && fitting[native];
  if (!type) throw new Error(unknownName(`native ${column.type} type`, native, Object.keys(fitting)));
  return type;
}
