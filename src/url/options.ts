import type { Rules } from '../core/rules/rules.js';

/**
 * One decoded parameter of a query string.
 *
 * @example
 * ```ts
 * const renamed = (parameter: QueryParameter): QueryParameter => ({ ...parameter, name: 'sort' });
 * ```
 */
export interface QueryParameter {
  readonly name: string;
  /** Undefined for a key with no `=`. */
  readonly value: string | undefined;
  /** The name as the caller wrote it, for errors and page links. Keep it when you rewrite a parameter. */
  readonly written: string;
}

export type SummaryKey = 'facets' | 'totals';

/** Keys only where the refiner declares what they speak of. Elsewhere their names are the app's. */
export type DeclaredKey = SummaryKey | 'using';

export type Key =
  | 'filter'
  | 'sort'
  | 'page'
  | 'perPage'
  | 'limit'
  | 'offset'
  | 'fields'
  | 'include'
  | 'related'
  | DeclaredKey;

/**
 * How an API spells its query strings.
 *
 * @example
 * ```ts
 * const options: UrlOptions = { keys: { filter: 'search' }, aliases: { q: 'search', price_from: 'price.gte' } };
 * ```
 */
export interface UrlOptions {
  /** Other names for the top-level keys. */
  readonly keys?: Readonly<Partial<Record<Key, string>>>;
  /** Also reads filters with no key (`true`: `?author_id=10`) or behind a prefix (`'f_'`: `?f_author_id=10`). */
  readonly flat?: boolean | string;
  /** Parameters that stand for a path in the filter. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** Between the members of a list. A comma by default. */
  readonly separator?: string;
  /** Parameters to leave alone, though they resemble a key or `flat` would take them for filters. */
  readonly ignore?: readonly (string | RegExp)[];
  /** Rewrites the parameters before they are parsed. */
  readonly rewrite?: (parameters: readonly QueryParameter[]) => readonly QueryParameter[];
}

/** The options with their defaults filled in. */
export interface Spelling extends Omit<UrlOptions, 'keys' | 'aliases'> {
  readonly keys: Readonly<Record<Key, string>>;
  /** Without the declared keys. */
  readonly keysByName: ReadonlyMap<string, Key>;
  readonly aliases: ReadonlyMap<string, string>;
  readonly separator: string;
}

/** The keys that make up a refiner's input. The others shape the rows of a REST answer. */
export const INPUT_KEYS: readonly Key[] = ['filter', 'sort', 'page', 'perPage', 'limit', 'offset'];
export const KEYS: readonly Key[] = [...INPUT_KEYS, 'fields', 'include', 'related'];
export const SUMMARY_KEYS: readonly SummaryKey[] = ['facets', 'totals'];
const DECLARED_KEYS: readonly DeclaredKey[] = [...SUMMARY_KEYS, 'using'];

const DEFAULT_KEYS: Spelling['keys'] = {
  filter: 'filter',
  sort: 'sort',
  page: 'page',
  perPage: 'per_page',
  limit: 'limit',
  offset: 'offset',
  fields: 'fields',
  include: 'include',
  related: 'related',
  facets: 'facets',
  totals: 'totals',
  using: 'using',
};

const DEFAULT_SPELLING: Spelling = resolve({});

export function spellingOf(options: UrlOptions | undefined): Spelling {
  return options ? resolve(options) : DEFAULT_SPELLING;
}

function resolve(options: UrlOptions): Spelling {
  const keys = { ...DEFAULT_KEYS, ...options.keys };
  const keysByName = new Map(KEYS.map((key) => [keys[key], key]));
  if (keysByName.size < KEYS.length)
    throw new Error('Two top-level keys of the query string have the same name.');
  if (Object.values(keys).some((name) => /[[.]/.test(name)))
    throw new Error('A top-level key of the query string cannot hold [ or a dot.');
  if (!/^[^\w.:-]$/.test(options.separator ?? ','))
    throw new Error('The list separator must be one character that no name or sort holds.');
  return {
    ...options,
    keys,
    keysByName,
    aliases: new Map(Object.entries(options.aliases ?? {})),
    separator: options.separator ?? ',',
  };
}

export function declaredKeysOf(rules: Rules, among: readonly DeclaredKey[] = DECLARED_KEYS): DeclaredKey[] {
  return among.filter((key) => rules[key].byName.size > 0);
}

/** A key that shares its name with another parameter would never be read. */
export function refuseTakenKeys(declared: readonly DeclaredKey[], { keys, aliases }: Spelling): void {
  for (const key of declared) {
    const name = keys[key];
    if (aliases.has(name) || Object.values(keys).filter((other) => other === name).length > 1)
      throw new Error(`The parameter "${name}" has another meaning. Rename it with \`url.keys.${key}\`.`);
  }
}

export function isIgnored(name: string, { ignore }: Spelling): boolean {
  return (
    ignore?.some((pattern) => (typeof pattern === 'string' ? pattern === name : name.search(pattern) >= 0)) ??
    false
  );
}
