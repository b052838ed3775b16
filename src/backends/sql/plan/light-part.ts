import type { Condition } from '../../../core/condition/condition.js';
import { ALWAYS } from '../../../core/condition/condition.js';
import { readsMany, someNode } from '../../../core/condition/inspect.js';
import { and, or, related } from '../../../core/condition/logic.js';
import {
  anchorOf,
  conjunctsOf,
  isDerived,
  isNarrow,
  isOnColumns,
} from '../../../core/condition/narrowing.js';
import type { Model } from '../../../core/model/model.js';

/** The tests that may be repeated wherever a statement names its outer rows. A pattern counts as several. */
const BUDGET = 32;
const PATTERN_COST = 12;

/**
 * A condition that these rows pass too, and that is cheap to ask again: the tests that name their tenant or their
 * keys, and then plain ones while the budget lasts.
 */
export function lightPart(where: Condition, model: Model): Condition {
  let budget = BUDGET;
  const spend = (part: Condition): Condition => {
    const cost = costOf(part);
    if (cost > budget) return ALWAYS;
    budget -= cost;
    return part;
  };
  function lighten(all: Condition, owner: Model): Condition {
    const anchor = anchorOf(all, owner);
    const lightened = (part: Condition): Condition => {
      if (part !== anchor) return isNarrow(part, owner) && isOnColumns(part) ? part : spend(part);
      if (part.kind === 'or') return or(part.parts.map((inner) => lighten(inner, owner)));
      return part.kind === 'related'
        ? related(part.relation, lighten(part.where, part.relation.target), part.isScope)
        : ALWAYS;
    };
    return and(conjunctsOf(all).map(lightened));
  }
  return lighten(where, model);
}

function costOf(part: Condition): number {
  let cost = 0;
  const isHeavy = someNode(part, (node) => {
    cost += node.kind === 'pattern' || node.kind === 'fullText' ? PATTERN_COST : Number(!('parts' in node));
    return readsMany(node) || isDerived(node) || deniesStep(node);
  });
  return isHeavy ? Number.POSITIVE_INFINITY : cost;
}

/**
 * A step may be looked up among the light part's rows only, and finds nothing for the others. Negated, it would then
 * let in the very rows that it had kept out of the light part.
 */
function deniesStep(node: Condition): boolean {
  return (node.kind === 'not' || node.kind === 'paired') && someNode(node, ({ kind }) => kind === 'related');
}
