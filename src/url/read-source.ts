import { looseName } from '../support/names.js';
import { isList, isObject, isRecord, type UnknownRecord } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import type { QueryParameter } from './options.js';

/** A query string, with or without its `?` or the rest of its URL, or what a framework made of one. */
export type QuerySource = string | URL | URLSearchParams | UnknownRecord;

export interface SourceParameter extends Pick<QueryParameter, 'name' | 'value'> {
  readonly written?: string;
  /** Why it must be refused, if it turns out to be one of ours. */
  readonly fault?: string;
  /** Set where the source cannot tell `key` from `key=`. */
  readonly mayBeBare?: boolean;
}

const STRAY_PERCENT = /%(?![\da-f]{2})/gi;
const URL_START = /^(?:\/|[a-z][a-z\d+.-]*:\/\/|[^=&[?]*\?)/i;
/** Where `qs` and Node's `querystring` stop reading, without a word. */
const FRAMEWORK_PARAMETER_LIMIT = 1000;

export function readSource(source: QuerySource, maxLength: number): SourceParameter[] {
  if (typeof source === 'string') return readString(queryStringIn(source), maxLength);
  if (source instanceof URLSearchParams) {
    // As a form's data, its blanks are blanks. Only `isNull` is commonly written with no `=`.
    return readString(source.toString(), maxLength).map((parameter) =>
      /isnull]?$/.test(looseName(parameter.name)) ? { ...parameter, mayBeBare: true } : parameter,
    );
  }
  if (isObject(source) && isUrl(source)) return readString(source.search.slice(1), maxLength);
  if (isObject(source) && Symbol.iterator in source)
    return readSource(new URLSearchParams(String(source)), maxLength);
  // A Request, say, has no keys of its own and would pass for an empty query.
  if (!isRecord(source))
    throw new TypeError('Expected a query string, a URL, URLSearchParams or a query object.');
  return readObject(source, maxLength);
}

/** Some servers bring URL classes of their own, which `instanceof` would miss. */
function isUrl(source: URL | UnknownRecord): source is URL {
  return typeof source.toJSON === 'function' && typeof source.search === 'string';
}

function queryStringIn(text: string): string {
  if (text.startsWith('?')) return text.slice(1);
  if (!URL_START.test(text)) return text;
  const [beforeFragment = ''] = text.split('#', 1);
  const start = beforeFragment.indexOf('?');
  return start < 0 ? '' : beforeFragment.slice(start + 1);
}

function tooLong(maxLength: number): Error {
  return refusal('LIMIT_EXCEEDED', [], `The query string is longer than the limit of ${maxLength} bytes.`);
}

function readString(query: string, maxLength: number): SourceParameter[] {
  const mayBeLonger = query.length * 3 > maxLength;
  if (query.length > maxLength || (mayBeLonger && new TextEncoder().encode(query).length > maxLength))
    throw tooLong(maxLength);
  const parameters: SourceParameter[] = [];
  for (const pair of query.split('&')) {
    if (pair === '') continue;
    const split = pair.indexOf('=');
    const [rawName, rawValue] = split < 0 ? [pair, undefined] : [pair.slice(0, split), pair.slice(split + 1)];
    const name = decode(rawName);
    const value = rawValue && decode(rawValue);
    if (name !== null && value !== null) parameters.push({ name, value });
    else {
      const [lenient] = new URLSearchParams(pair);
      parameters.push({
        name: lenient?.[0] ?? rawName,
        value: lenient?.[1],
        fault: 'Its percent-encoding is not valid UTF-8. Write a % as %25.',
      });
    }
  }
  return parameters;
}

/** As URLSearchParams decodes, but null for broken UTF-8, where that would put U+FFFD into an operand. */
function decode(text: string): string | null {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced.replace(STRAY_PERCENT, '%25'));
  } catch {
    return null;
  }
}

function readObject(source: UnknownRecord, maxLength: number): SourceParameter[] {
  const parameters: SourceParameter[] = [];
  // A stack and not recursion, since nothing bounds the depth of what a framework hands over.
  const pending: [string, unknown][] = Object.entries(source).reverse();
  let length = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [name, value] = next;
    if (value === undefined) continue;
    if (name.length > maxLength) throw tooLong(maxLength);
    if (isObject(value) && !(value instanceof Date)) {
      const children = childrenOf(name, value);
      if (children.length === 0)
        parameters.push({
          name,
          value: undefined,
          fault: 'It is empty, so the framework dropped part of it.',
        });
      for (const child of children.reverse()) pending.push(child);
    } else {
      const text = value === null ? undefined : String(value instanceof Date ? value.toJSON() : value);
      parameters.push({ name, value: text, mayBeBare: true });
      length += name.length + (text?.length ?? 0);
    }
    if (length > maxLength) throw tooLong(maxLength);
    if (parameters.length >= FRAMEWORK_PARAMETER_LIMIT) {
      throw refusal(
        'LIMIT_EXCEEDED',
        [],
        `The query has reached the limit of ${FRAMEWORK_PARAMETER_LIMIT} parameters, where frameworks drop the rest.`,
      );
    }
  }
  return parameters;
}

function childrenOf(name: string, value: UnknownRecord): [string, unknown][] {
  // qs makes such a list of `a=1&a[b]=2`.
  const isMerged = isList(value) && value.some(isRecord) && !value.every(isObject);
  return Object.entries(value).map(([key, child]) => {
    if (isMerged) return [name, child];
    if (isList(value) && !isRecord(child)) return [name.endsWith('[]') ? name : `${name}[]`, child];
    // Past its depth limit, qs keeps the rest of a name as one key: "[gte]".
    return [key.startsWith('[') ? name + key : `${name}[${key}]`, child];
  });
}
