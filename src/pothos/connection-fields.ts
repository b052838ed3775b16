import type { GraphQLResolveInfo } from 'graphql';
import type { Query } from '../core/check/query.js';
import { selectColumns } from '../core/model/model.js';
import { type HasRules, rulesOf } from '../core/rules/rules.js';
import { type PagePlan, toPage } from '../read/page/page-plan.js';
import { planPage } from '../read/page/plan-page.js';
import { counter, readPage } from '../read/page/read-page.js';
import { after, type MaybePromise } from '../support/maybe-promise.js';
import { toArray, type UnknownRecord } from '../support/records.js';
import { loadedCount, selectCount } from './aggregate-fields.js';
import {
  delegateOf,
  type FieldBuilder,
  type Planner,
  planSelection,
  type Resolver,
  typeNameOf,
} from './builder.js';
import { connectionOf, LazyConnection, type TypeOptions } from './connection-type.js';
import { exposingRefusals } from './errors.js';
import { forParent, parentLink } from './parent-link.js';
import {
  type FieldOptions,
  type FieldRelation,
  perPlace,
  type RefinedField,
  refinedField,
} from './refined-field.js';

const ROW_FIELDS = ['nodes', 'edges', 'pageInfo'];
const ROW_PATHS = [[{ name: 'nodes' }], [{ name: 'edges' }, { name: 'node' }]];

export function connectionField(
  t: FieldBuilder,
  options: FieldOptions & { refiner: HasRules },
  types: TypeOptions,
): unknown {
  const field = refinedField(t, rulesOf(options.refiner), 'connection', options);
  const resolve: Resolver = (parent, args, context, info) =>
    after(field.compile(args, context, parent), (query) => queryConnection(field, query, context, info));
  return connectionOf(t, field, { resolve }, types);
}

export function relatedConnectionField(
  t: FieldBuilder,
  { parentModel, relation, rules }: FieldRelation,
  options: FieldOptions,
  types: TypeOptions,
): unknown {
  const { name } = relation;
  const field = refinedField(t, rules, 'connection', options);
  const link = parentLink(parentModel, relation);

  /** `nested` is undefined where each parent needs queries of its own. */
  const prepare = (
    args: UnknownRecord,
    context: object,
  ): MaybePromise<{ query: Query; plan: PagePlan; nested?: UnknownRecord }> =>
    after(field.compile(args, context), (query) => {
      const plan = planPage(query);
      return { query, plan, nested: options.perParent ? undefined : plan.single() };
    });

  const pothosPrismaSelect: Planner = (args, context, planNested, selectedNames, { node }) =>
    after(
      exposingRefusals(() => prepare(args, context), node),
      ({ query, plan, nested }) => {
        const rowPath = { getType: () => typeNameOf(field.builder, field.rowType), paths: ROW_PATHS };
        return after(planNested({ ...nested, select: plan.select }, rowPath), (rows) => {
          if (!nested) return { select: selectColumns(link.parentColumns) };
          // A field that the app added to the connection may read the rows, the total or both.
          const selected = [...selectedNames()].filter((key) => key !== '__typename');
          const count = selected.every((key) => ROW_FIELDS.includes(key))
            ? undefined
            : selectCount(name, query);
          const isCountOnly = count && selected.every((key) => key === 'totalCount');
          return { select: isCountOnly ? count : { ...count, [name]: rows } };
        });
      },
    );
  const pothosPrismaLoaded = (parent: UnknownRecord): boolean =>
    options.perParent || parent[name] !== undefined || loadedCount(parent, name) !== undefined;

  const shared = perPlace<ReturnType<typeof prepare>>();
  const resolve: Resolver = (parent, args, context, info) =>
    after(
      shared(info, () => prepare(args, context)),
      ({ query, plan, nested }) => {
        if (!nested) return queryConnection(field, forParent(query, link, parent), context, info);
        const count = async (): Promise<number> => Number(loadedCount(parent, name));
        return new LazyConnection(
          () => toPage(plan.toEdges(toArray(parent[name])), query.paging, count),
          count,
        );
      },
    );
  return connectionOf(t, field, { resolve, extensions: { pothosPrismaSelect, pothosPrismaLoaded } }, types);
}

function queryConnection(
  { builder, rowType }: RefinedField,
  query: Query,
  context: object,
  info: GraphQLResolveInfo,
): MaybePromise<LazyConnection> {
  const plan = planPage(query);
  const delegate = delegateOf(builder, query.rules.model, context);
  const options = { select: plan.select, paths: ROW_PATHS, typeName: typeNameOf(builder, rowType) };
  return after(
    planSelection(builder, context, info, options),
    (selection) =>
      new LazyConnection(() => readPage(query, plan, delegate, selection), counter(query, delegate)),
  );
}
