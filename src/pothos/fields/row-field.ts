import { keyTypes, publicName } from '../../core/check/check-key.js';
import type { HasRules } from '../../core/rules/rules.js';
import { rulesOf } from '../../core/rules/rules.js';
import { ListReader } from '../../read/list-reader.js';
import { keyQuery } from '../../read/one-row.js';
import { markRefined } from '../../transport/field-mark.js';
import type { FieldBuilder, Resolver } from '../builder.js';
import { databaseFor, objectRefOf, selectorOf } from '../builder.js';
import { budgetOf, counted, ROW } from '../execution/row-limit.js';
import { operandType } from '../types/operand-types.js';
import { typeStoreOf } from '../types/type-store.js';
import type { FieldOptions } from './refined-field.js';
import { runRefine } from './refined-field.js';

/** One row, by an argument for each column of its key. */
export function rowField(t: FieldBuilder, options: FieldOptions & { refiner: HasRules }): unknown {
  const { refiner, refine, type, args, extensions, ...rest } = options;
  const rules = rulesOf(refiner);
  const store = typeStoreOf(t.builder);
  const types = new Map(keyTypes(rules).map(([column, valueType]) => [publicName(column, rules), valueType]));
  const own = Array.from(types, ([name, valueType]): [string, unknown] => {
    if (args && name in args)
      throw new Error(`A refined field has its own "${name}" argument. Give yours another name.`);
    return [
      name,
      t.arg({
        type: operandType(valueType, store),
        required: true,
        description: `The \`${name}\` of the row.`,
      }),
    ];
  });

  const resolve: Resolver = async (parent, given, context, info) => {
    const supplied = refine && (await runRefine(refine, given, context, parent));
    const parts = Object.fromEntries(own.map(([name]) => [name, given[name]]));
    const database = databaseFor(t.builder, context, info);
    const source = { rules, context, clientScope: database.scopeOf, options: supplied };
    const reader = new ListReader(await keyQuery(source, { parts, nameOf: publicName }), database);
    const [row] = await budgetOf(t.builder, info).read({
      atMost: 1,
      run: () => reader.list(selectorOf(t.builder, context, info)),
      sizeOf: (rows) => rows.length,
    });
    return row ?? null;
  };
  return t.field({
    description: `The ${rules.model.name} with this key, or null if there is none to see.`,
    ...rest,
    nullable: true,
    type: type ?? objectRefOf(t.builder, rules.model),
    args: { ...args, ...Object.fromEntries(own) },
    extensions: { ...extensions, ...markRefined({ rules, shape: 'row', key: types }) },
    resolve: counted(t.builder, ROW, resolve),
  });
}
