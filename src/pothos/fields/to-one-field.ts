import type { Database, Select } from '../../backends/client/database.js';
import { identityOf, tupleOf } from '../../core/condition/keys.js';
import type { Column, Relation } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import type { Rules } from '../../core/rules/rules.js';
import type { Shares } from '../../read/children.js';
import { readLists } from '../../read/children.js';
import { ListReader } from '../../read/list-reader.js';
import { oneRowQuery, readVisible } from '../../read/one-row.js';
import { lastOf } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject } from '../../support/records.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { databaseFor, objectRefOf, selectorOf } from '../builder.js';
import type { LoadRows } from '../execution/batch.js';
import { batchRows, perSelection } from '../execution/batch.js';
import { budgetOf, counted, paceOf, ROW, SPARE_ROWS } from '../execution/row-limit.js';
import type { FieldRelation } from './field-relation.js';
import { needsOfParent } from './field-relation.js';
import type { FieldOptions } from './refined-field.js';

type Row = UnknownRecord | undefined;

/** How a parent's row is found. */
interface Lookup {
  /** What that takes of the parent, as a Prisma `select`. */
  readonly needs: UnknownRecord;
  /** The parent, or the part of it that has `columns`. */
  readonly holderIn: (parent: UnknownRecord) => unknown;
  readonly columns: readonly Column[];
  readonly read: (
    holders: readonly UnknownRecord[],
    select: Select,
    database: Database,
    context: object,
  ) => Promise<Shares<Row>>;
}

export function toOneField(t: FieldBuilder, relation: FieldRelation, options: FieldOptions): unknown {
  const { refiner: _refiner, type, extensions, ...rest } = options;
  if (options.refine || options.perParent)
    throw new Error(`"${relation.name}" is to-one, and takes no \`refine\` or \`perParent\`.`);
  const { rules, hops } = relation;
  const lookup = hops.length === 1 ? byKey(lastOf(hops).relation, rules) : alongPath(relation);
  const needs = needsOfParent(lookup.needs);
  const shared = perSelection<LoadRows<Row>>();

  const resolve: Resolver = async (parent, _args, context, info) => {
    const holder = lookup.holderIn(parent);
    if (!isObject(holder)) return null;
    const own = selectorOf(t.builder, context, info);
    const load = shared(info, () =>
      batchRows(
        paceOf(t.builder, info),
        lookup.columns,
        own,
        (holders, select) =>
          budgetOf(t.builder, info).read({
            atMost: holders.length,
            run: () => lookup.read(holders, select, databaseFor(t.builder, context, info), context),
            sizeOf: (rowOf) => holders.filter(rowOf).length,
            spare: ROW.none(info) === undefined ? SPARE_ROWS : 0,
          }),
        Boolean,
      ),
    );
    return (await load(holder, own)) ?? null;
  };
  return t.field({
    nullable: rules.hidesRows || hops.some((hop) => hop.relation.optional || hop.target()?.hidesRows),
    ...rest,
    ...needs,
    type: type ?? objectRefOf(t.builder, rules.model),
    extensions: { ...extensions, ...needs.extensions },
    resolve: counted(
      t.builder,
      ROW,
      hops.length === 1 && !lastOf(hops).relation.columns ? resolve : relation.withKey(resolve),
    ),
  });
}

/** By a key that the parent holds, so that it works for a parent that was just deleted too. */
function byKey({ name, columns, target }: Relation, rules: Rules): Lookup {
  const [own, wanted] = columns ? [columns.own, columns.target] : [target.key, target.key];
  return {
    // Where the datamodel does not say what a foreign key references, Prisma loads the row's key with the parent.
    needs: columns ? selectColumns(own) : { [name]: { select: selectColumns(own) } },
    holderIn: (parent) => (columns ? parent : parent[name]),
    columns: own,
    async read(holders, select, database, context) {
      const asked = await select(selectColumns(wanted));
      // Pothos leaves the columns of an `include` to the client, which may omit these.
      const omit = Object.fromEntries(wanted.map((column) => [column.name, false]));
      const source = { rules, database, selection: asked.select ? asked : { ...asked, omit } };
      const rows = await readVisible(
        source,
        wanted,
        holders.map((holder) => tupleOf(holder, own)),
        context,
      );
      return (holder) => rows.get(identityOf(holder, own));
    },
  };
}

function alongPath({ rules, parentColumns, familyOf }: FieldRelation): Lookup {
  return {
    needs: selectColumns(parentColumns),
    holderIn: (parent) => parent,
    columns: parentColumns,
    async read(parents, select, database, context) {
      const query = await oneRowQuery(rules, context, database);
      const rowsOf = await readLists({
        reader: new ListReader(query, database),
        family: await familyOf(parents, query.request),
        select,
      });
      return (parent) => rowsOf(parent)[0];
    },
  };
}
