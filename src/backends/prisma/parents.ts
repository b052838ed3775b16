import { ALWAYS } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import type { Step } from '../../core/condition/value.js';
import { through } from '../../core/condition/value.js';
import { selectColumns } from '../../core/model/model.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, keyed, toArray } from '../../support/records.js';
import type { Family } from '../backend.js';
import { foreignKeyOf, wayBack } from '../family.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** How a query for the children of several parents learns whose each one is. */
export interface Parentage {
  readonly select: UnknownRecord;
  readonly identitiesOf: (child: UnknownRecord) => Iterable<string>;
}

export function parentageOf(family: Family, target: WhereTarget): Parentage {
  const foreignKey = foreignKeyOf(family);
  if (foreignKey)
    return { select: selectColumns(foreignKey), identitiesOf: (child) => [identityOf(child, foreignKey)] };

  const steps = wayBack(family);
  const select = steps.reduceRight((inner: UnknownRecord, { relation, where }, index) => {
    // Prisma takes no `where` on a required relation, so each list's covers the rest of the way.
    const onward = and([where, through(steps.slice(index + 1), ALWAYS)]);
    const narrowed = relation.many && { where: toWhere(onward, { ...target, model: relation.target }) };
    return keyed(relation.name, { select: inner, ...narrowed });
  }, selectColumns(family.parentColumns));

  const parentsAt = (rows: readonly unknown[], { relation }: Step): unknown[] =>
    rows.flatMap((row) => toArray((isObject(row) && row[relation.name]) || []));
  return {
    select,
    identitiesOf: (child) =>
      new Set(steps.reduce(parentsAt, [child]).map((parent) => identityOf(parent, family.parentColumns))),
  };
}
