import { ALWAYS } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import { joinsByText, resembling } from '../../core/condition/spellings.js';
import type { Step } from '../../core/condition/value.js';
import { through } from '../../core/condition/value.js';
import type { Relation } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, keyed, toArray } from '../../support/records.js';
import type { ByParent, Family } from '../backend.js';
import { foreignKeyOf, wayBack } from '../family.js';
import { aggregated } from './group-by.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** How a query for the children of several parents learns whose each one is. */
export interface Parentage {
  readonly select: UnknownRecord;
  /** Includes `LOST` where Prisma, which pairs rows in memory, has dropped one that the database matched. */
  readonly identitiesOf: (child: UnknownRecord) => Iterable<string>;
}

const LOST = '';

/**
 * Reads for all the parents at once. Children who come back under no parent's key spell it otherwise, so the
 * parents whose they may be are each asked for alone.
 */
export async function byOwnKeys<T>(
  family: Family,
  readAll: () => Promise<ByParent<T>>,
  readAlone: (own: Family) => Promise<readonly T[]>,
): Promise<ByParent<T>> {
  const results = await readAll();
  const parents = new Map(family.parents.map((parent) => [identityOf(parent, family.parentColumns), parent]));
  const strays = [...results.keys()].filter((identity) => !parents.has(identity));
  if (strays.length === 0) return results;

  const mayBeStray = resembling(strays);
  const isPlaced = strays.every(resembling(parents.keys())) && !strays.includes(LOST);
  const reread = [...parents]
    .filter(([identity]) => !isPlaced || mayBeStray(identity))
    .map(
      async ([identity, parent]): Promise<[string, readonly T[]]> => [
        identity,
        await readAlone({ ...family, parents: [parent] }),
      ],
    );
  return new Map([
    ...[...results].filter(([identity]) => parents.has(identity)),
    ...(await Promise.all(reread)),
  ]);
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
    const counted = isCounted(relation) && { _count: { select: keyed(relation.name, narrowed) } };
    return { ...keyed(relation.name, { select: inner, ...narrowed }), ...counted };
  }, selectColumns(family.parentColumns));

  const identitiesAt = (row: unknown, [step, ...rest]: readonly Step[]): string[] => {
    if (!step || !isObject(row)) return [identityOf(row, family.parentColumns)];
    const { name } = step.relation;
    const next = toArray(row[name] ?? []);
    const expected = isCounted(step.relation) ? Number(aggregated(row, '_count', name)) : 1;
    return next.length < expected ? [LOST] : next.flatMap((one) => identitiesAt(one, rest));
  };
  return { select, identitiesOf: (child) => new Set(identitiesAt(child, steps)) };
}

/** The database's own count shows whether Prisma paired all of a list. It writes implicit join tables itself. */
function isCounted(relation: Relation): boolean {
  return relation.many && !relation.junction && joinsByText(relation);
}
