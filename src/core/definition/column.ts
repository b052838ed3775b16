import { after } from '../../support/maybe-promise.js';
import { quote, unknownName } from '../../support/names.js';
import { isList } from '../../support/records.js';
import { RefinerError } from '../../support/refiner-error.js';
import type { Hop } from '../check/visible-rows.js';
import { type Column, columnAt, columnOf, type ScalarName } from '../model/model.js';
import { Invalid, type Reader, type ValueType } from '../operand/operand.js';
import { text, untrimmedText } from '../operand/texts.js';
import { valueTypeOf } from '../operand/value-types.js';
import type { OrderTerm } from '../order/order-term.js';
import type { FilterShape, SortShape } from '../rules/rules.js';
import { type ColumnOptions, type Declared, refuseRevealingSort, type Setting } from './declared.js';
import { valueTypeFrom } from './operand-spec.js';
import { operatorSet } from './operator-set.js';
import { validate } from './validate.js';

const VALUE_OPTIONS = [
  'filter',
  'defaultOperator',
  'operators',
  'trim',
  'caseSensitive',
  'input',
  'map',
  'validate',
];
const JSON_TYPES: readonly ScalarName[] = ['String', 'Int', 'Float', 'Boolean'];

export function column(path: string, options: ColumnOptions = {}): Declared {
  return {
    options,
    takes: [...VALUE_OPTIONS, 'sort', 'unscopedSort', 'native'],
    resolve(setting) {
      const found = columnAt(setting.model, path);
      const many = found.relations.find((relation) => relation.many);
      if (many) throw new Error(`"${many.name}" is a list. Use r.relation() or r.hasAll() for it.`);
      const hops = found.relations.map((relation) => setting.hop(relation));
      const { native } = options;
      const target = native ? { ...found.column, native } : found.column;
      const type = valueTypeOf(target, setting.dialect);
      if (native) setting.declareNativeType(found.column, native);
      return {
        description: `The value of \`${setting.name}\`.`,
        filter: options.filter ? columnFilter(target, type, hops, options, setting) : undefined,
        sort: options.sort ? columnSort(target, hops, options, setting) : undefined,
      };
    },
  };
}

export function json(
  name: string,
  options: ColumnOptions & { path: readonly string[]; type: unknown },
): Declared {
  return {
    options,
    takes: [...VALUE_OPTIONS, 'path', 'type'],
    resolve(setting) {
      const { dialect } = setting;
      if (columnOf(setting.model, name).type !== 'Json') throw new Error(`"${name}" is not a Json column.`);
      const member = isList(options.type) ? options.type[0] : options.type;
      const type = JSON_TYPES.find((scalar) => scalar === member);
      if (!type) throw new Error(unknownName('Json type', String(member), JSON_TYPES));
      const target: Column = {
        name,
        type,
        nullable: true,
        isList: isList(options.type),
        jsonPath: options.path,
      };
      if (target.isList && !dialect.comparesJson)
        throw new Error(`Prisma cannot look into Json arrays on ${dialect.label}.`);
      if (target.jsonPath?.length === 0 && !target.isList) throw new Error('Its `path` is empty.');
      return {
        description: `The value of \`${setting.name}\`.`,
        filter: columnFilter(target, valueTypeOf(target, dialect), [], options, setting),
      };
    },
  };
}

function columnFilter(
  target: Column,
  own: ValueType,
  hops: readonly Hop[],
  options: ColumnOptions,
  setting: Setting,
): FilterShape {
  const { dialect } = setting;
  if (options.caseSensitive && !dialect.hasCaseMode)
    throw new Error(`Prisma cannot match text by case on ${dialect.label}.`);
  const type = refined(own === text && options.trim === false ? untrimmedText : own, options, setting);
  return operatorSet({ column: target, type, hops }, options, setting);
}

/** The type that the caller passes, with the definition's mapping and validation behind it. */
function refined(type: ValueType, options: ColumnOptions, setting: Setting): ValueType {
  const { input, map, validate: schema } = options;
  if (input && !map) throw new Error('`input` needs a `map` that gives the value for the column.');
  const check = (value: unknown): unknown => (schema ? validate(schema, value) : value);
  if (!map) return schema ? { ...type, refine: check } : type;

  const refine = (given: unknown, reader: Reader): unknown =>
    after(map(given, reader.context), (mapped) => {
      const value = type.parse(mapped, reader);
      if (value instanceof Invalid)
        throw new RefinerError(`${quote(given)} is not a value of "${setting.name}".`);
      return check(value);
    });
  return { ...(input ? valueTypeFrom(input, setting.typePrefix, options.trim ?? true) : type), refine };
}

function columnSort(
  target: Column,
  hops: readonly Hop[],
  options: ColumnOptions,
  setting: Setting,
): SortShape {
  if (target.isList || target.type === 'Bytes') throw new Error(`"${target.name}" has no order to sort by.`);
  setting.whenLinked(() => refuseRevealingSort(hops, options.unscopedSort));
  const relations = hops.map((hop) => hop.relation);
  const terms: OrderTerm[] = [{ relations, column: target, descending: false, nulls: undefined }];
  return { kind: 'terms', terms: () => terms };
}
