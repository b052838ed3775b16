import { unknownName } from '../../../support/names.js';
import { isList } from '../../../support/records.js';
import { type Column, columnAt, columnOf, declaredAs, type ScalarName } from '../../model/model.js';
import type { ValueSource } from '../../rules/rules.js';
import type { ColumnOptions, Declared } from '../declared.js';
import { requireSql } from '../declared.js';
import { FILTER_OPTIONS, VALUE_OPTIONS, valueDefinition } from '../value-definition.js';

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
    takes: [...FILTER_OPTIONS, 'path', 'type', 'sort', 'facet', 'totals'],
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
      const description = `The value of \`${setting.name}\`.`;
      const { sort, facet, totals } = options;
      const plain = { ...filtered, sort: false, facet: undefined, totals: false };
      const asFilter = valueDefinition({ hops: [], column: target }, description, plain, setting);
      if (sort || facet || totals) requireSql(setting, 'A sort, a facet or totals of a Json value');
      if (target.isList && (sort || facet || totals))
        throw new Error('A Json array has no sort, facet or totals.');
      if (target.isList || !setting.usesSql) return asFilter;

      // Prisma can filter by it. All else takes SQL, in which it is a value that is worked out.
      const source: ValueSource = {
        hops: [],
        column: { name: `${setting.name}()`, type, nullable: true, isList: false, isUnbounded: true },
        derive: () => ({ kind: 'json', of: target }),
      };
      return {
        ...valueDefinition(source, description, { ...options, filter: false }, setting),
        filter: asFilter.filter,
      };
    },
  };
}
