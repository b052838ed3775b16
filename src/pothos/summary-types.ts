import type { Statistic, SummaryInput } from '../core/check/check-summary.js';
import { DEFAULT_BUCKETS, PERIOD_UNITS, STATISTICS } from '../core/check/check-summary.js';
import { aggregateType } from '../core/condition/value.js';
import type { Column } from '../core/model/model.js';
import { valueTypeOf } from '../core/operand/value-types.js';
import type { FacetEntry, Rules, ValueSource } from '../core/rules/rules.js';
import { toManySteps } from '../core/rules/rules.js';
import { cast } from '../support/cast.js';
import { capitalize } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import type { FieldBuilder, Resolver } from './builder.js';
import type { Output } from './output-types.js';
import { outputOf } from './output-types.js';
import type { Counting } from './row-limit.js';
import { counted, LIST } from './row-limit.js';
import { subfieldsOf } from './selected-fields.js';
import { facetInput, markSummary, totalsInput } from './summary-inputs.js';
import type { TypeStore } from './type-store.js';
import { typeStoreOf } from './type-store.js';

/** What `facets` and `totals` resolve on. */
export interface Summarized {
  readonly summarize: (input: SummaryInput) => Promise<unknown>;
}

const STATISTIC_DESCRIPTIONS = {
  sum: 'The sum, or 0 over no rows.',
  avg: 'The mean of the values that are not null.',
  min: 'The lowest value.',
  max: 'The highest value.',
};

/** A facet's buckets count where they are shown. */
const FACET: Counting = { sizeOf: () => 0, none: () => ({ buckets: [], hasMore: false }) };

/** The `facets` and `totals` of a connection, where its refiner declares any. */
export function summaryFields(t: FieldBuilder, rules: Rules): UnknownRecord {
  const store = typeStoreOf(t.builder);
  const totals: Resolver = (connection, _args, _context, info) =>
    cast<Summarized>(connection).summarize(totalsInput(subfieldsOf(info), info));
  return {
    ...(rules.facets.byName.size > 0 && {
      facets: t.field({
        type: facetsType(rules, store),
        nullable: false,
        description:
          'How many rows each choice would give. A facet leaves out the condition on it at the top of the filter.',
        extensions: markSummary('facets', rules),
        resolve: (connection: unknown) => connection,
      }),
    }),
    ...(rules.totals.byName.size > 0 && {
      totals: t.field({
        type: totalsType(rules, store),
        nullable: false,
        description: 'Totals over the rows that pass the filter, on all pages.',
        extensions: markSummary('totals', rules),
        resolve: totals,
      }),
    }),
  };
}

/** A field that shows a property of its parent. */
function property(
  t: FieldBuilder,
  name: string,
  options: UnknownRecord,
  present: Output['present'] = (value) => value,
): UnknownRecord {
  return {
    [name]: t.field({
      nullable: false,
      ...options,
      resolve: (parent: UnknownRecord) => present(parent[name]),
    }),
  };
}

function facetsType(rules: Rules, store: TypeStore): unknown {
  const fieldOf = (t: FieldBuilder, entry: FacetEntry): unknown => {
    const resolve: Resolver = (connection, args, _context, info) =>
      cast<Summarized>(connection).summarize(facetInput(entry.name, args, subfieldsOf(info), info));
    return t.field({
      type: entry.kind === 'range' ? rangeType(entry, rules, store) : facetType(entry, rules, store),
      nullable: false,
      description: entry.description,
      deprecationReason: entry.deprecationReason,
      args: facetArguments(t, entry, rules, store),
      extensions: markSummary('facet', rules),
      resolve: entry.kind === 'range' ? resolve : counted(t.builder, FACET, resolve),
    });
  };
  return store.objectType(
    `${rules.name}Facets`,
    rules,
    `Counts of ${rules.model.name} rows, by value.`,
    (t) =>
      Object.fromEntries(
        Array.from(rules.facets.byName.values(), (entry) => [entry.name, fieldOf(t, entry)]),
      ),
  );
}

