import type { GraphQLResolveInfo } from 'graphql';
import { ALWAYS } from '../../core/condition/condition.js';
import { identityOf, tupleOf } from '../../core/condition/keys.js';
import type { Column, Model } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import type { Rules } from '../../core/rules/rules.js';
import { readRows } from '../../read/read-rows.js';
import type { UnknownRecord } from '../../support/records.js';
import { entryOf } from '../../support/records.js';
import type { Builder, Resolver } from '../builder.js';
import { databaseFor } from '../builder.js';
import { batchByParent, perSelection } from '../execution/batch.js';
import { paceOf } from '../execution/row-limit.js';

/** Gives a resolver its parent with these columns, even if the client omits them. Pothos cannot ask for those. */
export function withOmitted(
  builder: Builder,
  { dialect, limits }: Rules,
  model: Model,
  columns: readonly Column[],
  resolve: Resolver,
): Resolver {
  const { key } = model;
  const selection = { select: selectColumns([...key, ...columns]) };
  const shared = perSelection<(parent: UnknownRecord) => Promise<UnknownRecord | undefined>>();
  const loaderFor = (context: object, info: GraphQLResolveInfo): ReturnType<typeof shared> =>
    batchByParent(paceOf(builder, info), key, async (parents) => {
      const source = {
        rules: { model, dialect, limits },
        database: databaseFor(builder, context, info),
        selection,
      };
      const rows = await readRows(
        source,
        key,
        parents.map((parent) => tupleOf(parent, key)),
        ALWAYS,
      );
      return (parent) => rows.get(identityOf(parent, key));
    });

  return (parent, args, context, info) => {
    if (columns.every(({ name }) => entryOf(parent, name) !== undefined))
      return resolve(parent, args, context, info);
    return shared(info, () => loaderFor(context, info))(parent).then((row) =>
      resolve({ ...parent, ...row }, args, context, info),
    );
  };
}
