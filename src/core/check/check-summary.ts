import type { Path, RefinerError } from '../../support/refiner-error.js';
import { refusal } from '../../support/refiner-error.js';
import type { Request } from '../rules/rules.js';
import { checkBucketSort } from './check-bucket-sort.js';
import { checkFacetOptions } from './check-facet-options.js';
import type { Inspection } from './inspection.js';
import type { Summary, SummaryInput } from './summary.js';
import { inspect } from './visible-rows.js';

/** Checks, authorizes and limits facets and totals. Throws all their problems together. */
export async function checkSummaries(inputs: readonly SummaryInput[], request: Request): Promise<Summary[]> {
  const inspection = inspect(request, 'caller');
  const count = inputs.reduce((sum, { facets = [] }) => sum + 1 + facets.length, 0);
  if (count > inspection.limits.maxFacets) throw tooManyFacets(inspection.limits.maxFacets);
  const summaries: Summary[] = [];
  for (const input of inputs) summaries.push(await checkSummary(input, [], inspection));
  inspection.throwIssues();
  return summaries;
}

export function tooManyFacets(limit: number): RefinerError {
  return refusal(
    'LIMIT_EXCEEDED',
    ['facets'],
    `The request has more than the limit of ${limit} facets and totals.`,
  );
}

/** `outer` is the path of the facet in whose buckets it stands, if any. */
async function checkSummary(input: SummaryInput, outer: Path, inspection: Inspection): Promise<Summary> {
  const rules = inspection.request.root;
  const path = input.facet === undefined ? [] : [...outer, 'facets', input.facet];
  const facet =
    input.facet === undefined ? undefined : await inspection.lookUp(rules, rules.facets, input.facet, path);
  const isInner = outer.length > 0;
  if (isInner && input.keepOwnFilter === false)
    inspection.report(
      'INVALID_VALUE',
      [...path, 'keepOwnFilter'],
      'A facet in a bucket counts exactly the rows of that bucket.',
    );

  const totals: Summary['totals'][number][] = [];
  for (const [name, statistics] of input.totals) {
    const total = await inspection.lookUp(rules, rules.totals, name, [...path, 'totals', name]);
    if (total) totals.push([total, statistics]);
  }
  const sort = facet ? await checkBucketSort(input.sort, facet, [...path, 'sort'], inspection) : [];

  const facets: Summary['facets'][number][] = [];
  if (isInner && input.facets?.length)
    inspection.report('LIMIT_EXCEEDED', [...path, 'facets'], 'Facets go only one level into buckets.');
  else
    for (const [key, inner] of input.facets ?? [])
      facets.push([key, await checkSummary(inner, path, inspection)]);

  return { facet, totals, sort, facets, ...checkFacetOptions(input, facet, path, inspection) };
}
