import DataLoader from 'dataloader';
import type { Dialect } from '../core/model/dialects.js';
import type { Column } from '../core/model/model.js';
import type { UnknownRecord } from '../support/records.js';
import { identityOf } from './parent-link.js';

/** A compound key is a condition for each row, and no mere value in a list. */
const COMPOUND_KEYS_PER_QUERY = 250;

/** Loads one value for each row of a list, all in one call. `loadAll` gives them by `identityOf`. */
export function batchByKey<Value>(
  key: readonly Column[],
  { maxParameters }: Dialect,
  loadAll: (rows: readonly UnknownRecord[]) => Promise<ReadonlyMap<string, Value>>,
): (row: UnknownRecord) => Promise<Value | undefined> {
  // The keys share their query with a filter.
  const maxBatchSize = key.length > 1 ? COMPOUND_KEYS_PER_QUERY : Math.floor(maxParameters / 3);
  const loader = new DataLoader<UnknownRecord, Value | undefined, string>(
    async (rows) => {
      const values = await loadAll(rows);
      return rows.map((row) => values.get(identityOf(row, key)));
    },
    {
      cacheKeyFn: (row) => identityOf(row, key),
      maxBatchSize,
    },
  );
  return (row) => loader.load(row);
}
