import type { Condition } from '../../core/condition/condition.js';
import { ALWAYS } from '../../core/condition/condition.js';
import type { Step } from '../../core/condition/value.js';
import type { Term } from '../../core/order/order-term.js';
import { pathOf } from '../../core/order/order-term.js';
import { quote } from '../../support/names.js';
import type { RefinerError } from '../../support/refiner-error.js';
import { refusal } from '../../support/refiner-error.js';

/** What a node asks that no Prisma `where` can say, if anything. */
export function nodeBeyondPrisma(node: Condition): string | undefined {
  if ('column' in node && node.column.derivation) return `A filter by ${node.column.name}`;
  if (node.kind === 'pattern' && node.folds)
    return `Ignoring ${node.folds} in ${quote(node.pieces.join(''))}`;
  if (node.kind === 'bits' && !node.listed) return `A test of the flags in "${node.column.name}"`;
  if (node.kind === 'fullText' && node.index) return 'This full-text search';
  return node.kind === 'sql' ? 'A filter that is written in SQL' : undefined;
}

/** What a term asks that no Prisma `orderBy` can say, if anything. */
export function termBeyondPrisma(term: Term): string | undefined {
  const { derivation } = term.column;
  const isPlain = (steps: readonly Step[]): boolean => steps.every((step) => step.where === ALWAYS);
  const isSayable =
    derivation?.kind === 'aggregate'
      ? term.counts &&
        isPlain(derivation.steps) &&
        !derivation.steps.slice(0, -1).some((step) => step.relation.many)
      : isPlain(term.steps) && (!derivation || derivation.kind === 'relevance');
  return isSayable ? undefined : `A sort by ${pathOf(term)}`;
}

export function needsSql(argument: string, what: string, isSqlOn = true): RefinerError {
  const remedy = isSqlOn ? 'read this list with findMany() or paginate() on a Prisma client' : 'switch it on';
  return refusal('UNSUPPORTED', [argument], `${what} needs SQL. The server must ${remedy}.`);
}
