import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { quote } from '../../support/names.js';
import type { Path, RefinerError } from '../../support/refiner-error.js';
import { refusal } from '../../support/refiner-error.js';
import type { PeriodUnit } from '../operand/periods.js';
import type { FacetEntry, Request, ValueEntry } from '../rules/rules.js';
import type { Inspection } from './inspection.js';
import { inspect } from './visible-rows.js';

export type Statistic = 'sum' | 'avg' | 'min' | 'max';

export const STATISTICS: readonly Statistic[] = ['sum', 'avg', 'min', 'max'];
export const PERIOD_UNITS: readonly PeriodUnit[] = ['YEAR', 'MONTH', 'DAY'];
export const DEFAULT_BUCKETS = 20;

/** One facet, or the list's own totals, as a caller asks for it. */
export interface SummaryInput {
  readonly facet?: string | undefined;
  readonly limit?: unknown;
  readonly by?: unknown;
  readonly keepOwnFilter?: unknown;
  /** Of the list, or of each bucket. */
  readonly totals: readonly (readonly [name: string, statistics: readonly Statistic[]])[];
}

/** The same, once it has passed. */
export interface Summary {
  readonly facet: FacetEntry | undefined;
  readonly limit: number;
  readonly unit: PeriodUnit;
  readonly keepsOwnFilter: boolean;
  readonly totals: readonly (readonly [ValueEntry, readonly Statistic[]])[];
}

/** Checks, authorizes and limits facets and totals. Throws all their problems together. */
export function checkSummaries(inputs: readonly SummaryInput[], request: Request): MaybePromise<Summary[]> {
  const inspection = inspect(request, 'caller');
  if (inputs.length > inspection.limits.maxFacets) throw tooManyFacets(inspection.limits.maxFacets);
  return after(
    mapAll(inputs, (input) => checkSummary(input, inspection)),
    (summaries) => {
      inspection.throwIssues();
      return summaries;
    },
  );
}

export function tooManyFacets(limit: number): RefinerError {
  return refusal(
    'LIMIT_EXCEEDED',
    ['facets'],
    `The request has more than the limit of ${limit} facets and totals.`,
  );
}

function checkSummary(input: SummaryInput, inspection: Inspection): MaybePromise<Summary> {
  const rules = inspection.request.root;
  const path = input.facet === undefined ? [] : ['facets', input.facet];
  const entry =
    input.facet === undefined ? undefined : inspection.lookUp(rules, rules.facets, input.facet, path);
  return after(entry, (facet) =>
    after(
      mapAll(input.totals, ([name, statistics]) =>
        after(
          inspection.lookUp(rules, rules.totals, name, [...path, 'totals', name]),
          (total): Summary['totals'] => (total ? [[total, statistics]] : []),
        ),
      ),
      (totals) => ({ facet, totals: totals.flat(), ...checkOptions(input, facet, path, inspection) }),
    ),
  );
}

function checkOptions(
  input: SummaryInput,
  facet: FacetEntry | undefined,
  path: Path,
  inspection: Inspection,
): Omit<Summary, 'facet' | 'totals'> {
  const { maxBuckets } = inspection.limits;
  const refuse = (key: string, message: string): undefined =>
    inspection.report('INVALID_VALUE', [...path, key], message);
  const limit =
    input.limit ?? (facet?.kind === 'periods' ? maxBuckets : Math.min(DEFAULT_BUCKETS, maxBuckets));
  const unit = PERIOD_UNITS.find((known) => known === (input.by ?? 'MONTH'));
  const keepsOwnFilter = input.keepOwnFilter ?? false;

  if (typeof limit !== 'number' || !Number.isInteger(limit) || limit < 0)
    refuse('limit', `Expected a whole number from 0 to ${maxBuckets}, not ${quote(limit)}.`);
  else if (limit > maxBuckets)
    inspection.report(
      'LIMIT_EXCEEDED',
      [...path, 'limit'],
      `It is more than the limit of ${maxBuckets} buckets.`,
    );
  if (!unit) refuse('by', `Expected one of ${PERIOD_UNITS.join(', ')}, not ${quote(input.by)}.`);
  if (typeof keepsOwnFilter !== 'boolean')
    refuse('keepOwnFilter', `Expected true or false, not ${quote(keepsOwnFilter)}.`);
  if (facet && facet.kind !== 'periods' && input.by != null) refuse('by', `"${facet.name}" has no periods.`);
  if (facet?.kind === 'range' && (input.limit != null || input.totals.length > 0))
    refuse(input.limit == null ? 'totals' : 'limit', `"${facet.name}" is a range, and has no buckets.`);
  // Refuses a time zone that is unknown.
  if (facet?.kind === 'periods') inspection.wallClockAt(0);
  return { limit: Number(limit), unit: unit ?? 'MONTH', keepsOwnFilter: keepsOwnFilter === true };
}
