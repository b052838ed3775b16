import { toWhere } from '../backends/prisma/to-where.js';
import { unhiddenRows } from '../core/check/visible-rows.js';
import { ALWAYS } from '../core/condition/condition.js';
import { and } from '../core/condition/logic.js';
import { selectColumns } from '../core/model/model.js';
import { startRequest } from '../core/rules/rules.js';
import { after } from '../support/maybe-promise.js';
import { isObject, type UnknownRecord } from '../support/records.js';
import { batchByKey } from './batch.js';
import { delegateOf, type FieldBuilder, objectRefOf, type Planner, type Resolver } from './builder.js';
import { identityOf, withKeysOf } from './parent-link.js';
import { type FieldOptions, type FieldRelation, perPlace } from './refined-field.js';

/** Prisma takes no `where` on a required relation, so one more query asks which of the loaded rows are visible. */
export function toOneField(
  t: FieldBuilder,
  { relation, rules }: FieldRelation,
  options: FieldOptions,
): unknown {
  const { refiner: _refiner, type, extensions, ...rest } = options;
  if (options.refine || options.perParent)
    throw new Error(`"${relation.name}" is to-one, and takes no \`refine\` or \`perParent\`.`);
  const { name } = relation;
  const { model } = rules;

  const visibility = (context: object): ((row: UnknownRecord) => Promise<boolean | undefined>) =>
    batchByKey(model.key, rules.dialect, async (rows) => {
      const visible = await unhiddenRows(rules, startRequest(rules, context));
      const where = toWhere(and([withKeysOf(rows, model), visible]), rules);
      const found =
        visible === ALWAYS
          ? rows
          : await delegateOf(t.builder, model, context).findMany({ where, select: selectColumns(model.key) });
      return new Map(found.filter(isObject).map((row) => [identityOf(row, model.key), true]));
    });
  const shared = perPlace<ReturnType<typeof visibility>>();

  const plan: Planner = (_args, _context, planNested) =>
    after(planNested({}), (nested) => ({ select: { [name]: nested } }));
  const resolve: Resolver = (parent, _args, context, info) => {
    const row = parent[name];
    if (!rules.hidesRows || !isObject(row)) return row;
    return shared(info, () => visibility(context))(row).then((isVisible) => (isVisible ? row : null));
  };
  return t.field({
    nullable: relation.optional || rules.hidesRows,
    ...rest,
    type: type ?? objectRefOf(t.builder, model),
    extensions: {
      ...extensions,
      pothosPrismaSelect: plan,
      pothosPrismaLoaded: (parent: UnknownRecord) => parent[name] !== undefined,
    },
    resolve,
  });
}
