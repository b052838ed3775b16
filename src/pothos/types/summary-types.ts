import type { Statistic, SummaryInput } from '../../core/check/summary.js';
import { STATISTICS } from '../../core/check/summary.js';
import { aggregateType } from '../../core/condition/value.js';
import type { Column } from '../../core/model/model.js';
import { valueTypeOf } from '../../core/operand/value-types.js';
import type { FacetEntry, Rules, ValueSource } from '../../core/rules/rules.js';
import { toManySteps } from '../../core/rules/rules.js';
import { cast } from '../../support/cast.js';
import { capitalize } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import type { Counting } from '../execution/row-limit.js';
import { counted, LIST } from '../execution/row-limit.js';
import { subfieldsOf } from '../execution/selected-fields.js';
import { facetInput, innerKeyOf, markSummary, totalsInput } from '../execution/summary-inputs.js';
import { facetArguments } from './facet-arguments.js';
import type { Output } from './output-types.js';
import { outputOf } from './output-types.js';
import type { TypeStore } from './type-store.js';
import { typeStoreOf } from './type-store.js';

/** What `facets` and `totals` resolve on. */
export interface Summarized {
  readonly summarize: (input: SummaryInput) => Promise<unknown>;
}

/** The facets in a bucket were read with it. */
type FacetsOwner = Summarized | { readonly facets: UnknownRecord };

const STATISTIC_DESCRIPTIONS = {
  sum: 'The sum, or 0 over no rows.',
  avg: 'The mean of the values that are not null.',
  min: 'The lowest value.',
  max: 'The highest value.',
};

/** A facet's buckets count where they are shown. */
const FACET: Counting = { sizeOf: () => 0, none: () => ({ buckets: [], hasMore: false, bucketCount: 0 }) };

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
    const resolve: Resolver = (parent, args, _context, info) => {
      const owner = cast<FacetsOwner>(parent);
      if (!('summarize' in owner)) return owner.facets[innerKeyOf(info)];
      return owner.summarize(facetInput(entry.name, args, subfieldsOf(info), info));
    };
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

function facetType(entry: FacetEntry, rules: Rules, store: TypeStore): unknown {
  const order = {
    periods: 'In time order',
    bands: 'In ascending order',
    values: 'The largest first, and then by value',
    range: '',
  }[entry.kind];
  return store.objectType(
    `${rules.name}${capitalize(entry.name)}Facet`,
    entry,
    `Counts by \`${entry.name}\`.`,
    (t) => ({
      buckets: t.field({
        type: [bucketType(entry, rules, store)],
        nullable: false,
        description: `${order}, unless \`sort\` is given.`,
        resolve: counted(t.builder, LIST, (facet) => facet.buckets),
      }),
      ...property(t, 'hasMore', { type: 'Boolean', description: 'Whether the limit cut some buckets off.' }),
      ...property(t, 'bucketCount', {
        type: 'Int',
        description: 'How many buckets have rows, whatever the limit.',
      }),
      ...(entry.edges && statisticFields(t, ['min', 'max'], entry.source.column, rules, store)),
    }),
  );
}

function bucketType(entry: FacetEntry, rules: Rules, store: TypeStore): unknown {
  const { name, kind, label, source } = entry;
  const { hops, column } = source;
  const nullable = (column.nullable && !column.isList) || (hops.length > 0 && toManySteps(hops) === 0);
  const valueFields = (t: FieldBuilder): UnknownRecord => {
    if (kind === 'periods')
      return property(t, 'value', {
        type: 'String',
        nullable,
        description: 'A period such as 2024-03, which `eq` accepts.',
      });
    const { type, present } = outputOf(column, rules, store);
    if (kind !== 'bands')
      return property(t, 'value', { type, nullable, description: 'The value, which `eq` accepts.' }, present);
    return {
      ...property(
        t,
        'from',
        { type, nullable: true, description: 'For `gte`. Null in the first band.' },
        present,
      ),
      ...property(
        t,
        'to',
        { type, nullable: true, description: 'For `lt`. Null in the last band.' },
        present,
      ),
    };
  };
  return store.objectType(
    `${rules.name}${capitalize(name)}Bucket`,
    entry,
    `The rows that have one ${kind === 'bands' ? 'band' : 'value'} of \`${name}\`.`,
    (t) => ({
      ...valueFields(t),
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
      ...(rules.usesSql && {
        facets: t.field({
          type: facetsType(rules, store),
          nullable: false,
          description: 'The facets of those rows. Their own buckets cannot be split again.',
          resolve: (bucket: unknown) => bucket,
        }),
      }),
    }),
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
