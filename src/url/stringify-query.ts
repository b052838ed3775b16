import type { AnyRefiner, InputWith, RefinerInput } from '../refiner/types/inputs.js';
import { toBase64Url } from '../support/base64.js';
import { definedKeys, isList, isObject, isRecord, type UnknownRecord } from '../support/records.js';
import { mayBeOneNumber, TAKES_SEVERAL } from './grouped-number.js';
import { isIgnored, type Spelling, spellingOf, type UrlOptions } from './options.js';

export type Pair = readonly [name: string, value: string];
export type AnyInput = InputWith<object, object>;

type PathPair = readonly [path: readonly string[], value: string];

/** Spaces from a form. They go in brackets, where the parser tells by the definition if they are a blank. */
export class Spaces {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** A list that would take more parameters than this is shorter as JSON. */
const MAX_LISTED_MEMBERS = 50;

/**
 * The query string for an input, without the `?`. It needs no refiner at run time, so a browser can use it.
 *
 * @example
 * ```ts
 * stringifyQuery<typeof postRefiner>({ filter: { views: { gte: 100 } }, sort: [{ createdAt: 'DESC' }] });
 * // filter[views][gte]=100&sort=-createdAt
 * ```
 */
export function stringifyQuery<R extends AnyRefiner = never, Related extends AnyRefiner = never>(
  input: [R] extends [never] ? AnyInput : NoInfer<RefinerInput<R, Related>>,
  options?: UrlOptions,
): string;
export function stringifyQuery(input: AnyInput, options?: UrlOptions): string {
  const spelling = spellingOf(options);
  const sort: Pair[] = input.sort?.length ? [[spelling.keys.sort, input.sort.map(sortText).join(',')]] : [];
  return encodePairs([
    ...objectPairs('filter', input.filter, spelling),
    ...objectPairs('using', input.using, spelling),
    ...sort,
    ...pagingPairs(input, spelling),
  ]);
}

export function encodePairs(pairs: readonly Pair[]): string {
  // Brackets, commas and colons are left readable. They mean nothing else in a query string.
  const encode = (text: string): string =>
    encodeURIComponent(text).replace(/%(?:5B|5D|2C|3A)/g, decodeURIComponent);
  return pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`).join('&');
}

export function scalarText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return value instanceof Uint8Array ? toBase64Url(value) : String(value);
}

/** Each key goes in brackets if they can say it, and the rest together as JSON. */
function objectPairs(root: 'filter' | 'using', object: unknown, spelling: Spelling): Pair[] {
  const inBrackets: PathPair[] = [];
  const asJson: [string, unknown][] = [];
  for (const [key, value] of isRecord(object) ? Object.entries(object) : []) {
    const pairs: PathPair[] = [];
    if (value === undefined) continue;
    if (flatten(value, [key], pairs, spelling.separator)) inBrackets.push(...pairs);
    else asJson.push([key, toJson(value)]);
  }
  const named = inBrackets.map(
    ([path, value]): Pair => [
      root === 'filter' ? filterName(path, spelling) : spelling.keys[root] + bracketed(path),
      value,
    ],
  );
  return asJson.length > 0
    ? [...named, [spelling.keys[root], JSON.stringify(Object.fromEntries(asJson))]]
    : named;
}

/** False for what brackets cannot say: a null, or an empty object, list or text. */
function flatten(value: unknown, path: readonly string[], pairs: PathPair[], separator: string): boolean {
  if (isList(value) && !value.some(isRecord)) {
    const texts = value.map(scalarText);
    if (texts.length === 0 || !value.every(isSayable)) return false;
    const joined = texts.join(separator);
    if (
      joined.split(separator).length === texts.length &&
      !mayBeOneNumber(joined, separator, TAKES_SEVERAL.test(path.at(-1) ?? ''))
    )
      pairs.push([path, joined]);
    else if (texts.length > MAX_LISTED_MEMBERS) return false;
    else for (const text of texts) pairs.push([[...path, ''], text]);
    return true;
  }
  if (isList(value) || isRecord(value)) {
    const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
    return (
      entries.length > 0 && entries.every(([key, inner]) => flatten(inner, [...path, key], pairs, separator))
    );
  }
  pairs.push([path, scalarText(value)]);
  return isSayable(value);
}

function isSayable(value: unknown): boolean {
  if (value instanceof Spaces) return true;
  const text = scalarText(value);
  return value !== null && text.trim() !== '' && !/\p{Surrogate}/u.test(text);
}

function toJson(value: unknown): unknown {
  if (isList(value)) return value.map(toJson);
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, toJson(inner)]));
  return isObject(value) || typeof value === 'bigint' ? scalarText(value) : value;
}

function bracketed(path: readonly string[]): string {
  return path.map((segment) => `[${segment}]`).join('');
}

function filterName([first = '', ...rest]: readonly string[], spelling: Spelling): string {
  const { flat, keys, aliases } = spelling;
  const brackets = bracketed(rest);
  const root = typeof flat === 'string' ? flat + first : first;
  const isTaken = (name: string): boolean =>
    Object.values(keys).includes(name) || aliases.has(name) || isIgnored(name, spelling);
  return flat && !isTaken(root) && !isTaken(root + brackets)
    ? root + brackets
    : `${keys.filter}[${first}]${brackets}`;
}

/** The dotted path and the direction of a sort term. */
export function splitSortTerm(term: unknown): [path: string, direction: string] {
  const names: string[] = [];
  let value = term;
  while (isRecord(value)) {
    const record: UnknownRecord = value;
    const [name, other] = definedKeys(record);
    if (name === undefined || other !== undefined)
      throw new TypeError('A sort term must have exactly one key.');
    names.push(name);
    value = record[name];
  }
  return [names.join('.'), String(value)];
}

function sortText(term: unknown): string {
  const [path, direction] = splitSortTerm(term);
  if (direction === 'ASC') return path;
  return direction === 'DESC' ? `-${path}` : `${path}:${direction.toLowerCase()}`;
}

export function pagingPairs(
  { limit, offset, first, last, after, before }: AnyInput,
  { keys }: Spelling,
): Pair[] {
  const page = (name: string): string => `${keys.page}[${name}]`;
  const pairs = (entries: readonly (readonly [string, number | string | null | undefined])[]): Pair[] =>
    entries.flatMap(([name, value]): Pair[] =>
      value === undefined || value === null ? [] : [[name, String(value)]],
    );

  if ((first ?? last ?? after ?? before ?? undefined) === undefined) {
    const isWholePage = limit && typeof offset === 'number' && offset % limit === 0;
    return pairs(
      isWholePage
        ? [
            [page('number'), offset / limit + 1],
            [page('size'), limit],
          ]
        : [
            [keys.limit, limit],
            [keys.offset, offset],
          ],
    );
  }
  // `size` means the usual one of `first` and `last`, but beside a lone offset it would mean `limit`.
  const usual = before && !after ? 'last' : typeof offset === 'number' && !after ? undefined : 'first';
  const sizeName = (name: string): string => page(name === usual ? 'size' : name);
  return pairs([
    [sizeName('first'), first ?? limit],
    [sizeName('last'), last],
    [page('after'), after],
    [page('before'), before],
    [keys.offset, offset],
  ]);
}
