import { Decimal } from '@prisma/client/runtime/index-browser';
import { toWhere } from '../backends/prisma/to-where.js';
import { refusingUnfitValues } from '../backends/prisma/unfit-values.js';
import type { Query } from '../core/check/query.js';
import { and } from '../core/condition/logic.js';
import { type Column, columnOf, selectColumns } from '../core/model/model.js';
import { after, type MaybePromise } from '../support/maybe-promise.js';
import { isObject, toArray, type UnknownRecord } from '../support/records.js';
import { batchByKey } from './batch.js';
import { delegateOf, type FieldBuilder, type Planner, type Resolver } from './builder.js';
import { exposingRefusals } from './errors.js';
import { identityOf, parentLink, withKeysOf } from './parent-link.js';
import {
  type FieldOptions,
  type FieldRelation,
  perPlace,
  type RefinedField,
  refinedField,
} from './refined-field.js';

/** Enough for any sum of the widest decimal columns. */
const Exact = Decimal.clone({ precision: 100 });

export function selectCount(name: string, { condition, rules }: Query): UnknownRecord {
  return { _count: { select: { [name]: { where: toWhere(condition, rules) } } } };
}

export function loadedCount(parent: UnknownRecord, name: string): unknown {
  return isObject(parent._count) ? parent._count[name] : undefined;
}

export function countField(
  t: FieldBuilder,
  { relation: { name }, rules }: FieldRelation,
  options: FieldOptions,
): unknown {
  const field = refinedField(t, rules, 'aggregate', options);
  const pothosPrismaSelect = planner(field, (query) => selectCount(name, query));
  const pothosPrismaLoaded = (parent: UnknownRecord): boolean => loadedCount(parent, name) !== undefined;
  const resolve: Resolver = (parent) => loadedCount(parent, name);
  return t.field({ ...field.config({ pothosPrismaSelect, pothosPrismaLoaded }), type: 'Int', resolve });
}

export function sumField(
  t: FieldBuilder,
  { parentModel, relation, rules }: FieldRelation,
  columnName: string,
  options: FieldOptions,
): unknown {
  const column = columnOf(rules.model, columnName);
  if (column.isList || !['Int', 'Float', 'BigInt', 'Decimal'].includes(column.type))
    throw new Error(`"${columnName}" is no number to sum.`);
  const field = refinedField(t, rules, 'aggregate', options);
  const { parentColumns, foreignKey, childrenOf } = parentLink(parentModel, relation);

  async function sums(
    parents: readonly UnknownRecord[],
    { condition }: Query,
    context: object,
  ): Promise<Map<string, unknown[]>> {
    const select = selectColumns([column]);
    if (foreignKey) {
      const where = toWhere(and([childrenOf(parents), condition]), rules);
      const groups = await delegateOf(t.builder, rules.model, context).groupBy({
        by: [foreignKey.name],
        where,
        _sum: select,
      });
      return new Map(groups.map((group) => [identityOf(group, [foreignKey]), valuesOf(group._sum, column)]));
    }
    // With no foreign key to group by, the values themselves are read.
    const rows = await delegateOf(t.builder, parentModel, context).findMany({
      where: toWhere(withKeysOf(parents, parentModel), { ...rules, model: parentModel }),
      select: {
        ...selectColumns(parentColumns),
        [relation.name]: { where: toWhere(condition, rules), select },
      },
    });
    return new Map(
      rows
        .filter(isObject)
        .map((row) => [identityOf(row, parentColumns), valuesOf(row[relation.name], column)]),
    );
  }

  const shared = perPlace<(parent: UnknownRecord) => Promise<unknown[] | undefined>>();
  const resolve: Resolver = async (parent, args, context, info) => {
    const load = shared(info, () =>
      batchByKey(parentColumns, rules.dialect, async (parents) =>
        sums(parents, await field.compile(args, context), context),
      ),
    );
    const total = ((await refusingUnfitValues(load(parent))) ?? []).reduce(
      (sum: Decimal, value) => sum.plus(String(value ?? 0)),
      new Exact(0),
    );
    return isExact(column) ? total.toFixed() : total.toNumber();
  };
  const pothosPrismaSelect = planner(field, () => selectColumns(parentColumns));
  return t.field({
    ...field.config({ pothosPrismaSelect }),
    type: options.type ?? (isExact(column) ? 'String' : 'Float'),
    resolve,
  });
}

function isExact({ type }: Column): boolean {
  return type === 'BigInt' || type === 'Decimal';
}

function valuesOf(rows: unknown, { name }: Column): unknown[] {
  return toArray(rows)
    .filter(isObject)
    .map((row) => row[name]);
}

function planner(field: RefinedField, select: (query: Query) => MaybePromise<UnknownRecord>): Planner {
  return (args, context, _planNested, _selectedNames, { node }) =>
    after(
      exposingRefusals(() => after(field.compile(args, context), select), node),
      (selected) => ({ select: selected }),
    );
}
