import { databaseOfSource } from '../backends/database.js';
import { inMemory } from '../backends/memory/in-memory.js';
import { toFindMany } from '../backends/prisma/to-find-many.js';
import type { Query } from '../core/check/query.js';
import type { Rules } from '../core/rules/rules.js';
import { AppSelection } from '../read/app-selection.js';
import type { QueryOptions } from '../read/compile-query.js';
import { compileQuery } from '../read/compile-query.js';
import { ListReader } from '../read/list-reader.js';
import type { Page } from '../read/page/page.js';
import { once } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { after } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';

/** The methods of a refiner that take an input. Their types are those of `Refiner`. */
export function readingMethods(linked: () => Rules): object {
  const compile = (
    input: UnknownRecord,
    context: unknown,
    options?: QueryOptions,
    takesCursors = false,
  ): MaybePromise<Query> => compileQuery({ rules: linked(), input, context, options, takesCursors });
  const open = async (source: unknown, query: MaybePromise<Query>): Promise<ListReader> =>
    new ListReader(await query, databaseOfSource(source, linked().model));

  return {
    compile: (input: UnknownRecord, context: unknown, options?: QueryOptions) =>
      after(compile(input, context, options), toFindMany),
    inMemory: (input: UnknownRecord, context: unknown, options?: QueryOptions) =>
      after(compile(input, context, options), inMemory),

    async findMany(source: unknown, input: UnknownRecord, context: unknown, options: QueryOptions = {}) {
      const reader = await open(source, compile(input, context, options));
      const { select, trim } = new AppSelection(options, linked().model);
      return (await reader.list(select)).map(trim);
    },

    async count(source: unknown, input: UnknownRecord, context: unknown, options?: QueryOptions) {
      return (await open(source, compile(input, context, options, true))).count();
    },

    async paginate(
      source: unknown,
      input: UnknownRecord,
      context: unknown,
      options: QueryOptions = {},
    ): Promise<Page<unknown>> {
      const reader = await open(source, compile(input, context, options, true));
      const { select, trim } = new AppSelection(options, linked().model);
      const page = await reader.page(select);
      const edges = page.edges.map(({ cursor, node }) => ({ cursor, node: trim(node) }));
      return {
        nodes: edges.map(({ node }) => node),
        edges,
        pageInfo: page.pageInfo,
        totalCount: once(() => reader.count()),
      };
    },
  };
}
