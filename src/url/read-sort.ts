import { isSortDirection, SORT_DIRECTIONS } from '../core/order/directions.js';
import type { Rules } from '../core/rules/rules.js';
import { flatten } from '../support/lists.js';
import { looseName, quote, unknownName } from '../support/names.js';
import { nest, type UnknownRecord } from '../support/records.js';
import type { Spelling } from './options.js';
import type { Reading } from './read-operand.js';
import { isBlank, isIndex, namesIn, type Parameter, reportParameter } from './route-parameters.js';

export interface SortTerm {
  readonly term: UnknownRecord;
  readonly written: string;
}

/** A term as the URL spells it, before its names are looked up. */
export interface WrittenTerm {
  readonly path: readonly string[];
  readonly direction: string;
  readonly written: string;
}

export function readSort(rules: Rules, parameters: readonly Parameter[], reading: Reading): SortTerm[] {
  const terms: SortTerm[] = [];
  for (const { path, direction, written } of writtenTerms(parameters, reading.spelling)) {
    const term = reading.inspection.stopped ? undefined : readTerm(rules, path, direction, written, reading);
    if (term) terms.push({ term, written });
  }
  return terms;
}

export function writtenTerms(parameters: readonly Parameter[], spelling: Spelling): WrittenTerm[] {
  const terms = parameters
    .toSorted((a, b) => indexOf(a) - indexOf(b))
    .map((parameter): WrittenTerm[] => {
      const { segments, value, written } = parameter;
      const [first] = segments;
      const path = first === '' || (first && isIndex(first)) ? segments.slice(1) : segments;
      if (path.length > 0) return [{ path, direction: value ?? 'ASC', written }];
      return namesIn(parameter, spelling)
        .map(splitTerm)
        .map(([path, direction]) => ({ path, direction, written }));
    });
  return flatten(terms);
}

export function directionIn(text: string): string {
  return text.trim().toUpperCase().replaceAll('-', '_');
}

function indexOf({ segments: [first = ''] }: Parameter): number {
  return isIndex(first) ? Number(first) : 0;
}

/** `-author.name`, `+views` or `rating:desc_nulls_first`. */
function splitTerm(text: string): [string[], string] {
  if (text.startsWith('-')) return [text.slice(1).split('.'), 'DESC'];
  const colon = text.indexOf(':');
  const path = (colon < 0 ? text : text.slice(0, colon)).replace(/^\+/, '');
  return [path.split('.'), colon < 0 ? 'ASC' : text.slice(colon + 1) || 'ASC'];
}

function readTerm(
  root: Rules,
  path: readonly string[],
  directionText: string,
  written: string,
  { inspection }: Reading,
): UnknownRecord | undefined {
  const refuse = (message: string): undefined =>
    reportParameter(inspection, 'INVALID_VALUE', written, message);
  const names: string[] = [];
  let rules: Rules | 'count' | undefined = root;

  for (const segment of path) {
    if (rules === undefined)
      return refuse(`Expected nothing after "${names.join('.')}", and no ${quote(segment)}.`);
    if (rules === 'count') {
      if (looseName(segment) !== 'count')
        return reportParameter(inspection, 'UNKNOWN_NAME', written, unknownName('sort', segment, ['count']));
      names.push('count');
      rules = undefined;
      continue;
    }
    const owner: Rules = rules;
    const entry = owner.sorts.byLooseName.get(looseName(segment));
    if (!entry)
      return inspection.forParameter(written, () =>
        inspection.reportUnknown(owner, owner.sorts, segment, []),
      );
    names.push(entry.name);
    if (names.length > inspection.limits.maxHops + 1) {
      return reportParameter(
        inspection,
        'LIMIT_EXCEEDED',
        written,
        `The sort crosses more than the limit of ${inspection.limits.maxHops} relations.`,
      );
    }
    rules = entry.kind === 'relation' ? entry.target() : entry.kind === 'count' ? 'count' : undefined;
  }

  if (isBlank(directionText)) return undefined;
  if (rules !== undefined)
    return refuse(
      `"${names.join('.')}" is a relation. Add ${rules === 'count' ? '.count' : 'a dot and one of its sorts'}.`,
    );
  const direction = directionIn(directionText);
  if (!isSortDirection(direction))
    return refuse(`Expected one of ${[...SORT_DIRECTIONS.keys()].join(', ')}, not ${quote(directionText)}.`);
  return nest(names, direction);
}
