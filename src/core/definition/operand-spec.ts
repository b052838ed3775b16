import { capitalize, refuseBadNames, unknownName } from '../../support/names.js';
import { isList, isRecord, type UnknownRecord } from '../../support/records.js';
import { enumType } from '../operand/choices.js';
import {
  type ListOperand,
  listOf,
  type ObjectField,
  type Operand,
  type ValueType,
} from '../operand/operand.js';
import { untrimmedText } from '../operand/texts.js';
import { scalarType } from '../operand/value-types.js';
import type { OperandOptions } from './declared.js';
import { validate } from './validate.js';

/** Reads the operand that a custom filter or operator declares. */
export function operandFrom(options: OperandOptions, typePrefix: string): Operand {
  const { operand: spec, trim = true, validate: schema } = options;
  const operand =
    isRecord(spec) && isRecord(spec.fields)
      ? objectFrom(spec, spec.fields, typePrefix, trim)
      : flatFrom(spec, typePrefix, trim);
  return schema ? { ...operand, refine: (value) => validate(schema, value) } : operand;
}

export function valueTypeFrom(spec: unknown, typePrefix: string, trim: boolean): ValueType {
  if (typeof spec === 'string') return spec === 'String' && !trim ? untrimmedText : scalarType(spec);
  const values = isRecord(spec) && isList(spec.enum) ? spec.enum.map(String) : [];
  if (values.length === 0)
    throw new Error("An operand is a type's name, `[name]`, `{ enum: [...] }` or `{ fields: {...} }`.");
  refuseBadNames(values);
  return enumType(`${typePrefix}Operand`, values);
}

function flatFrom(spec: unknown, typePrefix: string, trim: boolean): ValueType | ListOperand {
  return isList(spec)
    ? listOf(valueTypeFrom(spec[0], typePrefix, trim))
    : valueTypeFrom(spec, typePrefix, trim);
}

function objectFrom(spec: UnknownRecord, fields: UnknownRecord, typePrefix: string, trim: boolean): Operand {
  const names = Object.keys(fields);
  const optional = isList(spec.optional) ? spec.optional.map(String) : [];
  const stray = optional.find((name) => !names.includes(name));
  if (stray) throw new Error(unknownName('optional field', stray, names));
  refuseBadNames(names);

  const fieldOf = (name: string): [string, ObjectField] => {
    const operand = flatFrom(fields[name], typePrefix + capitalize(name), trim);
    const description =
      operand.kind === 'list'
        ? `A list, each member ${operand.of.expected}.`
        : `${capitalize(operand.expected)}.`;
    return [name, { operand, required: !optional.includes(name), description }];
  };
  return {
    kind: 'object',
    name: `${typePrefix}Operand`,
    description: `An operand made of ${names.map((name) => `\`${name}\``).join(', ')}.`,
    fields: new Map(names.map(fieldOf)),
  };
}
