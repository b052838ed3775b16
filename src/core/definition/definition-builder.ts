import { columnOf, type Model } from '../model/model.js';
import { column, json } from './column.js';
import { filter, sort } from './custom.js';
import type { Declared } from './declared.js';
import { flags } from './flags.js';
import { exists, hasAll, relation } from './relation.js';
import { search } from './search.js';
import { softDelete } from './soft-delete.js';

interface ColumnsOptions {
  readonly except: readonly string[];
  readonly filter?: boolean;
  readonly sort?: boolean;
}

/** The `r` of `definitions: (r) => ({ … })`. Its types are those of `DefinitionBuilder`. */
export function definitionBuilder(model: Model): object {
  const columns = (options: ColumnsOptions): Record<string, Declared> => allColumns(model, options);
  return { column, columns, json, flags, relation, exists, hasAll, search, softDelete, filter, sort };
}

function allColumns(model: Model, options: ColumnsOptions): Record<string, Declared> {
  if (!Array.isArray(options.except))
    throw new Error('r.columns() needs `except`: the columns that callers must not probe.');
  for (const name of options.except) columnOf(model, name);
  const included = [...model.columns.values()].filter(
    ({ name, type }) => type !== 'Json' && !options.except.includes(name),
  );
  return Object.fromEntries(
    included.map(({ name, type, isList }) => [
      name,
      column(name, { filter: options.filter, sort: options.sort && !isList && type !== 'Bytes' }),
    ]),
  );
}
