import type { ClientSettings, Database } from '../backends/client/database.js';
import { databaseOfSource } from '../backends/client/database.js';
import { inMemory } from '../backends/memory/in-memory.js';
import { toFindMany } from '../backends/prisma/to-find-many.js';
import { checkSummaries } from '../core/check/check-summary.js';
import type { Query } from '../core/check/query.js';
import type { SummaryInput } from '../core/check/summary.js';
import { STATISTICS } from '../core/check/summary.js';
import type { Rules } from '../core/rules/rules.js';
import { startRequest } from '../core/rules/rules.js';
import type { QueryOptions } from '../read/compile-query.js';
import { compileQuery } from '../read/compile-query.js';
import { everyPage, refusePaging } from '../read/every-row.js';
import { explain } from '../read/explain.js';
import { ListReader } from '../read/list-reader.js';
import { keyQuery } from '../read/one-row.js';
import type { Page } from '../read/page/page.js';
import type { ShownOptions } from '../read/shown-rows.js';
import { shownRows } from '../read/shown-rows.js';
import { summarize } from '../read/summary/summarize.js';
import { blame } from '../support/blame.js';
import { once } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after } from '../support/maybe-promise.js';
import { refuseUnknownOptions, unknownName } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import { isRecord, toArray } from '../support/records.js';

/** The methods of a refiner that take an input. Their types are those of `Refiner`. */
export function readingMethods(linked: () => Rules, settings: ClientSettings): object {
  const compile = (input: UnknownRecord, context: unknown, options?: QueryOptions): MaybePromise<Query> =>
    compileQuery({ rules: linked(), input, context, options });
  const connect: Connect = (client, context) => databaseOfSource(client, linked().model, settings, context);

  return {
    compile: (input: UnknownRecord, context: unknown, options?: QueryOptions) =>
      after(compile(input, context, options), toFindMany),

    inMemory: (input: UnknownRecord, context: unknown, options?: QueryOptions) =>
      after(compile(input, context, options), inMemory),

    ...databaseMethods(linked, connect),

    async explain(client: unknown, input: UnknownRecord, context: unknown, given: ExplainOptions = {}) {
      const { method = 'paginate', databasePlans, ...options } = given;
      if (!EXPLAINED.includes(method)) throw new Error(unknownName('method', String(method), EXPLAINED));
      const read = (watched: Database): Promise<unknown> =>
        databaseMethods(linked, () => watched)[method](client, input, context, options);
      return explain(connect(client, context), read, databasePlans ? settings.dialect : undefined);
    },
  };
}

type Connect = (client: unknown, context: unknown) => Database;
type Explained = 'paginate' | 'findMany' | 'count' | 'facets';
type Method = (
  client: unknown,
  input: UnknownRecord,
  context: unknown,
  options: QueryOptions,
) => Promise<unknown>;

const EXPLAINED: readonly Explained[] = ['paginate', 'findMany', 'count', 'facets'];

interface ReadOptions extends QueryOptions, ShownOptions {
  /** For `findUnique`, which takes no input. */
  readonly using?: unknown;
}

interface ExplainOptions extends QueryOptions {
  readonly method?: Explained;
  readonly databasePlans?: boolean;
}

function databaseMethods(linked: () => Rules, connect: Connect): Record<Explained, Method> & UnknownRecord {
  async function open(
    client: unknown,
    input: UnknownRecord,
    context: unknown,
    options: QueryOptions | undefined,
    takesCursors = false,
  ): Promise<ListReader> {
    const database = connect(client, context);
    const source = { rules: linked(), input, context, clientScope: database.scopeOf, options, takesCursors };
    return new ListReader(await compileQuery(source), database);
  }

  return {
    async findMany(source: unknown, input: UnknownRecord, context: unknown, options: ReadOptions = {}) {
      const reader = await open(source, input, context, options);
      const { select, finish } = await shownRows(reader, options);
      return finish(await reader.list(select));
    },

    async findUnique(source: unknown, key: unknown, context: unknown, options: ReadOptions = {}) {
      const database = connect(source, context);
      const query = await keyQuery(
        { rules: linked(), context, clientScope: database.scopeOf, options },
        { parts: key, nameOf: ({ name }) => name },
        options.using,
      );
      const reader = new ListReader(query, database);
      const { select, finish } = await shownRows(reader, options);
      return (await finish(await reader.list(select)))[0] ?? null;
    },

    async *iterate(source: unknown, input: UnknownRecord, context: unknown, options: ReadOptions = {}) {
      refusePaging(input);
      const reader = await open(source, input, context, options);
      const { select, finish } = await shownRows(reader, options);
      for await (const rows of everyPage(reader, select)) yield* await finish(rows);
    },

    async facets(
      source: unknown,
      input: UnknownRecord,
      context: unknown,
      options: QueryOptions & SummaryOptions,
    ) {
      const inputs = summaryInputs(options);
      const summaries = await checkSummaries(
        inputs,
        startRequest(linked(), context, undefined, options.only),
      );
      const results = (await summarize(await open(source, input, context, options, true), summaries)).map(
        (resultOf) => resultOf({}),
      );
      const named = inputs.map(({ facet }, index): [string, unknown] => [facet ?? '', results[index]]);
      const { '': totals = {}, ...facets } = Object.fromEntries(named);
      return { facets, totals };
    },

    async count(source: unknown, input: UnknownRecord, context: unknown, options?: QueryOptions) {
      return (await open(source, input, context, options, true)).count();
    },

    async paginate(
      source: unknown,
      input: UnknownRecord,
      context: unknown,
      options: ReadOptions = {},
    ): Promise<Page<unknown>> {
      const reader = await open(source, input, context, options, true);
      const { select, finish } = await shownRows(reader, options);
      const page = await reader.page(select);
      const nodes = await finish(page.nodes);
      return {
        nodes,
        edges: page.edges.map(({ cursor }, index) => ({ cursor, node: nodes[index] })),
        pageInfo: page.pageInfo,
        totalCount: once(() => reader.count()),
      };
    },
  };
}

interface SummaryOptions {
  readonly facets?: UnknownRecord;
  readonly totals?: readonly string[];
}

const FACET_OPTIONS = [
  'limit',
  'by',
  'edges',
  'sort',
  'withEmpty',
  'bucketCount',
  'keepOwnFilter',
  'totals',
  'facets',
];

function summaryInputs({ facets = {}, totals = [] }: SummaryOptions): SummaryInput[] {
  const inputs = facetInputs(facets).map(([, input]) => input);
  return totals.length > 0 ? [...inputs, { totals: everyStatistic(totals) }] : inputs;
}

function facetInputs(facets: unknown): [string, SummaryInput][] {
  if (!isRecord(facets)) throw new Error('`facets` must be an object, as in { status: true }.');
  const asked = Object.entries(facets).filter(([, options]) => options);
  return asked.map(([facet, options]) => {
    const given = isRecord(options) ? options : {};
    blame(`The facet "${facet}"`, () => refuseUnknownOptions(given, FACET_OPTIONS));
    return [
      facet,
      {
        ...given,
        facet,
        totals: everyStatistic(given.totals ?? []),
        facets: facetInputs(given.facets ?? {}),
      },
    ];
  });
}

function everyStatistic(names: unknown): SummaryInput['totals'] {
  return toArray(names).map((name) => [String(name), STATISTICS]);
}
