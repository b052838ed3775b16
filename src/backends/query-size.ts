import type { Condition } from '../core/condition/condition.js';
import { valuesIn } from '../core/condition/inspect.js';
import type { Dialect } from '../core/model/dialects.js';
import type { Limits } from '../core/model/limits.js';
import type { Column } from '../core/model/model.js';
import { refusal } from '../support/refiner-error.js';

/** For LIMIT, OFFSET and whatever the app adds to the query. */
const RESERVED_PARAMETERS = 20;
/** A compound key or a date is a condition for each row, and no mere value in a list. */
const CONDITIONS_PER_QUERY = 250;

export function fitsQuery(parameters: number, { maxParameters }: Dialect): boolean {
  return parameters <= maxParameters - RESERVED_PARAMETERS;
}

export function refuseOversized(
  size: { readonly parameters: number; readonly joins: number },
  { dialect, limits }: { readonly dialect: Dialect; readonly limits: Limits },
): void {
  const maxParameters = dialect.maxParameters - RESERVED_PARAMETERS;
  if (!fitsQuery(size.parameters, dialect))
    throw tooLarge(`The filter expands to more than the limit of ${maxParameters} values for one query.`);
  if (size.joins > limits.maxJoins)
    throw tooLarge(
      `The filter has more than the limit of ${limits.maxJoins} separate conditions on to-one relations.`,
    );
}

export function tooLarge(message: string): Error {
  return refusal('LIMIT_EXCEEDED', ['filter'], message);
}

/** How many rows' keys fit into one query beside a condition. A few queries name each key twice. */
export function keysPerQuery(key: readonly Column[], beside: Condition, { maxParameters }: Dialect): number {
  const used = RESERVED_PARAMETERS + valuesIn(beside);
  const perKey = key.reduce((sum, { type }) => sum + (type === 'DateTime' ? 3 : 1), 0);
  const fitting = Math.max(1, Math.floor(Math.min(maxParameters / 3, (maxParameters - used) / 2) / perKey));
  return perKey > 1 ? Math.min(CONDITIONS_PER_QUERY, fitting) : fitting;
}
