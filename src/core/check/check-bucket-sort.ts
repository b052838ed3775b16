import { toArray } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import type { FacetEntry } from '../rules/rules.js';
import type { Inspection } from './inspection.js';
import type { Keyed } from './sort-term.js';
import { checkDirection, knownKey, onlyEntry } from './sort-term.js';
import type { BucketTerm } from './summary.js';
import { STATISTICS } from './summary.js';

/** Checks terms such as `{ count: 'ASC' }` and `{ totals: { views: { sum: 'DESC' } } }`. */
export async function checkBucketSort(
  input: unknown,
  facet: FacetEntry,
  path: Path,
  inspection: Inspection,
): Promise<BucketTerm[]> {
  const given = toArray(input ?? []);
  const { maxSortTerms } = inspection.limits;
  if (given.length > maxSortTerms) {
    inspection.report('LIMIT_EXCEEDED', path, `The sort has more than the limit of ${maxSortTerms} terms.`);
    return [];
  }
  const terms: BucketTerm[] = [];
  for (const [index, one] of given.entries()) {
    const term = await checkTerm(one, facet, [...path, index], inspection);
    if (term) terms.push(term);
  }
  return terms;
}

async function checkTerm(
  input: unknown,
  facet: FacetEntry,
  path: Path,
  inspection: Inspection,
): Promise<BucketTerm | undefined> {
  const directed = (by: BucketTerm['by'], { value, path }: Keyed): BucketTerm | undefined => {
    const direction = checkDirection(value, path, inspection);
    return direction && { by, descending: direction.descending, nulls: direction.nulls };
  };
  const keys = ['value', 'count', 'totals', ...(facet.label ? (['label'] as const) : [])] as const;
  const term = onlyEntry(input, path, inspection);
  const by = term && knownKey(term, keys, inspection);
  if (!term || !by) return undefined;
  if (by !== 'totals') return directed(by, term);

  const rules = inspection.request.root;
  const named = onlyEntry(term.value, term.path, inspection);
  const total = named && (await inspection.lookUp(rules, rules.totals, named.key, named.path));
  const asked = total && onlyEntry(named.value, named.path, inspection);
  const statistic = asked && knownKey(asked, STATISTICS, inspection);
  return statistic && directed({ total, statistic }, asked);
}
