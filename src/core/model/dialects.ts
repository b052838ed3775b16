import { unknownName } from '../../support/names.js';

export type Provider = 'sqlite' | 'postgresql' | 'mysql';

const PROVIDERS: readonly Provider[] = ['sqlite', 'postgresql', 'mysql'];

/** A Prisma driver adapter, which names its provider. */
export interface DriverAdapter {
  readonly provider: 'sqlite' | 'postgres' | 'mysql';
  readonly adapterName?: string;
}

/** The language of `to_tsquery`, or of `MATCH … AGAINST (… IN BOOLEAN MODE)`. */
export type FullTextSyntax = 'tsquery' | 'booleanMode';

/** How the databases differ, apart from the SQL that they take. */
export interface Dialect {
  readonly provider: Provider;
  readonly label: string;
  /** Whether a table's name may need a schema, or a database, before it. */
  readonly hasSchemas: boolean;
  /** Makes `%` and `_` literal. Undefined where Prisma's LIKE has no escape character. */
  readonly likeEscape: string | undefined;
  /** Whether LIKE tells case apart unless Prisma's `mode` says otherwise. */
  readonly hasCaseMode: boolean;
  readonly foldsOnlyAscii: boolean;
  /** Whether a foreign key often has another collation than its key, and the left one decides a comparison. */
  readonly collatesByLeft: boolean;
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
  /** Whether an IN list of parameters finds a time of day. On MySQL it finds none, though on MariaDB it does. */
  readonly findsTimesInLists: boolean;
  /** Whether an Int past 32 bits, or text with a NUL, is a database error. */
  readonly hasStrictValues: boolean;
  readonly hasUnsignedIntegers: boolean;
  readonly hasInfinity: boolean;
  readonly jsonPath: (keys: readonly (string | number)[]) => string | readonly string[];
  /** Whether Prisma offers `gt`, `array_contains` and the like on Json. */
  readonly comparesJson: boolean;
  readonly jsonHasCaseMode: boolean;
  readonly fullTextSyntax: FullTextSyntax | undefined;
  readonly defaultValueLimit: number;
  /** Read it for each query: a SQLite adapter may report a lower limit once it has connected. */
  readonly maxParameters: number;
  /** Whether it is Cloudflare's SQLite. Read it for each query too: it may be known only from a request's client. */
  readonly isD1: boolean;
  /** Is shown the adapter of each client, since a Worker has none until a request comes. */
  readonly meet?: (adapter: Pick<DriverAdapter, 'adapterName'>) => void;
  readonly hasShallowParser: boolean;
  /** Whether a subquery that refers to its outer row is always run anew for each, and never hashed. */
  readonly searchesForEachRow: boolean;
  /** Whether a set that is made once is taken to be tiny, so that it must not be joined unless it is. */
  readonly misjudgesSets: boolean;
  /** Whether a subquery in a `WITH` is run once, however often it is named. */
  readonly sharesNamedSets: boolean;
  /** Whether a table may be partitioned by a column that is no part of its key. */
  readonly hasShards: boolean;
  /** How one statement seeks the first rows of each of several parents. */
  readonly seeksEachBy: 'lateral' | 'correlatedList' | 'union';
}

/** On an adapter that `extendSqlite` has wrapped, a function that gives its limit of parameters. */
export const SQLITE_EXTENDED: unique symbol = Symbol.for('pothos-plugin-refiner.sqlite');
export const SQLITE_ESCAPE_CODE = 27;
/** SQLite's own limit since 3.32. Prisma assumes 999 unless the adapter says more. */
const SQLITE_MAX_PARAMETERS = 32_766;
const D1_MAX_PARAMETERS = 98;
/** For scopes, cursors and paging, which share a query with the caller's values. */
const SPARE_PARAMETERS = 30;

