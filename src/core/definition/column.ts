import { unknownName } from '../../support/names.js';
import { isList } from '../../support/records.js';
import { type Column, columnAt, columnOf, declaredAs, type ScalarName } from '../model/model.js';
import type { ColumnOptions, Declared } from './declared.js';
import { FILTER_OPTIONS, VALUE_OPTIONS, valueDefinition } from './value-definition.js';

const JSON_TYPES: readonly ScalarName[] = ['String', 'Int', 'Float', 'Boolean'];

export function column(path: string, options: ColumnOptions = {}): Declared {
  return {
    options,
    takes: [...VALUE_OPTIONS, 'unscopedSort', 'native'],
    resolve(setting) {
      const found = columnAt(setting.model, path);
      const many = found.relations.find((relation) => relation.many);
      if (many)
        throw new Error(`"${many.name}" is a list. Use r.relation(), r.hasAll() or an aggregate for it.`);
      const hops = found.relations.map((relation) => setting.hop(relation));
      const { native } = options;
      const target = native ? declaredAs(found.column, native) : found.column;
      const resolved = valueDefinition(
        { hops, column: target },
        `The value of \`${setting.name}\`.`,
        options,
        setting,
      );
      if (native) setting.declareNativeType(found.column, native);
      return resolved;
    },
  };
}

export function json(
  name: string,
  options: ColumnOptions & { path: readonly string[]; type: unknown },
): Declared {
  return {
    options,
    takes: [...FILTER_OPTIONS, 'path', 'type'],
    resolve(setting) {
      const { dialect } = setting;
      const { type: columnType, storedName } = columnOf(setting.model, name);
      if (columnType !== 'Json') throw new Error(`"${name}" is not a Json column.`);
      const member = isList(options.type) ? options.type[0] : options.type;
      const type = JSON_TYPES.find((scalar) => scalar === member);
      if (!type) throw new Error(unknownName('Json type', String(member), JSON_TYPES));
      const tellsIndexes = typeof dialect.jsonPath([]) === 'string';
      const target: Column = {
        name,
        storedName,
        type,
        nullable: true,
        isList: isList(options.type),
        jsonPath: options.path.map((key) =>
          tellsIndexes && /^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key,
        ),
      };
      if (target.isList && !dialect.comparesJson)
        throw new Error(`Prisma cannot look into Json arrays on ${dialect.label}.`);
      if (target.jsonPath?.length === 0 && !target.isList) throw new Error('Its `path` is empty.');
      const filtered = { ...options, filter: options.filter || true };
      return valueDefinition(
        { hops: [], column: target },
        `The value of \`${setting.name}\`.`,
        filtered,
        setting,
      );
    },
  };
}
