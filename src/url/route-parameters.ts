import type { Inspection } from '../core/check/inspection.js';
import { maxInputNesting, type Rules } from '../core/rules/rules.js';
import { quote } from '../support/names.js';
import type { RefinerIssue } from '../support/refiner-error.js';
import { nearMiss } from './near-miss.js';
import { declaredKeysOf, isIgnored, type Key, type Spelling } from './options.js';
import type { SourceParameter } from './read-source.js';

/** A parameter that is ours, with its name split up: `filter[author.name][]` is `author`, `name` and ``. */
export interface Parameter {
  readonly written: string;
  readonly segments: readonly string[];
  readonly value: string | undefined;
  readonly mayBeBare: boolean;
}

export type Routed = Partial<Record<Key, Parameter[]>>;

const FIRST_SEPARATOR = /[[.]/;

export function reportParameter(
  inspection: Inspection,
  code: RefinerIssue['code'],
  parameter: string,
  message: string,
): undefined {
  return inspection.add([{ code, path: [], parameter, message }]);
}

/** Sorts the parameters by their top-level key. Of the others, it refuses those that resemble one of `keys`. */
export function routeParameters(
  given: readonly SourceParameter[],
  keys: readonly Key[],
  spelling: Spelling,
  inspection: Inspection,
): Routed {
  const parameters: readonly SourceParameter[] = spelling.rewrite
    ? spelling.rewrite(given.map((parameter) => ({ ...parameter, written: parameter.name })))
    : given;
  const routed: Routed = {};
  // A hook that renames `sorts[0][field]` may read `sorts[0][direction]` and leave it in place.
  const rewritten = spelling.rewrite && rewrittenRoots(parameters);

  for (const { name, value, written = name, fault, mayBeBare = false } of parameters) {
    if (inspection.stopped) break;
    const root = rootOf(name);
    if (spelling.ignore && (isIgnored(name, spelling) || isIgnored(root, spelling))) continue;
    const route = routeOf(name, root, spelling, inspection.request.root);
    if (!route) {
      const meant = rewritten?.has(root) ? undefined : nearMiss(name, keys, spelling);
      if (meant)
        reportParameter(
          inspection,
          'UNKNOWN_NAME',
          written,
          `Unknown parameter ${quote(root)}. Did you mean ${quote(meant)}?`,
        );
      continue;
    }
    const [key, rest] = route;
    const segments = fault ? undefined : splitSegments(rest);
    if (!segments)
      reportParameter(inspection, 'INVALID_VALUE', written, fault ?? 'Its brackets do not pair up.');
    else if (segments.length > maxInputNesting(inspection.request.root)) {
      reportParameter(
        inspection,
        'LIMIT_EXCEEDED',
        written,
        `It is nested deeper than the limit of ${inspection.limits.maxDepth}.`,
      );
    } else {
      routed[key] ??= [];
      routed[key].push({ written, segments, value, mayBeBare });
    }
  }
  return routed;
}

function rootOf(name: string): string {
  const split = name.search(FIRST_SEPARATOR);
  return split < 0 ? name : name.slice(0, split);
}

function rewrittenRoots(parameters: readonly SourceParameter[]): Set<string> {
  return new Set(parameters.flatMap(({ name, written = name }) => (written === name ? [] : rootOf(written))));
}

/** The key that a name belongs under, and the rest of the name. */
function routeOf(name: string, root: string, spelling: Spelling, rules: Rules): [Key, string] | undefined {
  const rest = name.slice(root.length);
  const { aliases, flat } = spelling;
  if (aliases.has(name)) return ['filter', `.${aliases.get(name)}`];
  if (aliases.has(root)) return ['filter', `.${aliases.get(root)}${rest}`];
  const key =
    spelling.keysByName.get(root) ?? declaredKeysOf(rules).find((key) => spelling.keys[key] === root);
  if (key) return [key, rest];
  if (flat === true) return ['filter', `.${name}`];
  return flat && name.startsWith(flat) ? ['filter', `.${name.slice(flat.length)}`] : undefined;
}

/** Reads a run of `[a.b]`, `[]` and `.c`. */
function splitSegments(rest: string): string[] | undefined {
  const segments: string[] = [];
  for (let at = 0; at < rest.length; ) {
    const isBracket = rest[at] === '[';
    if (!isBracket && rest[at] !== '.') return undefined;
    const next = rest.indexOf(isBracket ? ']' : '[', at + 1);
    if (isBracket && next < 0) return undefined;
    const end = next < 0 ? rest.length : next;
    const segment = rest.slice(at + 1, end);
    if (segment.includes('.')) for (const part of segment.split('.')) segments.push(part);
    else segments.push(segment);
    at = isBracket ? end + 1 : end;
  }
  return segments;
}

export function isBlank(value: string | undefined): value is undefined | '' {
  return value === undefined || value.trim() === '';
}

export function isIndex(segment: string): boolean {
  const first = segment.charCodeAt(0);
  return first >= 48 && first <= 57 && /^\d+$/.test(segment);
}

/** The names in a parameter such as `include=a,b`. Names hold no commas, so they split on those too. */
export function namesIn({ value = '' }: Parameter, { separator }: Spelling): string[] {
  const names = (separator === ',' ? value : value.replaceAll(separator, ',')).split(',');
  return names.map((name) => name.trim()).filter((name) => name !== '');
}
