import { selectColumns } from '../core/model/model.js';
import type { HasRules, Rules, ValueEntry } from '../core/rules/rules.js';
import { rulesOf } from '../core/rules/rules.js';
import { readDerived } from '../read/derived.js';
import { blame } from '../support/blame.js';
import { after } from '../support/maybe-promise.js';
import { unknownName } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import { refusal } from '../support/refiner-error.js';
import { batchByParent, perSelection } from './batch.js';
import type { FieldBuilder, Resolver } from './builder.js';
import { databaseFor, registryOf } from './builder.js';
import { markCheck } from './check-ahead.js';
import { exposingRefusals } from './errors.js';
import { needsOfParent } from './field-relation.js';
import { outputOf } from './output-types.js';
import type { FieldOptions } from './refined-field.js';
import { paceOf } from './row-limit.js';
import { typeStoreOf } from './type-store.js';

/** Shows an aggregate or a computed value, by the same SQL that filters and sorts by it. */
export function valueField(
  t: FieldBuilder,
  name: string,
  { refiner, type, extensions, ...rest }: FieldOptions,
): unknown {
  const { rules, entry } = blame(`The field for the value "${name}"`, () => findValue(t, name, refiner));
  const { column } = entry.source;
  const output = type
    ? { type, present: (value: unknown) => value }
    : outputOf(column, rules, typeStoreOf(t.builder));
  const needs = needsOfParent(selectColumns(rules.model.key));
  const shared = perSelection<(row: UnknownRecord) => Promise<unknown>>();

  const check = (_args: unknown, context: object): unknown =>
    after(entry.authorize ? entry.authorize(context) : true, (answer) => {
      if (answer !== true) throw refusal('FORBIDDEN', [], `You may not read "${name}".`);
    });
  const resolve: Resolver = (row, args, context, info) => {
    const load = shared(info, () =>
      batchByParent(paceOf(t.builder, info), rules.model.key, async (rows) => {
        await check(args, context);
        return readDerived(rules, entry.source, rows, databaseFor(t.builder, context, info), context);
      }),
    );
    return exposingRefusals(() => load(row).then(output.present));
  };
  return t.field({
    description: entry.description,
    deprecationReason: entry.deprecationReason,
    nullable: column.nullable,
    ...rest,
    ...needs,
    type: output.type,
    extensions: { ...extensions, ...needs.extensions, ...markCheck(check) },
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
  const derived = [...rules.values.values()].filter(({ source }) => source.derive);
  const entry = derived.find((value) => value.name === name);
  if (!entry)
    throw new Error(
      unknownName(
        'aggregate or computed value',
        name,
        derived.map((value) => value.name),
      ),
    );
  return { rules, entry };
}
