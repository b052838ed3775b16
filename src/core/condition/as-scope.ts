import { extended } from '../../support/records.js';
import type { Condition } from './condition.js';

/** The same condition, with the tests that say whose rows are left marked as the server's. */
export function asScope(condition: Condition): Condition {
  switch (condition.kind) {
    case 'null':
    case 'compare':
    case 'in':
      return extended(condition, { isScope: true });
    case 'related':
      return { ...condition, where: asScope(condition.where), isScope: true };
    case 'and':
    case 'or':
      return condition.parts.length > 0 ? { ...condition, parts: condition.parts.map(asScope) } : condition;
    default:
      return condition;
  }
}
