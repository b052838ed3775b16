import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import { selectColumns } from '../../core/model/model.js';
import { groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, nest } from '../../support/records.js';
import type { ByParent, Family, Group, Grouping, Measure } from '../backend.js';
import type { Database } from '../database.js';
import { requireDelegate } from '../database.js';
import { childrenOf, foreignKeyOf, parentsOf } from '../family.js';
import { mergeGroups } from '../memory/measures.js';
import { parentageOf } from './parents.js';
import { mergeDeep } from './sort-values.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

export async function groupEach(
  grouping: Grouping,
  family: Family,
  target: WhereTarget,
  database: Database,
): Promise<ByParent<Group>> {
  const { measures } = grouping;
  const delegate = requireDelegate(database, target.model);
  const where = toWhere(and([childrenOf(family), grouping.where]), target);
  const foreignKey = foreignKeyOf(family);
  if (foreignKey) {
    const rows = await delegate.groupBy({
      by: foreignKey.map(({ name }) => name),
      where,
      ...measureArgs(measures),
    });
    return new Map(rows.map((row) => [identityOf(row, foreignKey), [toGroup(row, measures)]]));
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
        [{ count: Number(inner(row, '_count', step.relation.name)), measured: [] }],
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

function measureArgs(measures: readonly Measure[]): UnknownRecord {
  return measures
    .map(({ fn, column }) => nest([`_${fn}`, column.name], true))
    .reduce(mergeDeep, { _count: { _all: true } });
}

function toGroup(row: UnknownRecord, measures: readonly Measure[]): Group {
  return {
    count: Number(inner(row, '_count', '_all')),
    measured: measures.map(({ fn, column }) => inner(row, `_${fn}`, column.name)),
  };
}

function inner(row: UnknownRecord, key: string, name: string): unknown {
  const outer = row[key];
  return isObject(outer) ? outer[name] : undefined;
}
