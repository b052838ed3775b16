import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import { selectColumns } from '../../core/model/model.js';
import { groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Backend, ByParent, Family, Found, Slice } from '../backend.js';
import type { Database } from '../database.js';
import { requireDelegate } from '../database.js';
import { childrenOf } from '../family.js';
import { groupEach } from './groups.js';
import { parentageOf } from './parents.js';
import { mergeDeep, selectSortValues, sortValueOf } from './sort-values.js';
import { sliceArgs, withoutJoinLimit } from './to-find-many.js';
import { toOrderBy } from './to-order-by.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** `selection` makes `find` read whole rows. It must cover the key and the slices' `reads`. */
export function prismaBackend(rules: WhereTarget, database: Database, selection?: UnknownRecord): Backend {
  const target = withoutJoinLimit(rules);
  const delegate = requireDelegate(database, rules.model);
  const selectFor = ({ reads }: Slice): UnknownRecord =>
    selectSortValues(reads, selectColumns(rules.model.key));
  const toFound = (row: UnknownRecord, { reads }: Slice): Found => ({
    row,
    values: reads.map((term) => sortValueOf(row, term)),
  });

  async function find(slice: Slice): Promise<Found[]> {
    const rows = await delegate.findMany({
      ...(selection ?? { select: selectFor(slice) }),
      ...sliceArgs(slice, target),
    });
    return rows.map((row) => toFound(row, slice));
  }

  /** Prisma has no limit for each parent, so this reads the keys of all their rows and cuts the pages here. */
  async function findEach(slice: Slice, family: Family): Promise<ByParent<Found>> {
    const where = and([childrenOf(family), slice.where]);
    const [only, other] = family.parents;
    if (only && !other)
      return new Map([[identityOf(only, family.parentColumns), await find({ ...slice, where })]]);

    const { select, identitiesOf } = parentageOf(family, target);
    const rows = await delegate.findMany({
      select: mergeDeep(selectFor(slice), select),
      where: toWhere(where, target),
      orderBy: toOrderBy(slice.order, rules.dialect, slice.where),
    });
    const pages = Array.from(groupBy(rows, identitiesOf), ([parent, own]): [string, Found[]] => [
      parent,
      own.slice(slice.skip, slice.skip + slice.take).map((row) => toFound(row, slice)),
    ]);
    return new Map(pages);
  }

  return {
    find,
    findEach,
    count: async (where) => delegate.count({ where: toWhere(where, target) }),
    groupEach: (grouping, family) => groupEach(grouping, family, target, database),
  };
}