function dollarPath(keys: readonly (string | number)[]): string {
  return `$${keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${JSON.stringify(key)}`)).join('')}`;
}

const sqlite: Dialect = {
  provider: 'sqlite',
  label: 'SQLite',
  hasSchemas: false,
  likeEscape: undefined,
  hasCaseMode: false,
  foldsOnlyAscii: true,
  collatesByLeft: true,
  nullIsLargest: false,
  seeksBy: 'equality',
  ordersEnumsByName: true,
  decimals: 'float',
  findsTimesInLists: true,
  hasStrictValues: false,
  hasUnsignedIntegers: false,
  hasInfinity: false,
  jsonPath: dollarPath,
  comparesJson: false,
  jsonHasCaseMode: false,
  fullTextSyntax: undefined,
  defaultValueLimit: 900,
  maxParameters: 999,
  isD1: false,
  hasShallowParser: true,
  searchesForEachRow: true,
  misjudgesSets: false,
  sharesNamedSets: true,
  hasShards: false,
  seeksEachBy: 'correlatedList',
};

const postgresql: Dialect = {
  provider: 'postgresql',
  label: 'PostgreSQL',
  hasSchemas: true,
  likeEscape: '\\',
  hasCaseMode: true,
  foldsOnlyAscii: false,
  collatesByLeft: false,
  nullIsLargest: true,
  seeksBy: 'equality',
  ordersEnumsByName: false,
  decimals: 'exact',
  findsTimesInLists: true,
  hasStrictValues: true,
  hasUnsignedIntegers: false,
  hasInfinity: true,
  jsonPath: (keys) => keys.map(String),
  comparesJson: true,
  jsonHasCaseMode: true,
  fullTextSyntax: 'tsquery',
  defaultValueLimit: 10_000,
  maxParameters: 32_766,
  isD1: false,
  hasShallowParser: false,
  searchesForEachRow: false,
  misjudgesSets: true,
  sharesNamedSets: true,
  hasShards: true,
  seeksEachBy: 'lateral',
};

const mysql: Dialect = {
  provider: 'mysql',
  label: 'MySQL',
  hasSchemas: true,
  likeEscape: '\\',
  hasCaseMode: false,
  foldsOnlyAscii: false,
  collatesByLeft: false,
  nullIsLargest: false,
  seeksBy: 'ranges',
  ordersEnumsByName: false,
  decimals: 'lossy-in',
  findsTimesInLists: false,
  hasStrictValues: false,
  hasUnsignedIntegers: true,
  hasInfinity: false,
  jsonPath: dollarPath,
  comparesJson: true,
  jsonHasCaseMode: true,
  fullTextSyntax: 'booleanMode',
  defaultValueLimit: 10_000,
  maxParameters: 65_535,
  isD1: false,
  hasShallowParser: false,
  searchesForEachRow: false,
  misjudgesSets: false,
  sharesNamedSets: false,
  hasShards: false,
  seeksEachBy: 'union',
};

export function providerNamed(name: string): Provider {
  const provider = PROVIDERS.find((known) => known === name);
  if (!provider) throw new Error(unknownName('provider', name, PROVIDERS));
  return provider;
}

export function dialectOf(source: Provider | DriverAdapter): Dialect {
  if (typeof source === 'object')
    return source.provider === 'sqlite'
      ? sqliteBehind(source)
      : dialectOf(source.provider === 'postgres' ? 'postgresql' : source.provider);
  const provider = providerNamed(String(source));
  return provider === 'sqlite' ? sqliteBehind({ provider }) : { postgresql, mysql }[provider];
}

function isD1Adapter({ adapterName }: Pick<DriverAdapter, 'adapterName'>): boolean {
  return adapterName?.startsWith('@prisma/adapter-d1') === true;
}

/** An adapter reports its limit only once it has connected, which is after start-up. D1's is known by name. */
export function expectedSqliteParameters(adapter: Pick<DriverAdapter, 'adapterName'>): number {
  return isD1Adapter(adapter) ? D1_MAX_PARAMETERS : SQLITE_MAX_PARAMETERS;
}

function sqliteBehind(adapter: DriverAdapter & { readonly [SQLITE_EXTENDED]?: () => number }): Dialect {
  const extendedLimit = adapter[SQLITE_EXTENDED];
  let isD1 = isD1Adapter(adapter);
  const limit = (): number =>
    Math.min(extendedLimit?.() ?? sqlite.maxParameters, isD1 ? D1_MAX_PARAMETERS : Number.POSITIVE_INFINITY);
  return {
    ...sqlite,
    likeEscape: extendedLimit && String.fromCharCode(SQLITE_ESCAPE_CODE),
    defaultValueLimit: Math.min(sqlite.defaultValueLimit, limit() - SPARE_PARAMETERS),
    get maxParameters() {
      return limit();
    },
    get isD1() {
      return isD1;
    },
    meet(other) {
      isD1 ||= isD1Adapter(other);
    },
  };
}
