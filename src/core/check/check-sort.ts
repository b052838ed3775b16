import { after, attempt, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { quote } from '../../support/names.js';
import { isList } from '../../support/records.js';
import { issuesAt, type Path } from '../../support/refiner-error.js';
import type { Relation } from '../model/model.js';
import { type Direction, turn } from '../order/directions.js';
import { countTerm } from '../order/order-term.js';
import type { DeclaredTerm, Rules, SortEntry, SortHop } from '../rules/rules.js';
import type { Inspection } from './inspection.js';
import { checkDirection, knownKey, onlyEntry } from './sort-term.js';

type Terms = MaybePromise<readonly DeclaredTerm[] | undefined>;

/** The relations that a term has crossed so far. */
interface Way {
  readonly relations: readonly Relation[];
  readonly hops: readonly SortHop[];
}

const NOWHERE: Way = { relations: [], hops: [] };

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

  const checked = mapAll(input, (term, index) =>
    checkTerm(rules, term, NOWHERE, ['sort', index], inspection),
  );
  return after(checked, (groups) => {
    const terms: DeclaredTerm[] = [];
    for (const group of groups) {
      if (!group) return undefined;
      terms.push(...group);
    }
    return terms;
  });
}

function checkTerm(rules: Rules, input: unknown, way: Way, path: Path, inspection: Inspection): Terms {
  const only = onlyEntry(input, path, inspection);
  if (!only) return undefined;
  return after(
    inspection.lookUp(rules, rules.sorts, only.key, only.path),
    (entry) => entry && checkEntry(entry, only.value, way, only.path, inspection),
  );
}

function checkEntry(entry: SortEntry, input: unknown, way: Way, path: Path, inspection: Inspection): Terms {
  const { maxHops } = inspection.limits;
  if (entry.kind !== 'terms' && way.relations.length + entry.relations.length > maxHops) {
    return inspection.stop(path, `The sort crosses more than the limit of ${maxHops} relations.`);
  }
  if (entry.kind === 'relation') {
    const further = {
      relations: [...way.relations, ...entry.relations],
      hops: [...way.hops, ...entry.hops()],
    };
    return checkTerm(entry.target(), input, further, path, inspection);
  }
  const place = (term: DeclaredTerm, direction: Direction): DeclaredTerm => {
    inspection.spendScans(term.counts ? 1 : (term.source?.scans ?? 0), path);
    inspection.spendArgument(term.source?.parameter, path);
    return turn(behind(way, term), direction);
  };

  if (entry.kind === 'count') {
    const only = onlyEntry(input, path, inspection);
    const direction =
      only && knownKey(only, ['count'], inspection) && checkDirection(only.value, only.path, inspection);
    return direction && [place({ ...countTerm([], entry.relations), hops: entry.hops() }, direction)];
  }

  const direction = checkDirection(input, path, inspection);
  if (!direction || inspection.source === 'unknown') return direction && [];

  return attempt<readonly DeclaredTerm[] | undefined>(
    () => after(entry.terms(inspection.context), (terms) => terms.map((term) => place(term, direction))),
    (error) => inspection.add(issuesAt(path, error)),
  );
}

function behind(way: Way, term: DeclaredTerm): DeclaredTerm {
  if (way === NOWHERE && !term.hops) return term;
  const hops = [...way.hops, ...(term.hops ?? [])];
  return {
    ...term,
    relations: [...way.relations, ...term.relations],
    hops,
    isScoped: hops.some((hop) => !hop.isUnscoped && hop.target()?.isScoped),
    variant: hops.flatMap((hop) => hop.variant ?? []).join() || undefined,
  };
}
