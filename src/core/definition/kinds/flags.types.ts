import type { Definition } from '../../types/definition.js';
import type { Allowed, FilterOptions } from '../../types/options.js';
import type { ColumnOfKind, RefinerTypes, Spelling } from '../../types/prisma.js';

export interface FlagsMethods<Types extends RefinerTypes, Model> {
  /** Named bits of an Int or BigInt column. Without SQL, a value with a bit above them all matches nothing. */
  flags<Flag extends string>(
    column: Spelling<ColumnOfKind<Types, Model, 'Int' | 'BigInt'>>['names'],
    options: FilterOptions<Types, { hasAll?: readonly Flag[]; hasAny?: readonly Flag[] }> & {
      flags: Record<Flag, number | bigint>;
    },
  ): Definition<Allowed<Record<'hasAll' | 'hasAny', readonly Flag[]>, true, never>, never>;
}
