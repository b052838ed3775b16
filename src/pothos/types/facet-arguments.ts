import { usualLimit } from '../../core/check/check-facet-options.js';
import { hasEmptyBuckets, PERIOD_UNITS, STATISTICS } from '../../core/check/summary.js';
import { valueTypeOf } from '../../core/operand/value-types.js';
import type { FacetEntry, Rules } from '../../core/rules/rules.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldBuilder } from '../builder.js';
import { optionalArgument } from '../builder.js';
import { directionEnum } from './input-types.js';
import { operandType } from './operand-types.js';
import type { InputField, TypeStore } from './type-store.js';

export function facetArguments(
  t: FieldBuilder,
  entry: FacetEntry,
  rules: Rules,
  store: TypeStore,
): UnknownRecord {
  const { kind, edges, source } = entry;
  const { maxBuckets } = rules.limits;
  const units = new Map(
    PERIOD_UNITS.map((unit) => [
      unit,
      `One bucket for each ${unit === 'WEEK' ? 'ISO week' : unit.toLowerCase()}.`,
    ]),
  );
  return {
    ...(kind === 'periods' && {
      by: optionalArgument(
        t,
        store.enumType('FacetPeriod', 'A period of the calendar, in the time zone of the request.', units),
        'MONTH by default.',
      ),
    }),
    ...(edges && {
      edges: optionalArgument(
        t,
        [operandType(valueTypeOf(source.column, rules.dialect), store)],
        `Where the bands meet, in ascending order: ${edges.join(', ')} by default.`,
      ),
    }),
    ...(kind !== 'range' && {
      limit: optionalArgument(
        t,
        'Int',
        `How many buckets to return: ${usualLimit(entry, maxBuckets)} by default, ${maxBuckets} at most.`,
      ),
      sort: optionalArgument(
        t,
        [bucketSortInput(rules, store)],
        'Orders the buckets before `limit` cuts them. Ties go by value.',
      ),
    }),
    ...(hasEmptyBuckets(entry) && {
      withEmpty: optionalArgument(t, 'Boolean', 'Also returns the buckets that have no rows.'),
    }),
    keepOwnFilter: optionalArgument(
      t,
      'Boolean',
      'Keeps the condition on this facet at the top of the filter.',
    ),
  };
}

function bucketSortInput(rules: Rules, store: TypeStore): unknown {
  type Field = [name: string, field: InputField];
  const oneOf = (name: string, signature: unknown, description: string, fields: () => Field[]): unknown =>
    store.inputObject(name, signature, { description, isOneOf: true, fields });
  const directed = (name: string): Field => [
    name,
    { type: directionEnum(store), description: `By \`${name}\`.` },
  ];
  const statistics = (): unknown =>
    oneOf('StatisticSortInput', 'statistics', 'Orders buckets by one statistic.', () =>
      STATISTICS.map(directed),
    );
  const totals = (): unknown =>
    oneOf(`${rules.name}TotalsSortInput`, rules, 'Orders buckets by the totals of one value.', () =>
      Array.from(rules.totals.byName.values(), ({ name, description, deprecationReason }) => [
        name,
        { type: statistics(), description, deprecationReason },
      ]),
    );
  const hasLabels = [...rules.facets.byName.values()].some(({ label }) => label);
  return oneOf(
    `${rules.name}BucketSortInput`,
    rules,
    `One term of an order of buckets of ${rules.model.name} rows.`,
    () => [
      ...['value', ...(hasLabels ? ['label'] : []), 'count'].map(directed),
      ...(rules.totals.byName.size > 0
        ? [['totals', { type: totals(), description: 'By a total.' }] satisfies Field]
        : []),
    ],
  );
}