function facetArguments(
  t: FieldBuilder,
  { kind }: FacetEntry,
  { limits }: Rules,
  store: TypeStore,
): UnknownRecord {
  const optional = (type: unknown, description: string): unknown =>
    t.arg({ type, description, required: false });
  const usual = kind === 'periods' ? limits.maxBuckets : Math.min(DEFAULT_BUCKETS, limits.maxBuckets);
  const units = new Map(PERIOD_UNITS.map((unit) => [unit, `One bucket for each ${unit.toLowerCase()}.`]));
  return {
    ...(kind === 'periods' && {
      by: optional(
        store.enumType('FacetPeriod', 'A period of the calendar, in the time zone of the request.', units),
        'MONTH by default.',
      ),
    }),
    ...(kind !== 'range' && {
      limit: optional(
        'Int',
        `How many buckets to return: ${usual} by default, ${limits.maxBuckets} at most.`,
      ),
    }),
    keepOwnFilter: optional('Boolean', 'Keeps the condition on this facet at the top of the filter.'),
  };
}

function facetType(entry: FacetEntry, rules: Rules, store: TypeStore): unknown {
  const order = entry.kind === 'periods' ? 'In time order.' : 'The largest first, and then by value.';
  return store.objectType(
    `${rules.name}${capitalize(entry.name)}Facet`,
    entry,
    `Counts by \`${entry.name}\`.`,
    (t) => ({
      buckets: t.field({
        type: [bucketType(entry, rules, store)],
        nullable: false,
        description: order,
        resolve: counted(t.builder, LIST, (facet) => facet.buckets),
      }),
      ...property(t, 'hasMore', { type: 'Boolean', description: 'Whether the limit cut some buckets off.' }),
    }),
  );
}

function bucketType(entry: FacetEntry, rules: Rules, store: TypeStore): unknown {
  const { name, kind, label, source } = entry;
  const { hops, column } = source;
  const nullable = (column.nullable && !column.isList) || (hops.length > 0 && toManySteps(hops) === 0);
  return store.objectType(
    `${rules.name}${capitalize(name)}Bucket`,
    entry,
    `The rows that have one value of \`${name}\`.`,
    (t) => {
      const output = kind === 'periods' ? undefined : outputOf(column, rules, store);
      const description = output
        ? 'The value, which `eq` accepts.'
        : 'A period such as 2024-03, which `eq` accepts.';
      return {
        ...property(t, 'value', { type: output?.type ?? 'String', nullable, description }, output?.present),
        ...(label &&
          property(t, 'label', {
            type: 'String',
            nullable: nullable || label.nullable,
            description: `The \`${label.name}\` of the related row.`,
          })),
        ...property(t, 'count', {
          type: 'Int',
          description: 'How many rows the list has with this value chosen.',
        }),
        ...(rules.totals.byName.size > 0 &&
          property(
            t,
            'totals',
            { type: totalsType(rules, store), description: 'Totals over those rows.' },
            (totals) => totals ?? {},
          )),
      };
    },
  );
}

function rangeType(entry: FacetEntry, rules: Rules, store: TypeStore): unknown {
  return store.objectType(
    `${rules.name}${capitalize(entry.name)}Range`,
    entry,
    `The bounds of \`${entry.name}\`.`,
    (t) => statisticFields(t, ['min', 'max'], entry.source.column, rules, store),
  );
}

function totalsType(rules: Rules, store: TypeStore): unknown {
  const statisticsType = ({ column }: ValueSource): unknown => {
    const { name } = valueTypeOf(column, rules.dialect);
    return store.objectType(`${name}Statistics`, name, 'The totals of one value.', (t) =>
      statisticFields(t, STATISTICS, column, rules, store),
    );
  };
  return store.objectType(`${rules.name}Totals`, rules, `Totals over ${rules.model.name} rows.`, (t) =>
    Object.assign(
      {},
      ...Array.from(rules.totals.byName.values(), ({ name, source, description, deprecationReason }) =>
        property(t, name, { type: statisticsType(source), description, deprecationReason }),
      ),
    ),
  );
}

function statisticFields(
  t: FieldBuilder,
  statistics: readonly Statistic[],
  column: Column,
  rules: Rules,
  store: TypeStore,
): UnknownRecord {
  const fields = statistics.map((statistic) => {
    const result = aggregateType(statistic, column);
    const { type, present } = outputOf(result, rules, store);
    return property(
      t,
      statistic,
      { type, nullable: result.nullable, description: STATISTIC_DESCRIPTIONS[statistic] },
      present,
    );
  });
  return Object.assign({}, ...fields);
}
