import { quote } from '../../support/names.js';
import { isList } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import { faultOfEdges } from '../operand/edges.js';
import { Invalid } from '../operand/operand.js';
import { valueTypeOf } from '../operand/value-types.js';
import type { FacetEntry } from '../rules/rules.js';
import { reportMismatch } from './check-operand.js';
import type { Inspection } from './inspection.js';
import type { Summary, SummaryInput } from './summary.js';
import { DEFAULT_BUCKETS, hasEmptyBuckets, PERIOD_UNITS } from './summary.js';

type Options = Omit<Summary, 'facet' | 'totals' | 'sort' | 'facets'>;

/** Periods and bands are shown whole. */
export function usualLimit(facet: FacetEntry | undefined, maxBuckets: number): number {
  return facet?.kind === 'periods' || facet?.kind === 'bands'
    ? maxBuckets
    : Math.min(DEFAULT_BUCKETS, maxBuckets);
}

export function checkFacetOptions(
  input: SummaryInput,
  facet: FacetEntry | undefined,
  path: Path,
  inspection: Inspection,
): Options {
  const { maxBuckets } = inspection.limits;
  const refuse = (key: string, message: string): undefined =>
    inspection.report('INVALID_VALUE', [...path, key], message);
  const flag = (key: 'keepOwnFilter' | 'withEmpty' | 'bucketCount'): boolean => {
    const value = input[key] ?? false;
    if (typeof value !== 'boolean') refuse(key, `Expected true or false, not ${quote(value)}.`);
    return value === true;
  };
  const limit = input.limit ?? usualLimit(facet, maxBuckets);
  const unit = PERIOD_UNITS.find((known) => known === (input.by ?? 'MONTH'));

  if (typeof limit !== 'number' || !Number.isInteger(limit) || limit < 0)
    refuse('limit', `Expected a whole number from 0 to ${maxBuckets}, not ${quote(limit)}.`);
  else if (limit > maxBuckets)
    inspection.report(
      'LIMIT_EXCEEDED',
      [...path, 'limit'],
      `It is more than the limit of ${maxBuckets} buckets.`,
    );
  if (!unit) refuse('by', `Expected one of ${PERIOD_UNITS.join(', ')}, not ${quote(input.by)}.`);
  if (facet)
    for (const [key, message] of unfitOptions(input, facet)) refuse(key, `"${facet.name}" ${message}`);
  // Refuses a time zone that is unknown.
  if (facet?.kind === 'periods') inspection.wallClockAt(0);
  return {
    limit: Number(limit),
    unit: unit ?? 'MONTH',
    edges: facet?.edges && checkEdges(input.edges ?? facet.edges, facet, [...path, 'edges'], inspection),
    keepsOwnFilter: flag('keepOwnFilter'),
    withEmpty: flag('withEmpty'),
    countsBuckets: flag('bucketCount'),
  };
}

/** The options that were given to a facet of the wrong kind, each with the reason. */
function unfitOptions(input: SummaryInput, facet: FacetEntry): [key: string, message: string][] {
  const isGiven = (value: unknown): boolean =>
    isList(value) ? value.length > 0 : value != null && value !== false;
  const unfit = (
    keys: readonly (keyof SummaryInput)[],
    fits: boolean,
    message: string,
  ): [string, string][] =>
    fits ? [] : keys.filter((key) => isGiven(input[key])).map((key) => [key, message]);
  return [
    ...unfit(['by'], facet.kind === 'periods', 'has no periods.'),
    ...unfit(['edges'], facet.kind === 'bands', 'has no bands.'),
    ...unfit(['withEmpty'], hasEmptyBuckets(facet), 'has no fixed set of buckets.'),
    ...unfit(
      ['limit', 'totals', 'sort', 'bucketCount', 'facets'],
      facet.kind !== 'range',
      'is a range, and has no buckets.',
    ),
  ];
}

function checkEdges(
  input: unknown,
  { source }: FacetEntry,
  path: Path,
  inspection: Inspection,
): unknown[] | undefined {
  if (!isList(input)) return reportMismatch('a list of edges', input, path, inspection);
  const type = valueTypeOf(source.column, inspection.request.root.dialect);
  const edges = input.map((edge) => type.parse(edge, inspection));
  const bad = edges.findIndex((edge) => edge instanceof Invalid);
  if (bad >= 0)
    return inspection.report(
      'INVALID_VALUE',
      [...path, bad],
      `Expected ${type.expected}, not ${quote(input[bad])}.`,
    );
  const fault = faultOfEdges(edges, inspection.limits.maxBuckets);
  return fault ? inspection.report('INVALID_VALUE', path, fault) : edges;
}
