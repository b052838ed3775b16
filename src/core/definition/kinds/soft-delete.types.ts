import type { Definition } from '../../types/definition.js';
import type { EntryOptions } from '../../types/options.js';
import type { ColumnName, RefinerTypes, Spelling } from '../../types/prisma.js';

export interface SoftDeleteMethods<Types extends RefinerTypes, Model> {
  /** Hides the rows in which this nullable column has a value, unless the caller asks for them. */
  softDelete(
    column: Spelling<ColumnName<Types, Model>>['names'],
    options?: EntryOptions<Types>,
  ): Definition<'WITH' | 'ONLY', never>;
}
