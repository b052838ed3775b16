import { withArgument } from '../../core/check/check-using.js';
import { selectColumns } from '../../core/model/model.js';
import { requireGuard } from '../../core/rules/guards.js';
import type { ClientScope, HasRules, Request, Rules, ValueEntry } from '../../core/rules/rules.js';
import { rulesOf, startRequest } from '../../core/rules/rules.js';
import { derivedNamed, readDerived } from '../../read/derived.js';
import { blame } from '../../support/blame.js';
import type { UnknownRecord } from '../../support/records.js';
import { describeArgument } from '../../transport/descriptions.js';
import { markValue } from '../../transport/field-mark.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { databaseFor, optionalArgument, registryOf } from '../builder.js';
import { exposingErrors } from '../errors.js';
import { batchByParent, perSelection } from '../execution/batch.js';
import { markCheck } from '../execution/check-ahead.js';
import { paceOf } from '../execution/row-limit.js';
import { argumentType } from '../types/input-types.js';
import { outputOf } from '../types/output-types.js';
import { typeStoreOf } from '../types/type-store.js';
import { needsOfParent } from './field-relation.js';
import type { FieldOptions } from './refined-field.js';

/** Shows an aggregate or a computed value, by the same SQL that filters and sorts by it. */
export function valueField(
  t: FieldBuilder,
  name: string,
  { refiner, type, args, extensions, ...rest }: FieldOptions,
): unknown {
  const { rules, entry } = blame(`The field for the value "${name}"`, () => findValue(t, name, refiner));
  const { column, parameter } = entry.source;
  const output = type
    ? { type, present: (value: unknown) => value }
    : outputOf(column, rules, typeStoreOf(t.builder));
  const needs = needsOfParent(selectColumns(rules.model.key));
  const shared = perSelection<(row: UnknownRecord) => Promise<unknown>>();

  const using = parameter && {
    using: optionalArgument(
      t,
      argumentType(parameter, typeStoreOf(t.builder)),
      describeArgument(name, parameter),
    ),
  };
  /** Gives the request in which the value has this field's own argument. */
  async function check(given: UnknownRecord, context: object, clientScope?: ClientScope): Promise<Request> {
    await requireGuard(entry, context);
    return withArgument(startRequest(rules, context, clientScope), entry, given.using);
  }
  const resolve: Resolver = (row, given, context, info) => {
    const load = shared(info, () =>
      batchByParent(paceOf(t.builder, info), rules.model.key, async (rows) => {
        const database = databaseFor(t.builder, context, info);
        const valuesOf = await readDerived(
          [entry.source],
          rows,
          database,
          await check(given, context, database.scopeOf),
        );
        return (own) => valuesOf(own)[0];
      }),
    );
    return exposingErrors(() => load(row).then(output.present));
  };
  return t.field({
    description: entry.description,
    deprecationReason: entry.deprecationReason,
    nullable: column.nullable,
    ...rest,
    ...needs,
    type: output.type,
    args: { ...args, ...using },
    extensions: {
      ...extensions,
      ...needs.extensions,
      ...(parameter && markValue({ ...entry, parameter })),
      ...markCheck((given, context) => check(given, context)),
    },
    resolve,
  });
}

function findValue(
  { model, builder }: FieldBuilder,
  name: string,
  refiner: HasRules | undefined,
): { rules: Rules; entry: ValueEntry } {
  if (!model) throw new Error('It must be on a prismaObject.');
  const registry = registryOf(builder);
  const rules = refiner ? rulesOf(refiner) : registry.find(registry.modelNamed(model));
  if (rules?.model.name !== model) throw new Error(`It needs a refiner for ${model}.`);
  return { rules, entry: derivedNamed(rules, name) };
}
