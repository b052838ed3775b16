import type { Select } from '../backends/client/database.js';
import { selectColumns } from '../core/model/model.js';
import { requireGuard } from '../core/rules/guards.js';
import type { UnknownRecord } from '../support/records.js';
import { AppSelection } from './app-selection.js';
import { derivedNamed, readDerived } from './derived.js';
import type { ListReader } from './list-reader.js';

export interface ShownOptions {
  /** The names of values to give beside the columns. */
  readonly values?: readonly string[] | undefined;
}

/** How a refiner's own methods read rows: by the app's selection, and with the values that it names. */
export interface ShownRows {
  readonly select: Select;
  readonly finish: (rows: readonly UnknownRecord[]) => Promise<UnknownRecord[]>;
}

export async function shownRows({ query, database }: ListReader, options: ShownOptions): Promise<ShownRows> {
  const { rules, request } = query;
  const { select, trim } = new AppSelection(options, rules.model);
  const entries = (options.values ?? []).map((name) => derivedNamed(rules, name));
  if (entries.length === 0) return { select, finish: async (rows) => rows.map(trim) };

  for (const entry of entries) await requireGuard(entry, request.context);
  const sources = entries.map((entry) => entry.source);
  return {
    select: (needed) => select({ ...needed, ...selectColumns(rules.model.key) }),
    async finish(rows) {
      const valuesOf = await readDerived(sources, rows, database, request);
      return rows.map((row) => {
        const values = valuesOf(row);
        return {
          ...trim(row),
          ...Object.fromEntries(entries.map(({ name }, index) => [name, values[index]])),
        };
      });
    },
  };
}
