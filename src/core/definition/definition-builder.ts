import { columnOf, type Model } from '../model/model.js';
import { aggregate } from './aggregate.js';
import { column, json } from './column.js';
import { computed } from './computed.js';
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

const AGGREGATES = {
  count: aggregate('count'),
  sum: aggregate('sum'),
  avg: aggregate('avg'),
  min: aggregate('min'),
  max: aggregate('max'),
};

/** The `r` of `definitions: (r) => ({ … })`. Its types are those of `DefinitionBuilder`. */
export function definitionBuilder(model: Model): object {
  const columns = (options: ColumnsOptions): Record<string, Declared> => allColumns(model, options);
  return {
    column,
    columns,
    json,
    flags,
    relation,
    exists,
    hasAll,
    search,
    softDelete,
    filter,
    sort,
    computed,
    ...AGGREGATES,
  };
}

function allColumns(model: Model, options: ColumnsOptions): Record<string, Declared> {
  if (!Array.isArray(options.except))
    throw new Error('r.columns() needs `except`: the columns that callers must not probe.');
  for (const name of options.except) columnOf(model, name);
  const included = [...model.columns.values()].filter(
    ({ name, type, quirk }) => type !== 'Json' && quirk !== 'opaque' && !options.except.includes(name),
  );
  return Object.fromEntries(
    included.map(({ name, type, isList }) => [
      name,
      column(name, { filter: options.filter, sort: options.sort && !isList && type !== 'Bytes' }),
    ]),
  );
}
