import { unknownName } from '../../support/names.js';

export type Provider = 'sqlite' | 'postgresql' | 'mysql';

const PROVIDERS: readonly Provider[] = ['sqlite', 'postgresql', 'mysql'];

/** A Prisma driver adapter, which names its provider. */
export interface DriverAdapter {
  readonly provider: 'sqlite' | 'postgres' | 'mysql';
}

/** Everything in which the databases differ. No other module compares provider names. */
export interface Dialect {
  readonly label: string;
  /** Makes `%` and `_` literal. Undefined where Prisma's LIKE has no escape character. */
  readonly likeEscape: string | undefined;
  /** Whether LIKE tells case apart unless Prisma's `mode` says otherwise. */
  readonly hasCaseMode: boolean;
  readonly foldsOnlyAscii: boolean;
  /** Whether NULL sorts above every value when a query does not place it. */
  readonly nullIsLargest: boolean;
  /**
   * How an index on (a, b) is entered in the middle of a run of equal `a`s. `equality`: by `a = x AND
   * b < y`. `ranges`: by an OR, since an equality makes the planner start at the end of the run.
   */
  readonly seeksBy: 'equality' | 'ranges';
  readonly ordersEnumsByName: boolean;
  /** `lossy-in`: an IN list is compared as floats. `float`: everything is. */
  readonly decimals: 'exact' | 'lossy-in' | 'float';
  /** Whether an Int past 32 bits, or text with a NUL, is a database error. */
  readonly hasStrictValues: boolean;
  readonly hasUnsignedIntegers: boolean;
  readonly jsonPath: (keys: readonly string[]) => string | readonly string[];
  /** Whether Prisma offers `gt`, `array_contains` and the like on Json. */
  readonly comparesJson: boolean;
  readonly jsonHasCaseMode: boolean;
  /** The full-text query for rows with all of these words, which hold only letters and digits. */
  readonly fullTextQuery: ((words: readonly string[]) => string) | undefined;
  readonly defaultValueLimit: number;
  readonly maxParameters: number;
  readonly hasShallowParser: boolean;
}

/** Marks an adapter that `extendSqlite` has wrapped. */
export const SQLITE_EXTENDED: unique symbol = Symbol.for('pothos-plugin-refiner.sqlite');
export const SQLITE_ESCAPE_CODE = 27;
/** SQLite's own limit since 3.32. Prisma assumes 999 unless the adapter says more. */
export const SQLITE_MAX_PARAMETERS = 32_766;

function dollarPath(keys: readonly string[]): string {
  return `$${keys.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${JSON.stringify(key)}`)).join('')}`;
}

const sqlite: Dialect = {
  label: 'SQLite',
  likeEscape: undefined,
  hasCaseMode: false,
  foldsOnlyAscii: true,
  nullIsLargest: false,
  seeksBy: 'equality',
  ordersEnumsByName: true,
  decimals: 'float',
  hasStrictValues: false,
  hasUnsignedIntegers: false,
  jsonPath: dollarPath,
  comparesJson: false,
  jsonHasCaseMode: false,
  fullTextQuery: undefined,
  defaultValueLimit: 900,
  maxParameters: 999,
  hasShallowParser: true,
};

const extendedSqlite: Dialect = {
  ...sqlite,
  likeEscape: String.fromCharCode(SQLITE_ESCAPE_CODE),
  maxParameters: SQLITE_MAX_PARAMETERS,
};

const postgresql: Dialect = {
  label: 'PostgreSQL',
  likeEscape: '\\',
  hasCaseMode: true,
  foldsOnlyAscii: false,
  nullIsLargest: true,
  seeksBy: 'equality',
  ordersEnumsByName: false,
  decimals: 'exact',
  hasStrictValues: true,
  hasUnsignedIntegers: false,
  jsonPath: (keys) => keys,
  comparesJson: true,
  jsonHasCaseMode: true,
  fullTextQuery: (words) => words.join(' & '),
  defaultValueLimit: 10_000,
  maxParameters: 32_766,
  hasShallowParser: false,
};

const mysql: Dialect = {
  label: 'MySQL',
  likeEscape: '\\',
  hasCaseMode: false,
  foldsOnlyAscii: false,
  nullIsLargest: false,
  seeksBy: 'ranges',
  ordersEnumsByName: false,
  decimals: 'lossy-in',
  hasStrictValues: false,
  hasUnsignedIntegers: true,
  jsonPath: dollarPath,
  comparesJson: true,
  jsonHasCaseMode: true,
  fullTextQuery: (words) => words.map((word) => `+${word}`).join(' '),
  defaultValueLimit: 10_000,
  maxParameters: 65_535,
  hasShallowParser: false,
};

const DIALECTS: Readonly<Record<Provider, Dialect>> = { sqlite, postgresql, mysql };

export function providerNamed(name: string): Provider {
  const provider = PROVIDERS.find((known) => known === name);
  if (!provider) throw new Error(unknownName('provider', name, PROVIDERS));
  return provider;
}

export function dialectOf(source: Provider | DriverAdapter): Dialect {
  if (typeof source === 'object') {
    if (SQLITE_EXTENDED in source) return extendedSqlite;
    return dialectOf(source.provider === 'postgres' ? 'postgresql' : source.provider);
  }
  return DIALECTS[providerNamed(String(source))];
}
