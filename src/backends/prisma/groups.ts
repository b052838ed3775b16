import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import { selectColumns } from '../../core/model/model.js';
import { groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { ByParent, Family, Group, Grouping } from '../backend.js';
import type { Database } from '../client/database.js';
import { requireDelegate } from '../client/database.js';
import { childrenOf, foreignKeyOf, parentsOf } from '../family.js';
import { mergeGroups } from '../memory/measures.js';
import { aggregated, groupByColumns } from './group-by.js';
import { byOwnKeys, parentageOf } from './parents.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** For dimensions and measures that are the model's own columns. */
export async function groupAll(
  grouping: Grouping,
  target: WhereTarget,
  database: Database,
): Promise<Group[]> {
  const groups = await groupByColumns(grouping, [], toWhere(grouping.where, target), target, database);
  return groups.map(([, group]) => group);
}

export function groupEach(
  grouping: Grouping,
  family: Family,
  target: WhereTarget,
  database: Database,
): Promise<ByParent<Group>> {
  return byOwnKeys(
    family,
    () => groupTogether(grouping, family, target, database),
    (own) => groupAlone(grouping, own, target, database),
  );
}

function groupAlone(
  grouping: Grouping,
  own: Family,
  target: WhereTarget,
  database: Database,
): Promise<Group[]> {
  return groupAll(
    { ...grouping, where: and([childrenOf(own, target.dialect), grouping.where]) },
    target,
    database,
  );
}

async function groupTogether(
  grouping: Grouping,
  family: Family,
  target: WhereTarget,
  database: Database,
): Promise<ByParent<Group>> {
  const { by, measures, top } = grouping;
  const delegate = requireDelegate(database, target.model);
  const where = toWhere(and([childrenOf(family, target.dialect), grouping.where]), target);
  const foreignKey = foreignKeyOf(family);
  if (foreignKey) {
    const groups = await groupByColumns(grouping, foreignKey, where, target, database);
    const byParent = groupBy(groups, ([row]) => [identityOf(row, foreignKey)]);
    return new Map(
      Array.from(byParent, ([parent, own]) => [parent, own.slice(0, top?.take).map(([, group]) => group)]),
    );
  }
  if (by.length > 0) {
    const groupsOf = async (parent: UnknownRecord): Promise<[string, Group[]]> => [
      identityOf(parent, family.parentColumns),
      await groupAlone(grouping, { ...family, parents: [parent] }, target, database),
    ];
    return new Map(await Promise.all(family.parents.map(groupsOf)));
  }

  const [step, further] = family.steps;
  if (step && !further && measures.length === 0) {
    // `where` names the parents too, or Prisma would count the children of all before it picks theirs.
    const rows = await requireDelegate(database, family.parentModel).findMany({
      where: toWhere(parentsOf(family), { ...target, model: family.parentModel }),
      select: {
        ...selectColumns(family.parentColumns),
        _count: { select: { [step.relation.name]: { where } } },
      },
    });
    return new Map(
      rows.map((row) => [
        identityOf(row, family.parentColumns),
        [{ values: [], count: Number(aggregated(row, '_count', step.relation.name)), measured: [] }],
      ]),
    );
  }

  // With no foreign key to group by, the values themselves are read.
  const { select, identitiesOf } = parentageOf(family, target);
  const rows = await delegate.findMany({
    where,
    select: { ...selectColumns(measures.map(({ column }) => column)), ...select },
  });
  const asGroup = (row: UnknownRecord): Group => ({
    values: [],
    count: 1,
    measured: measures.map(({ fn, column }) =>
      fn === 'count' ? Number(row[column.name] !== null) : row[column.name],
    ),
  });
  return new Map(
    Array.from(groupBy(rows, identitiesOf), ([parent, own]) => [
      parent,
      [mergeGroups(own.map(asGroup), measures, target.dialect)],
    ]),
  );
}
