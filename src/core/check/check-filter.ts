import { after, attempt, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { unknownName } from '../../support/names.js';
import { definedKeys, isList, isRecord, type UnknownRecord } from '../../support/records.js';
import { issuesAt, type Path, RefinerError, refusal } from '../../support/refiner-error.js';
import { ALWAYS, type Condition } from '../condition/condition.js';
import { and, not, or, related } from '../condition/logic.js';
import type { Step } from '../condition/value.js';
import { through } from '../condition/value.js';
import type { Relation } from '../model/model.js';
import type { Hop, RelationShape } from '../rules/rules.js';
import {
  type FilterEntry,
  type Predicate,
  QUANTIFIERS,
  type Request,
  type Rules,
  withoutArguments,
} from '../rules/rules.js';
import { checkOperand, reportMismatch } from './check-operand.js';
import { type Clause, joinClauses, mapClause } from './clause.js';
import type { Inspection } from './inspection.js';

/** What a filter on one model says about the filters that act unless it speaks of them. */
export interface Mentions {
  readonly names: Set<string>;
  trashed?: unknown;
}

/** The rows of a model that exist for this request. Defaults are filters too, so this is passed in. */
export type VisibleRows = (rules: Rules, mentions: Mentions, request: Request) => MaybePromise<Condition>;

/** A place in the filter. */
export interface Site {
  readonly inspection: Inspection;
  readonly visibleRows: VisibleRows;
  readonly visibleSteps: (hops: readonly Hop[], request: Request) => MaybePromise<readonly Step[]>;
  readonly rules: Rules;
  readonly mentions: Mentions;
  readonly depth: number;
  readonly hops: number;
  /** Whether this is the top of a model's filter, outside any `and`, `or` or `not`. */
  readonly isTop: boolean;
}

type Checked = MaybePromise<Clause | undefined>;

export function checkFilter(input: unknown, path: Path, site: Site): Checked {
  const { inspection } = site;
  const { maxDepth } = inspection.limits;
  if (site.depth > maxDepth)
    return inspection.stop(path, `The filter is nested deeper than the limit of ${maxDepth}.`);

  return checkKeys(input, path, inspection, (key, value, keyPath) =>
    checkFilterKey(key, value, keyPath, site),
  );
}

export function checkFilterKey(key: string, value: unknown, path: Path, site: Site): Checked {
  if (key === 'and' || key === 'or') return checkGroup(value, key === 'and' ? and : or, path, site);
  if (key === 'not') return mapClause(checkFilter(value, path, nested(site)), not);
  return after(
    site.inspection.lookUp(site.rules, site.rules.filters, key, path),
    (entry) => entry && checkEntry(entry, value, path, site),
  );
}

export function checkEntry(entry: FilterEntry, input: unknown, path: Path, site: Site): Checked {
  site.mentions.names.add(entry.name);
  const clause = checkShape(entry, input, path, site);
  if (!entry.required || site.depth > 0) return clause;
  return mapClause(clause, (condition) => {
    if (condition === ALWAYS)
      throw refusal('REQUIRED', path, `The filter "${entry.name}" is required, and must narrow the result.`);
    return condition;
  });
}

function checkShape(entry: FilterEntry, input: unknown, path: Path, site: Site): Checked {
  const { inspection } = site;
  switch (entry.kind) {
    case 'value':
      return checkPredicate(entry.predicate, input, path, inspection);
    case 'operators':
      return checkKeys(input, path, inspection, (name, operand, operatorPath) => {
        const predicate = entry.operators.get(name);
        if (predicate) return checkPredicate(predicate, operand, operatorPath, inspection);
        return inspection.report(
          'UNKNOWN_NAME',
          operatorPath,
          unknownName('operator', name, entry.operators.keys()),
        );
      });
    case 'relation':
      if (!entry.many) return checkRelated(entry, 'some', input, path, site);
      return checkKeys(input, path, inspection, (quantifier, filter, quantifierPath) =>
        QUANTIFIERS.includes(quantifier)
          ? checkRelated(entry, quantifier, filter, quantifierPath, site)
          : inspection.report(
              'UNKNOWN_NAME',
              quantifierPath,
              unknownName('quantifier', quantifier, QUANTIFIERS),
            ),
      );
    case 'trashed':
      if (!site.isTop) {
        return inspection.report(
          'INVALID_VALUE',
          path,
          `"${entry.name}" must stand at the top of its filter, not inside and, or or not.`,
        );
      }
      return after(checkOperand(entry.operand, input, path, inspection), (trashed): Clause => {
        // The caller and the server may each give one, and both must hold.
        if (site.mentions.trashed !== 'ONLY') site.mentions.trashed = trashed;
        return () => ALWAYS;
      });
  }
}

/** Checks each key of an object, and joins the results by AND. */
function checkKeys(
  input: unknown,
  path: Path,
  inspection: Inspection,
  checkKey: (key: string, value: unknown, path: Path) => Checked,
): Checked {
  if (!isRecord(input)) return reportMismatch('an object', input, path, inspection);
  const record: UnknownRecord = input;
  const keys = definedKeys(record);
  // An empty object costs a condition too, or a list of them could be any length.
  if (keys.length === 0) inspection.spendConditions(1, path);
  return joinClauses(
    mapAll(keys, (key) => (inspection.stopped ? undefined : checkKey(key, record[key], [...path, key]))),
    and,
  );
}

function checkGroup(input: unknown, join: typeof and, path: Path, site: Site): Checked {
  const { inspection } = site;
  if (!isList(input)) return reportMismatch('a list of filters', input, path, inspection);
  if (input.length === 0 || input.length > inspection.limits.maxConditions)
    inspection.spendConditions(input.length || 1, path);
  if (inspection.stopped) return undefined;
  const inner = nested(site);
  return joinClauses(
    mapAll(input, (part, index) => checkFilter(part, [...path, index], inner)),
    join,
  );
}

function checkPredicate(predicate: Predicate, input: unknown, path: Path, inspection: Inspection): Checked {
  return after(checkOperand(predicate.operand, input, path, inspection), (operand): Clause | undefined => {
    if (operand === undefined) return undefined;
    inspection.spendConditions(Math.max(1, predicate.weight?.(operand) ?? 1), path);
    if (predicate.scans) inspection.spendScans(predicate.scans(operand), path);
    inspection.spendArgument(predicate.parameter, path);
    return (request) => buildPredicate(predicate, operand, path, request);
  });
}

export function buildPredicate(
  predicate: Predicate,
  operand: unknown,
  path: Path,
  request: Request,
): MaybePromise<Condition> {
  return attempt(
    () => predicate.build(operand, request),
    (error) => {
      throw new RefinerError(issuesAt(path, error));
    },
  );
}

function checkRelated(
  { via, relation, target }: RelationShape,
  quantifier: string,
  input: unknown,
  path: Path,
  site: Site,
): Checked {
  const steps = [...via.map((hop) => hop.relation), relation];
  const counted = checkRowsAt(steps, target(), input, path, site, quantifier === 'every');
  return mapClause(counted, (where, request) =>
    after(site.visibleSteps(via, request), (way) => {
      const found = through(way, related(relation, where));
      return quantifier === 'some' ? found : not(found);
    }),
  );
}

/** The visible rows at the end of some relations that pass a filter, or that fail it. */
export function checkRowsAt(
  relations: readonly Relation[],
  rules: Rules,
  input: unknown,
  path: Path,
  site: Site,
  wantsFailing = false,
): Checked {
  const { maxHops } = site.inspection.limits;
  const hops = site.hops + relations.length;
  if (hops > maxHops)
    return site.inspection.stop(path, `The filter crosses more than the limit of ${maxHops} relations.`);
  site.inspection.spendScans(relations.filter(({ many }) => many).length, path);
  const mentions: Mentions = { names: new Set() };
  const inner = { ...site, rules, mentions, depth: site.depth + 1, hops, isTop: true };

  // Negation stays outside `visible`, so a hidden row counts for no quantifier.
  const rows = mapClause(checkFilter(input, path, inner), (matches, request) =>
    after(site.visibleRows(rules, mentions, request), (visible) =>
      and([visible, wantsFailing ? not(matches) : matches]),
    ),
  );
  return after(rows, (clause) => (request) => clause(withoutArguments(request)));
}

function nested(site: Site): Site {
  return { ...site, depth: site.depth + 1, isTop: false };
}
