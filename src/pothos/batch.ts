import DataLoader from 'dataloader';
import type { Column } from '../model/model.js';
import type { UnknownRecord } from '../support/records.js';
import { identityOf } from './parent-link.js';

/** Few enough keys to fit beside a filter in one query: a compound key is a condition for each row. */
const BATCH_SIZE = { simple: 10_000, compound: 250 };

/** Loads one value for each row of a list, all in one call. `loadAll` gives them by `identityOf`. */
export function batchByKey<Value>(
  key: readonly Column[],
  loadAll: (rows: readonly UnknownRecord[]) => Promise<ReadonlyMap<string, Value>>,
): (row: UnknownRecord) => Promise<Value | undefined> {
  const loader = new DataLoader<UnknownRecord, Value | undefined, string>(
    async (rows) => {
      const values = await loadAll(rows);
      return rows.map((row) => values.get(identityOf(row, key)));
    },
    {
      cacheKeyFn: (row) => identityOf(row, key),
      maxBatchSize: key.length > 1 ? BATCH_SIZE.compound : BATCH_SIZE.simple,
    },
  );
  return (row) => loader.load(row);
}
