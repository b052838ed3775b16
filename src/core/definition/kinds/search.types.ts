import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Definition } from '../../types/definition.js';
import type { FilterOptions } from '../../types/options.js';
import type { ColumnPath } from '../../types/paths.js';
import type { RefinerTypes } from '../../types/prisma.js';

export interface SearchMethods<Types extends RefinerTypes, Model> {
  /** Each word must be in one of the text columns or `r.computed` texts, or equal one of the number or UUID columns. */
  search<const Path extends string = never>(
    paths: readonly (ColumnPath<Types, Model, Path, 'any'> | Definition)[],
    options?: FilterOptions<Types, string> & {
      /** Uses the database's full-text search. PostgreSQL and MySQL only. */
      fullText?:
        | boolean
        | {
            /** Whether a word also finds those that start with it. */
            prefix?: boolean;
            /** A text search configuration, such as `english`. PostgreSQL with SQL only. */
            language?: string;
            /** The database's name for a `tsvector` column that holds these columns. PostgreSQL with SQL only. */
            vector?: string;
          };
      /** Ignores Latin accents. Needs SQL. */
      ignoreAccents?: boolean;
      validate?: StandardSchemaV1<unknown, string>;
    },
  ): Definition<string, never>;
}
