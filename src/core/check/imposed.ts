import { fromWhere } from '../app-input/from-where.js';
import { asScope } from '../condition/as-scope.js';
import type { Condition } from '../condition/condition.js';
import { valuesIn } from '../condition/inspect.js';
import type { Target } from '../model/model.js';

/** For the caller's filter, the cursor and the page, which share a query with it. */
const SPARE_VALUES = 24;

/** Reads a `where` that the server imposes. `culprit` names it in errors, which are never the caller's. */
export function imposedWhere(where: unknown, { model, dialect }: Target, culprit: string): Condition {
  const condition = fromWhere(where, model, dialect, culprit);
  const [count, most] = [valuesIn(condition), dialect.maxParameters - SPARE_VALUES];
  if (count > most)
    throw new Error(
      `${culprit} holds ${count} values, and a query on ${dialect.label} has room for ${most}.`,
    );
  return asScope(condition);
}
