import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import type { Path, RefinerError } from '../../support/refiner-error.js';
import { refusal } from '../../support/refiner-error.js';
import type { Request } from '../rules/rules.js';
import { checkBucketSort } from './check-bucket-sort.js';
import { checkFacetOptions } from './check-facet-options.js';
import type { Inspection } from './inspection.js';
import type { Summary, SummaryInput } from './summary.js';
import { inspect } from './visible-rows.js';

/** Checks, authorizes and limits facets and totals. Throws all their problems together. */
export function checkSummaries(inputs: readonly SummaryInput[], request: Request): MaybePromise<Summary[]> {
  const inspection = inspect(request, 'caller');
  const count = inputs.reduce((sum, { facets = [] }) => sum + 1 + facets.length, 0);
  if (count > inspection.limits.maxFacets) throw tooManyFacets(inspection.limits.maxFacets);
  return after(
    mapAll(inputs, (input) => checkSummary(input, [], inspection)),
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

/** `outer` is the path of the facet in whose buckets it stands, if any. */
function checkSummary(input: SummaryInput, outer: Path, inspection: Inspection): MaybePromise<Summary> {
  const rules = inspection.request.root;
  const path = input.facet === undefined ? [] : [...outer, 'facets', input.facet];
  const entry =
    input.facet === undefined ? undefined : inspection.lookUp(rules, rules.facets, input.facet, path);
  if (outer.length > 0 && input.keepOwnFilter === false)
    inspection.report(
      'INVALID_VALUE',
      [...path, 'keepOwnFilter'],
      'A facet in a bucket counts exactly the rows of that bucket.',
    );

  return after(entry, (facet) =>
    after(checkTotals(input, path, inspection), (totals) =>
      after(facet ? checkBucketSort(input.sort, facet, [...path, 'sort'], inspection) : [], (sort) =>
        after(checkInnerFacets(input, path, outer.length > 0, inspection), (facets) => ({
          facet,
          totals,
          sort,
          facets,
          ...checkFacetOptions(input, facet, path, inspection),
        })),
      ),
    ),
  );
}

function checkTotals(
  { totals }: SummaryInput,
  path: Path,
  inspection: Inspection,
): MaybePromise<Summary['totals']> {
  const rules = inspection.request.root;
  const checked = mapAll(totals, ([name, statistics]) =>
    after(
      inspection.lookUp(rules, rules.totals, name, [...path, 'totals', name]),
      (total): Summary['totals'] => (total ? [[total, statistics]] : []),
    ),
  );
  return after(checked, (lists) => lists.flat());
}

function checkInnerFacets(
  { facets = [] }: SummaryInput,
  path: Path,
  isInner: boolean,
  inspection: Inspection,
): MaybePromise<Summary['facets']> {
  if (isInner && facets.length > 0) {
    inspection.report('LIMIT_EXCEEDED', [...path, 'facets'], 'Facets go only one level into buckets.');
    return [];
  }
  return mapAll(facets, ([key, input]) =>
    after(checkSummary(input, path, inspection), (summary) => [key, summary] as const),
  );
}
