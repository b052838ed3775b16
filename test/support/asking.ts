import { RefinerError, sql } from 'pothos-plugin-refiner/core';
import { expect } from 'vitest';

export const delegateOf = (prisma, refiner) =>
  prisma[refiner.model[0].toLowerCase() + refiner.model.slice(1)];
export const idOf = (row) =>
  typeof row.id === 'bigint' ? Number(row.id) : (row.id ?? `${row.productId}:${row.site}`);

export function asking(prisma) {
  /** The ids of the rows that an input selects, in their order. */
  async function ids(refiner, input, context = {}, options = undefined) {
    const rows = await refiner.findMany(prisma, { limit: 100, ...input }, context, options);
    return rows.map(idOf);
  }

  /** The ids that a whole cursor walk meets, in list order. `between` runs after each page. */
  async function walk(
    refiner,
    input,
    { size = 4, backward = false, context = {}, between = undefined } = {},
  ) {
    let met = [];
    for (let cursor: string | undefined, pages = 0; pages < 500; pages++) {
      const position = backward ? { last: size, before: cursor } : { first: size, after: cursor };
      const page = await refiner.paginate(prisma, { ...input, ...position }, context);
      met = backward ? [...page.nodes.map(idOf), ...met] : [...met, ...page.nodes.map(idOf)];
      if (!page.pageInfo[backward ? 'hasPreviousPage' : 'hasNextPage']) return met;
      expect(page.nodes).toHaveLength(size);
      cursor = page.pageInfo[backward ? 'startCursor' : 'endCursor'];
      await between?.(page.nodes.at(backward ? 0 : -1), pages);
    }
    throw new Error('The walk does not end.');
  }

  return { ids, walk };
}

/** The RefinerError that `work` must throw. */
export async function refusalOf(work) {
  const error = await (async () => work())().then(
    () => new Error('The input was accepted.'),
    (thrown) => thrown,
  );
  if (!(error instanceof RefinerError)) throw error;
  return error;
}

/** The error that `work` must throw, which is the server's and so no RefinerError. */
export async function faultOf(work) {
  const error = await (async () => work())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(Error);
  expect(error).not.toBeInstanceOf(RefinerError);
  return error.message;
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const nested = (count, wrap, leaf) => times(count, (index) => index).reduce(wrap, leaf);

/** The same refiner, with a condition that holds for every row and that only SQL can run. */
export const forcedToSql = (refiner) =>
  refiner.extend(`${refiner.name}InSql`, {
    definitions: (r) => ({ inSql: r.filter({ operand: 'Boolean', always: true, sql: () => sql`1 = 1` }) }),
  });
