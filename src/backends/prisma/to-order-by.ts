import type { Condition } from '../../core/condition/condition.js';
import type { Step } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Term } from '../../core/order/order-term.js';
import { nullsToPlace } from '../../core/order/order-term.js';
import { keyed, type UnknownRecord } from '../../support/records.js';
import { needsSql, termBeyondPrisma } from './beyond-prisma.js';

/** `rows` is the condition that the sorted rows pass. */
export function toOrderBy(terms: readonly Term[], dialect: Dialect, rows: Condition): UnknownRecord[] {
  return terms.map((term) => {
    const beyond = termBeyondPrisma(term);
    if (beyond) throw needsSql('sort', beyond);
    return within(term.steps, orderByValue(term, dialect, rows));
  });
}

function within(steps: readonly Step[], inner: UnknownRecord): UnknownRecord {
  return steps.reduceRight((value, { relation }) => keyed(relation.name, value), inner);
}

function orderByValue(term: Term, dialect: Dialect, rows: Condition): UnknownRecord {
  const { column } = term;
  const sort = term.descending ? 'desc' : 'asc';
  const { derivation } = column;
  if (derivation?.kind === 'aggregate') return within(derivation.steps, { _count: sort });
  if (derivation?.kind === 'relevance') return { _relevance: { ...derivation.query, sort } };

  const nulls = column.nullable && nullsToPlace(term, rows, dialect);
  return keyed(column.name, nulls ? { sort, nulls } : sort);
}
