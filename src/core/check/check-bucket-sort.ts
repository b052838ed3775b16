import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { quote, unknownName } from '../../support/names.js';
import { definedKeys, isRecord, toArray } from '../../support/records.js';
import type { Path } from '../../support/refiner-error.js';
import { SORT_DIRECTIONS } from '../order/directions.js';
import type { FacetEntry } from '../rules/rules.js';
import type { Inspection } from './inspection.js';
import type { BucketTerm } from './summary.js';
import { STATISTICS } from './summary.js';

/** Checks terms such as `{ count: 'ASC' }` and `{ totals: { views: { sum: 'DESC' } } }`. */
export function checkBucketSort(
  input: unknown,
  facet: FacetEntry,
  path: Path,
  inspection: Inspection,
): MaybePromise<BucketTerm[]> {
  const terms = toArray(input ?? []);
  const { maxSortTerms } = inspection.limits;
  if (terms.length > maxSortTerms) {
    inspection.report('LIMIT_EXCEEDED', path, `The sort has more than the limit of ${maxSortTerms} terms.`);
    return [];
  }
  return after(
    mapAll(terms, (term, index) => checkTerm(term, facet, [...path, index], inspection)),
    (checked) => checked.flatMap((term) => term ?? []),
  );
}

function checkTerm(
  input: unknown,
  facet: FacetEntry,
  path: Path,
  inspection: Inspection,
): MaybePromise<BucketTerm | undefined> {
  const keys = ['value', 'count', 'totals', ...(facet.label ? (['label'] as const) : [])] as const;
  const term = onlyEntry(input, path, inspection);
  const by = term && known(term.key, keys, term.path, inspection);
  if (!term || !by) return undefined;
  if (by !== 'totals') return directed(by, term, inspection);

  const rules = inspection.request.root;
  const named = onlyEntry(term.value, term.path, inspection);
  if (!named) return undefined;
  return after(inspection.lookUp(rules, rules.totals, named.key, named.path), (total) => {
    const asked = total && onlyEntry(named.value, named.path, inspection);
    const statistic = asked && known(asked.key, STATISTICS, asked.path, inspection);
    return statistic && directed({ total, statistic }, asked, inspection);
  });
}

interface Keyed {
  readonly key: string;
  readonly value: unknown;
  readonly path: Path;
}

function onlyEntry(input: unknown, path: Path, inspection: Inspection): Keyed | undefined {
  const [key, another] = isRecord(input) ? definedKeys(input) : [];
  if (isRecord(input) && key !== undefined && another === undefined)
    return { key, value: input[key], path: [...path, key] };
  return inspection.report(
    'INVALID_VALUE',
    path,
    `Expected an object with exactly one key, not ${quote(input)}.`,
  );
}

function known<Key extends string>(
  key: string,
  keys: readonly Key[],
  path: Path,
  inspection: Inspection,
): Key | undefined {
  return (
    keys.find((one) => one === key) ?? inspection.report('UNKNOWN_NAME', path, unknownName('sort', key, keys))
  );
}

function directed(
  by: BucketTerm['by'],
  { value, path }: Keyed,
  inspection: Inspection,
): BucketTerm | undefined {
  const direction = SORT_DIRECTIONS.get(typeof value === 'string' ? value : '');
  if (direction) return { by, descending: direction.descending, nulls: direction.nulls };
  return inspection.report(
    'INVALID_VALUE',
    path,
    `Expected a direction such as ASC or DESC, not ${quote(value)}.`,
  );
}
