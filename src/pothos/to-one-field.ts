import { identityOf, tupleOf } from '../core/condition/keys.js';
import type { Relation } from '../core/model/model.js';
import { selectColumns } from '../core/model/model.js';
import { readLists } from '../read/children.js';
import { ListReader } from '../read/list-reader.js';
import { oneRowQuery, readVisible } from '../read/one-row.js';
import type { RowSource } from '../read/read-rows.js';
import { lastOf } from '../support/lists.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { isObject } from '../support/records.js';
import { batchByParent, perSelection } from './batch.js';
import type { FieldBuilder, Resolver } from './builder.js';
import { databaseFor, objectRefOf, selectorOf } from './builder.js';
import type { FieldRelation } from './field-relation.js';
import { needsOfParent } from './field-relation.js';
import type { FieldOptions } from './refined-field.js';

type Load = (parent: UnknownRecord) => Promise<UnknownRecord | undefined>;

/** How a parent's row is found. */
interface Lookup {
  /** What that takes of the parent, and of the row. */
  readonly ofParent: UnknownRecord;
  readonly ofRow: UnknownRecord;
  readonly loader: (source: () => Promise<RowSource>, context: object) => Load;
}

export function toOneField(t: FieldBuilder, relation: FieldRelation, options: FieldOptions): unknown {
  const { refiner: _refiner, type, extensions, ...rest } = options;
  if (options.refine || options.perParent)
    throw new Error(`"${relation.name}" is to-one, and takes no \`refine\` or \`perParent\`.`);
  const { rules, hops } = relation;
  const lookup = hops.length === 1 ? byKey(lastOf(hops).relation) : alongPath(relation);
  const needs = needsOfParent(lookup.ofParent);
  const shared = perSelection<Load>();

  const resolve: Resolver = async (parent, _args, context, info) => {
    const select = (): MaybePromise<UnknownRecord> => selectorOf(t.builder, context, info)(lookup.ofRow);
    const source = async (): Promise<RowSource> => ({
      rules,
      database: databaseFor(t.builder, context),
      selection: await select(),
    });
    const row = await shared(info, () => lookup.loader(source, context))(parent);
    if (row) await select();
    return row ?? null;
  };
  return t.field({
    nullable: rules.hidesRows || hops.some((hop) => hop.relation.optional || hop.target()?.hidesRows),
    ...rest,
    ...needs,
    type: type ?? objectRefOf(t.builder, rules.model),
    extensions: { ...extensions, ...needs.extensions },
    resolve,
  });
}

/** By a key that the parent holds, so that it works for a parent that was just deleted too. */
function byKey({ name, columns, target }: Relation): Lookup {
  const [own, wanted] = columns ? [columns.own, columns.target] : [target.key, target.key];
  return {
    // Where the datamodel does not say what a foreign key references, Prisma loads the row's key with the parent.
    ofParent: columns ? selectColumns(own) : { [name]: { select: selectColumns(own) } },
    ofRow: selectColumns(wanted),
    loader(source, context) {
      const load = batchByParent(own, async (holders) => {
        const rows = await readVisible(
          await source(),
          wanted,
          holders.map((holder) => tupleOf(holder, own)),
          context,
        );
        return (holder) => rows.get(identityOf(holder, own));
      });
      return async (parent) => {
        const holder = columns ? parent : parent[name];
        return isObject(holder) ? load(holder) : undefined;
      };
    },
  };
}

function alongPath({ rules, parentColumns, familyOf }: FieldRelation): Lookup {
  return {
    ofParent: selectColumns(parentColumns),
    ofRow: selectColumns(rules.model.key),
    loader: (source, context) =>
      batchByParent(parentColumns, async (parents) => {
        const [{ database, selection }, query] = [await source(), await oneRowQuery(rules, context)];
        const family = await familyOf(parents, query.request);
        const rowsOf = await readLists({ reader: new ListReader(query, database), family, selection });
        return (parent) => rowsOf(parent)[0];
      }),
  };
}
