import { once } from '../../support/lists.js';
import { after } from '../../support/maybe-promise.js';
import { quote } from '../../support/names.js';
import { RefinerError } from '../../support/refiner-error.js';
import { bindValue } from '../check/bind.js';
import type { Reader, ValueType } from '../operand/operand.js';
import { Invalid } from '../operand/operand.js';
import { OPERATORS } from '../operand/operators.js';
import { text, untrimmedText } from '../operand/texts.js';
import { valueTypeOf } from '../operand/value-types.js';
import type { DeclaredTerm, FilterShape, SortShape, ValueSource } from '../rules/rules.js';
import type { ColumnOptions, Resolved, Setting } from './declared.js';
import { requireSql, sortHops } from './declared.js';
import { checkTotals, valueFacet } from './facet.js';
import { byGlobalId } from './global-id.js';
import { valueTypeFrom } from './operand-spec.js';
import { type OperatorSubject, operatorSet } from './operator-set.js';
import { validate } from './validate.js';

/** The options of every definition that filters a value. */
export const FILTER_OPTIONS = [
  'filter',
  'defaultOperator',
  'operators',
  'trim',
  'caseSensitive',
  'ignoreCase',
  'ignoreAccents',
  'split',
  'input',
  'map',
  'validate',
];

/** And of those that can sort, group and total it too. */
export const VALUE_OPTIONS = [...FILTER_OPTIONS, 'sort', 'facet', 'totals', 'globalId'];

/** A column, an aggregate and a computed expression are all offered in this one way. */
export function valueDefinition(
  source: ValueSource,
  description: string,
  options: ColumnOptions,
  setting: Setting,
): Resolved {
  const own = valueTypeOf(source.column, setting.dialect);
  const { ignoreCase, ignoreAccents, caseSensitive } = options;
  if ((ignoreCase || ignoreAccents) && (own !== text || source.column.isList))
    throw new Error('Only a text can ignore case or accents.');
  if (ignoreCase && caseSensitive) throw new Error('It cannot have both `ignoreCase` and `caseSensitive`.');
  if (options.facet && ignoreAccents)
    throw new Error('A facet cannot group values that differ in accents, so it cannot have `ignoreAccents`.');
  if (ignoreCase) requireSql(setting, '`ignoreCase`');

  const compared = ignoreCase ? lowercaseOf(source) : source;
  const keyed = options.globalId === undefined ? undefined : byGlobalId(source, own, options);
  const plain = own === text && options.trim === false ? untrimmedText : own;
  const type = refined(keyed?.type ?? plain, options, setting);
  return {
    description,
    source,
    filter: options.filter
      ? filterBy({ source, compared, type }, keyed?.options ?? options, setting)
      : undefined,
    sort: options.sort ? sortBy(compared, options, setting) : undefined,
    facet: options.facet ? valueFacet(compared, options.facet, setting) : undefined,
    hasTotals: options.totals && checkTotals(source, setting),
  };
}

function filterBy(subject: OperatorSubject, options: ColumnOptions, setting: Setting): FilterShape {
  if (!options.split) return operatorSet(subject, options, setting);
  if (!subject.type.isText) throw new Error('Only a text can have `split`.');
  const shape = operatorSet({ ...subject, type: { ...subject.type, splits: true } }, options, setting);
  const name = (shape.kind === 'operators' && shape.defaultOperator) || '';
  // The split values are alternatives, and every row differs from one of two.
  if (OPERATORS.get(name)?.negates && name !== 'notIn')
    throw new Error(`With \`split\`, the default operator cannot be "${name}".`);
  return shape;
}

function lowercaseOf(source: ValueSource): ValueSource {
  const { column } = source;
  return {
    ...source,
    column: { ...column, name: `lower(${column.name})` },
    derive: (request) => after(bindValue(source, request), (of) => ({ kind: 'lowercase', of })),
  };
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

function sortBy(source: ValueSource, options: ColumnOptions, setting: Setting): SortShape {
  const { hops, column } = source;
  if (column.isList || column.type === 'Bytes') throw new Error(`"${column.name}" has no order to sort by.`);
  const terms = once((): DeclaredTerm[] => [
    {
      relations: hops.map((hop) => hop.relation),
      column,
      descending: false,
      nulls: undefined,
      ...(source.derive && { source }),
      ...(hops.length > 0 && { hops: sortHops(hops, options.unscopedSort, setting) }),
    },
  ]);
  setting.whenLinked(terms);
  return { kind: 'terms', terms };
}
