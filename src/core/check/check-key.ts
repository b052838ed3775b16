import { isObject } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';
import type { Condition } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import type { Column } from '../model/model.js';
import type { ValueType } from '../operand/operand.js';
import { equalsAny, isPeriod } from '../operand/operators.js';
import { DAY } from '../operand/relative-dates.js';
import { text, untrimmedText } from '../operand/texts.js';
import { valueTypeOf } from '../operand/value-types.js';
import type { Rules } from '../rules/rules.js';
import { startRequest } from '../rules/rules.js';
import { checkOperand } from './check-operand.js';
import { inspect } from './visible-rows.js';

/** A key's columns, and the type in which a caller gives each. */
export function keyTypes({ model, dialect, withNativeType }: Rules): [Column, ValueType][] {
  return model.key.map(withNativeType).map((column) => {
    const type = valueTypeOf(column, dialect);
    return [column, type === text ? untrimmedText : type];
  });
}

/** What callers know a key's column as: the name of its definition, if it has one. */
export function publicName({ name }: Column, { values, model }: Rules): string {
  const names = Array.from(values)
    .filter(([, { source }]) => source.hops.length === 0 && source.column.name === name)
    .map(([definition]) => definition);
  return names.includes(name)
    ? name
    : (names.find((other) => !model.key.some((column) => column.name === other)) ?? name);
}

export interface GivenKey {
  readonly parts: unknown;
  /** Under which name `parts` holds a column's value. */
  nameOf(column: Column, rules: Rules): string;
}

/** The condition for the one row that has this key. */
export async function checkKey(
  { parts, nameOf }: GivenKey,
  rules: Rules,
  context: unknown,
): Promise<Condition> {
  const inspection = inspect(startRequest(rules, context), 'caller');
  const types = keyTypes(rules);
  const fields = new Map(
    types.map(([column, operand]) => [
      nameOf(column, rules),
      { operand, required: true, description: column.name },
    ]),
  );
  const parsed = await checkOperand(
    { kind: 'object', name: 'Key', description: 'A key.', fields },
    parts,
    [],
    inspection,
  );
  inspection.throwIssues();
  return and(
    types.map(([column]) => {
      const name = nameOf(column, rules);
      const value = isObject(parsed) ? parsed[name] : undefined;
      if (isPeriod(value) && value.lt.getTime() - value.gte.getTime() > (column.native === 'date' ? DAY : 1))
        throw refusal('INVALID_VALUE', [name], 'Expected one date, and not a period of several.');
      return equalsAny(column, [value]);
    }),
  );
}
