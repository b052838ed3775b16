import type { Dialect } from '../model/dialects.js';
import type { Limits } from '../model/limits.js';
import type { UnknownRecord as Where } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import { fitSqliteParser } from './sqlite-parser.js';

export interface QuerySize {
  nodes: number;
  parameters: number;
  joins: number;
}

/** For LIMIT, OFFSET and whatever the app adds to the query. */
const RESERVED_PARAMETERS = 20;
/** No `where` this small can overflow SQLite's parser. */
const SURELY_SHALLOW_NODES = 6;

/** Refuses a `where` that the database would reject. Scopes and cursors are part of it by now. */
export function fitToDatabase(
  where: Where,
  size: QuerySize,
  { dialect, limits }: { readonly dialect: Dialect; readonly limits: Limits },
): Where {
  const maxParameters = dialect.maxParameters - RESERVED_PARAMETERS;
  if (size.parameters > maxParameters) {
    throw tooLarge(`The filter expands to more than the limit of ${maxParameters} values for one query.`);
  }
  if (size.joins > limits.maxJoins) {
    throw tooLarge(
      `The filter has more than the limit of ${limits.maxJoins} separate conditions on to-one relations.`,
    );
  }
  if (!dialect.hasShallowParser || size.nodes <= SURELY_SHALLOW_NODES) return where;
  const fitted = fitSqliteParser(where);
  if (!fitted)
    throw tooLarge(`The filter is too intricate for ${dialect.label}. Use less nesting or fewer conditions.`);
  return fitted;
}

function tooLarge(message: string): Error {
  return refusal('LIMIT_EXCEEDED', ['filter'], message);
}
