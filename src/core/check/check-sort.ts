import { after, attempt, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { quote, unknownName } from '../../support/names.js';
import { definedKeys, isList, isRecord } from '../../support/records.js';
import { issuesAt, type Path } from '../../support/refiner-error.js';
import type { Relation } from '../model/model.js';
import { type Direction, SORT_DIRECTIONS, turn } from '../order/directions.js';
import type { OrderTerm } from '../order/order-term.js';
import { countTerm } from '../order/order-term.js';
import type { Rules, SortEntry } from '../rules/rules.js';
import type { Inspection } from './inspection.js';

type Terms = MaybePromise<readonly OrderTerm[] | undefined>;

export function checkDefaultSort(rules: Rules, inspection: Inspection): Terms {
  return checkSort({ ...rules, sorts: rules.allSorts }, rules.defaultSort, inspection);
}

/** The terms that a sort stands for, or undefined once its problems are reported. */
export function checkSort(rules: Rules, input: unknown, inspection: Inspection): Terms {
  const path = ['sort'];
  const { maxSortTerms } = inspection.limits;
  if (!isList(input))
    return inspection.report('INVALID_VALUE', path, `Expected a list of sort terms, not ${quote(input)}.`);
  if (input.length > maxSortTerms)
    return inspection.stop(path, `The sort has more than the limit of ${maxSortTerms} terms.`);

  const checked = mapAll(input, (term, index) => checkTerm(rules, term, [], ['sort', index], inspection));
  return after(checked, (groups) => {
    const terms: OrderTerm[] = [];
    for (const group of groups) {
      if (!group) return undefined;
      terms.push(...group);
    }
    return terms;
  });
}

function checkTerm(
  rules: Rules,
  input: unknown,
  relations: readonly Relation[],
  path: Path,
  inspection: Inspection,
): Terms {
  const only = onlyEntry(input, path, inspection);
  if (!only) return undefined;
  const [name, value] = only;
  const entryPath = [...path, name];
  return after(
    inspection.lookUp(rules, rules.sorts, name, entryPath),
    (entry) => entry && checkEntry(entry, value, relations, entryPath, inspection),
  );
}

function checkEntry(
  entry: SortEntry,
  input: unknown,
  relations: readonly Relation[],
  path: Path,
  inspection: Inspection,
): Terms {
  const { maxHops } = inspection.limits;
  if (entry.kind !== 'terms' && relations.length >= maxHops) {
    return inspection.stop(path, `The sort crosses more than the limit of ${maxHops} relations.`);
  }
  if (entry.kind === 'relation')
    return checkTerm(entry.target(), input, [...relations, entry.relation], path, inspection);

  if (entry.kind === 'count') {
    const only = onlyEntry(input, path, inspection);
    if (!only) return undefined;
    const [name, value] = only;
    if (name !== 'count')
      return inspection.report('UNKNOWN_NAME', [...path, name], unknownName('sort', name, ['count']));
    const direction = checkDirection(value, [...path, name], inspection);
    return direction && [turn(countTerm(relations, entry.relation), direction)];
  }

  const direction = checkDirection(input, path, inspection);
  if (!direction || inspection.source === 'unknown') return direction && [];
  const place = (term: OrderTerm): OrderTerm =>
    turn(relations.length > 0 ? { ...term, relations: [...relations, ...term.relations] } : term, direction);
  return attempt<readonly OrderTerm[] | undefined>(
    () => after(entry.terms(inspection.context), (terms) => terms.map(place)),
    (error) => inspection.add(issuesAt(path, error)),
  );
}

function onlyEntry(input: unknown, path: Path, inspection: Inspection): [string, unknown] | undefined {
  const [name, other] = isRecord(input) ? definedKeys(input) : [];
  if (isRecord(input) && name !== undefined && other === undefined) return [name, input[name]];
  return inspection.report(
    'INVALID_VALUE',
    path,
    'Expected an object with exactly one key. Give each sort term an element of its own.',
  );
}

function checkDirection(input: unknown, path: Path, inspection: Inspection): Direction | undefined {
  const direction = typeof input === 'string' ? SORT_DIRECTIONS.get(input) : undefined;
  if (direction) return direction;
  return inspection.report(
    'INVALID_VALUE',
    path,
    `Expected one of ${[...SORT_DIRECTIONS.keys()].join(', ')}, not ${quote(input)}.`,
  );
}
