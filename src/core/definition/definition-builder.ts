import { columnOf, type Model } from '../model/model.js';
import type { RefinerTypes } from '../types/prisma.js';
import type { Declared } from './declared.js';
import { aggregate } from './kinds/aggregate.js';
import type { AggregateMethods } from './kinds/aggregate.types.js';
import { column, json } from './kinds/column.js';
import type { ColumnMethods } from './kinds/column.types.js';
import { computed } from './kinds/computed.js';
import type { ComputedMethods } from './kinds/computed.types.js';
import { filter, sort } from './kinds/custom.js';
import type { CustomMethods } from './kinds/custom.types.js';
import { flags } from './kinds/flags.js';
import type { FlagsMethods } from './kinds/flags.types.js';
import { exists, hasAll, relation } from './kinds/relation.js';
import type { RelationMethods } from './kinds/relation.types.js';
import { search } from './kinds/search.js';
import type { SearchMethods } from './kinds/search.types.js';
import { softDelete } from './kinds/soft-delete.js';
import type { SoftDeleteMethods } from './kinds/soft-delete.types.js';

/**
 * The `r` that a refiner's `definitions` function is given.
 *
 * @example
 * ```ts
 * const byName = (r: DefinitionBuilder<{ PrismaTypes: PrismaTypes }, 'Tag'>) => ({
 *   name: r.column('name', { filter: true }),
 * });
 * ```
 */
export interface DefinitionBuilder<Types extends RefinerTypes, Model>
  extends ColumnMethods<Types, Model>,
    RelationMethods<Types, Model>,
    AggregateMethods<Types, Model>,
    ComputedMethods<Types, Model>,
    SearchMethods<Types, Model>,
    FlagsMethods<Types, Model>,
    SoftDeleteMethods<Types, Model>,
    CustomMethods<Types, Model> {}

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
