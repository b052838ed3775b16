import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import type { Column } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import { groupBy, lastOf } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, keyed, nest } from '../../support/records.js';
import type { ByParent, Family, Group, Grouping, Measure } from '../backend.js';
import type { Database } from '../database.js';
import { requireDelegate } from '../database.js';
import { childrenOf, foreignKeyOf, parentsOf } from '../family.js';
import { mergeGroups } from '../memory/measures.js';
import { parentageOf } from './parents.js';
import { mergeDeep } from './sort-values.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** The decimal digits that a float always holds. */
const FLOAT_DIGITS = 15;

/** For dimensions and measures that are the model's own columns. */
export async function groupAll(
  grouping: Grouping,
  target: WhereTarget,
  database: Database,
): Promise<Group[]> {
  const delegate = requireDelegate(database, target.model);
  const args = { where: toWhere(grouping.where, target), ...measureArgs(grouping.measures) };
  const rows =
    grouping.by.length > 0
      ? await delegate.groupBy({
          ...args,
          ...groupArgs(grouping, [], target),
          ...(grouping.top && { take: grouping.top.take }),
        })
      : [await delegate.aggregate(args)];
  return rows.map((row) => toGroup(row, grouping, target));
}

export async function groupEach(
  grouping: Grouping,
  family: Family,
  target: WhereTarget,
  database: Database,
): Promise<ByParent<Group>> {
  const { by, measures, top } = grouping;
  const delegate = requireDelegate(database, target.model);
  const where = toWhere(and([childrenOf(family), grouping.where]), target);
  const foreignKey = foreignKeyOf(family);
  if (foreignKey) {
    const rows = await delegate.groupBy({
      where,
      ...measureArgs(measures),
      ...groupArgs(grouping, foreignKey, target),
    });
    const byParent = groupBy(rows, (row) => [identityOf(row, foreignKey)]);
    return new Map(
      Array.from(byParent, ([parent, own]) => [
        parent,
        own.slice(0, top?.take).map((row) => toGroup(row, grouping, target)),
      ]),
    );
  }
  if (by.length > 0) {
    const groupsOf = async (parent: UnknownRecord): Promise<[string, Group[]]> => [
      identityOf(parent, family.parentColumns),
      await groupAll(
        { ...grouping, where: and([childrenOf({ ...family, parents: [parent] }), grouping.where]) },
        target,
        database,
      ),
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
        [{ values: [], count: Number(inner(row, '_count', step.relation.name)), measured: [] }],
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

function measureArgs(measures: readonly Measure[]): UnknownRecord {
  return measures
    .map(({ fn, column }) => nest([`_${fn}`, column.name], true))
    .reduce(mergeDeep, { _count: { _all: true } });
}

function groupArgs(
  { by, top }: Grouping,
  foreignKey: readonly Column[],
  { model }: WhereTarget,
): UnknownRecord {
  const columns = by.map(({ column }) => column);
  const names = new Set([...foreignKey, ...columns].map(({ name }) => name));
  const byCount = top?.by === 'count' ? [{ _count: { [lastOf(model.key).name]: 'desc' } }] : [];
  const byValue = columns.map(({ name, nullable }) =>
    keyed(name, nullable ? { sort: 'asc', nulls: 'last' } : 'asc'),
  );
  return { by: [...names], ...(top && { orderBy: [...byCount, ...byValue] }) };
}

function toGroup(row: UnknownRecord, { by, measures }: Grouping, { dialect }: WhereTarget): Group {
  const read = ({ fn, column }: Measure): unknown => {
    const value = inner(row, `_${fn}`, column.name);
    const hasNoise = fn === 'sum' && column.type === 'Decimal' && dialect.decimals === 'float';
    return hasNoise ? Number(value).toPrecision(FLOAT_DIGITS) : value;
  };
  return {
    values: by.map(({ column }) => row[column.name]),
    count: Number(inner(row, '_count', '_all')),
    measured: measures.map(read),
  };
}

function inner(row: UnknownRecord, key: string, name: string): unknown {
  const outer = row[key];
  return isObject(outer) ? outer[name] : undefined;
}
