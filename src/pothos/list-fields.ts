import type { GraphQLResolveInfo } from 'graphql';
import { refusingUnfitValues } from '../backends/prisma/unfit-values.js';
import type { Query } from '../core/check/query.js';
import { selectColumns } from '../core/model/model.js';
import { type HasRules, rulesOf } from '../core/rules/rules.js';
import { toFindMany } from '../read/compile-query.js';
import { after, type MaybePromise } from '../support/maybe-promise.js';
import type { UnknownRecord } from '../support/records.js';
import { delegateOf, type FieldBuilder, type Planner, planSelection, type Resolver } from './builder.js';
import { exposingRefusals } from './errors.js';
import { forParent, parentLink } from './parent-link.js';
import {
  type FieldOptions,
  type FieldRelation,
  perPlace,
  type RefinedField,
  refinedField,
} from './refined-field.js';

interface ListOptions extends FieldOptions {
  readonly refiner: HasRules;
  readonly resolve?: (query: UnknownRecord, ...rest: Parameters<Resolver>) => unknown;
}

export function listField(t: FieldBuilder, { resolve: custom, ...options }: ListOptions): unknown {
  const field = refinedField(t, rulesOf(options.refiner), 'list', options);
  const resolve: Resolver = (parent, args, context, info) =>
    after(field.compile(args, context, parent), (query) =>
      after(findManyArgs(field, query, context, info), (findMany) =>
        custom
          ? custom(findMany, parent, args, context, info)
          : refusingUnfitValues(delegateOf(field.builder, field.rules.model, context).findMany(findMany)),
      ),
    );
  return t.field({ ...field.config(), type: [field.rowType], resolve });
}

export function relatedListField(
  t: FieldBuilder,
  { parentModel, relation, rules }: FieldRelation,
  options: FieldOptions,
): unknown {
  const { name } = relation;
  const field = refinedField(t, rules, 'list', options);
  const link = options.perParent ? parentLink(parentModel, relation) : undefined;

  // Planned even when read per parent, so that bad input at any depth is refused before the first query.
  const plan: Planner = (args, context, planNested, _, { node }) => {
    const findMany = exposingRefusals(() => after(field.compile(args, context), toFindMany), node);
    return after(after(findMany, planNested), (nested) => ({
      select: link ? selectColumns(link.parentColumns) : { [name]: nested },
    }));
  };
  if (!link) {
    const pothosPrismaLoaded = (parent: UnknownRecord): boolean => parent[name] !== undefined;
    const resolve: Resolver = (parent) => parent[name];
    return t.field({
      ...field.config({ pothosPrismaSelect: plan, pothosPrismaLoaded }),
      type: [field.rowType],
      resolve,
    });
  }

  const shared = perPlace<MaybePromise<Query>>();
  const resolve: Resolver = async (parent, args, context, info) => {
    const query = await shared(info, () => field.compile(args, context));
    const findMany = await findManyArgs(field, forParent(query, link, parent), context, info);
    return refusingUnfitValues(delegateOf(field.builder, rules.model, context).findMany(findMany));
  };
  return t.field({ ...field.config({ pothosPrismaSelect: plan }), type: [field.rowType], resolve });
}

function findManyArgs(
  { builder }: RefinedField,
  query: Query,
  context: object,
  info: GraphQLResolveInfo,
): MaybePromise<UnknownRecord> {
  return after(planSelection(builder, context, info), (selection) => ({
    ...selection,
    ...toFindMany(query),
  }));
}
