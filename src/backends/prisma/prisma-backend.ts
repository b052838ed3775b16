import type { Condition } from '../../core/condition/condition.js';
import { and } from '../../core/condition/logic.js';
import { selectColumns } from '../../core/model/model.js';
import { groupBy } from '../../support/lists.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { UnknownRecord } from '../../support/records.js';
import { mergeDeep } from '../../support/records.js';
import type { Backend, ByParent, Family, Found, Slice } from '../backend.js';
import type { Database, Select } from '../client/database.js';
import { requireDelegate } from '../client/database.js';
import { childrenOf } from '../family.js';
import { groupAll, groupEach } from './groups.js';
import { byOwnKeys, parentageOf } from './parents.js';
import { selectSortValues, withSortValues } from './sort-values.js';
import { sliceArgs, withoutJoinLimit } from './to-find-many.js';
import { toOrderBy } from './to-order-by.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

/** Refuses a list's condition that the database could not run. With `select`, it reads whole rows, and not just their keys. */
export function prismaBackend(
  rules: WhereTarget,
  database: Database,
  list: Condition,
  select?: Select,
): Backend {
  const target = withoutJoinLimit(rules);
  const delegate = requireDelegate(database, rules.model);
  const selectionFor: Select =
    select ?? ((needed) => ({ select: mergeDeep(needed, selectColumns(rules.model.key)) }));
  const toFound = (rows: readonly UnknownRecord[], { reads }: Slice): Promise<Found[]> =>
    withSortValues(rows, reads, target, database);
  // The slices of one page have the same `reads`.
  let selection: MaybePromise<UnknownRecord> | undefined;
  const listWhere = toWhere(list, rules);
  const whereOf = (condition: Condition): UnknownRecord =>
    condition === list ? listWhere : toWhere(condition, target);

  async function find(slice: Slice): Promise<Found[]> {
    selection ??= selectionFor(selectSortValues(slice.reads, {}));
    const rows = await delegate.findMany({
      ...(await selection),
      ...sliceArgs(slice, whereOf(slice.where), rules.dialect),
    });
    return toFound(rows, slice);
  }

  /** Prisma has no limit for each parent, so this reads the keys of all their rows and cuts the pages here. */
  async function findEach(slice: Slice, family: Family): Promise<ByParent<Found>> {
    const where = and([childrenOf(family, rules.dialect), slice.where]);
    const parentage = parentageOf(family, target);
    const rows = await delegate.findMany({
      ...(await selectionFor(selectSortValues(slice.reads, parentage.select))),
      where: toWhere(where, target),
      orderBy: toOrderBy(slice.order, rules.dialect, slice.where),
    });
    const pages = Array.from(
      groupBy(rows, parentage.identitiesOf),
      async ([parent, own]): Promise<[string, Found[]]> => [
        parent,
        await toFound(own.slice(slice.skip, slice.skip + slice.take), slice),
      ],
    );
    return new Map(await Promise.all(pages));
  }

  return {
    kind: 'prisma',
    find,
    findEach: (slice, family) =>
      byOwnKeys(
        family,
        () => findEach(slice, family),
        (own) => find({ ...slice, where: and([childrenOf(own, rules.dialect), slice.where]) }),
      ),
    count: async (condition) => delegate.count({ where: whereOf(condition) }),
    group: (grouping) => groupAll(grouping, target, database),
    groupEach: (grouping, family) => groupEach(grouping, family, target, database),
  };
}
