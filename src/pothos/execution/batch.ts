import DataLoader from 'dataloader';
import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { Select } from '../../backends/client/database.js';
import { checkSummaries } from '../../core/check/check-summary.js';
import type { SummaryInput } from '../../core/check/summary.js';
import { identityOf } from '../../core/condition/keys.js';
import type { Column } from '../../core/model/model.js';
import type { Shares } from '../../read/children.js';
import type { ListReader } from '../../read/list-reader.js';
import type { RowBudget } from '../../read/row-budget.js';
import { summarize } from '../../read/summary/summarize.js';
import type { UnknownRecord } from '../../support/records.js';
import type { FieldRelation } from '../fields/field-relation.js';
import type { Pace } from './pace.js';

type ResponsePath = GraphQLResolveInfo['path'];

/** Shares one value among all the parents for which the same nodes of an operation are resolved. */
export function perSelection<T>(): (info: GraphQLResolveInfo, create: () => T) => T {
  // The root of the path is new for each execution and each event, whereas a context may be reused.
  const executions = new WeakMap<ResponsePath, { nodes: readonly FieldNode[]; value: T }[]>();
  return ({ path, fieldNodes }, create) => {
    let root = path;
    while (root.prev) root = root.prev;
    const known = executions.get(root) ?? [];
    executions.set(root, known);
    const same = known.find(
      ({ nodes }) =>
        nodes.length === fieldNodes.length && nodes.every((node, index) => node === fieldNodes[index]),
    );
    if (same) return same.value;
    const value = create();
    known.push({ nodes: fieldNodes, value });
    return value;
  };
}

/** Collects the parents that ask in one tick, and reads for all of them in one call. */
export function batchByParent<T>(
  pace: Pace,
  columns: readonly Column[],
  read: (parents: readonly UnknownRecord[]) => Promise<Shares<T>>,
): (parent: UnknownRecord) => Promise<T> {
  const loader: DataLoader<UnknownRecord, T, string> = new DataLoader(
    async (parents) => {
      // Or the cache would keep what waves are meant to let go.
      if (pace.isLarge) loader.clearAll();
      return parents.map(await pace.track(() => read(parents)));
    },
    {
      cacheKeyFn: (parent) => identityOf(parent, columns),
    },
  );
  return (parent) => loader.load(parent);
}

export type LoadRows<T> = (parent: UnknownRecord, select: Select) => Promise<T>;

/**
 * The same, for rows. They are read with one parent's `select`. Each other parent that `hasRows` then calls its
 * own, which is how Pothos learns that the fields below it are loaded.
 */
export function batchRows<T>(
  pace: Pace,
  columns: readonly Column[],
  first: Select,
  read: (parents: readonly UnknownRecord[], select: Select) => Promise<Shares<T>>,
  hasRows: (share: T) => boolean,
): LoadRows<T> {
  const load = batchByParent(pace, columns, async (parents) => {
    let needed: UnknownRecord | undefined;
    const shareOf = await read(parents, (asked) => {
      needed = asked;
      return first(asked);
    });
    return (parent) => ({ share: shareOf(parent), needed });
  });
  return async (parent, select) => {
    const { share, needed } = await load(parent);
    if (needed && hasRows(share)) await select(needed);
    return share;
  };
}

/** Collects the facets and totals that are asked in one tick, of any parents, and reads them together. */
export function batchSummaries(
  reader: ListReader,
  budget: RowBudget,
  pace: Pace,
  relation?: FieldRelation,
): (input: SummaryInput, parent: UnknownRecord) => Promise<unknown> {
  const identify = (parent: UnknownRecord): string => identityOf(parent, relation?.parentColumns ?? []);
  const loader = new DataLoader<readonly [SummaryInput, UnknownRecord], unknown, string>(
    async (asked) => {
      const inputs = new Map(asked.map(([input]) => [keyOf(input), input]));
      const parents = new Map(asked.map(([, parent]) => [identify(parent), parent]));
      const { request } = reader.query;
      const summaries = await checkSummaries([...inputs.values()], request);
      const family = await relation?.familyOf([...parents.values()], request, budget);
      const results = await pace.track(() => summarize(reader, summaries, family));
      const keys = [...inputs.keys()];
      return asked.map(([input, parent]) => {
        try {
          return results[keys.indexOf(keyOf(input))]?.(parent);
        } catch (error) {
          // An error in a key's place fails that key alone.
          return error;
        }
      });
    },
    { cacheKeyFn: ([input, parent]) => keyOf(input) + identify(parent) },
  );
  return (input, parent) => loader.load([input, parent]);
}

/** An app's own scalar may read an edge as a bigint. */
function keyOf(input: SummaryInput): string {
  return JSON.stringify(input, (_, value) => (typeof value === 'bigint' ? String(value) : value));
}
