import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { refusal } from '../../support/refiner-error.js';
import type { Condition } from '../condition/condition.js';
import { tupleOf } from '../condition/keys.js';
import { and } from '../condition/logic.js';
import type { Column } from '../model/model.js';
import type { ValueType } from '../operand/operand.js';
import { equalsAny, isPeriod } from '../operand/operators.js';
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

/** The condition for the one row that has this key. */
export function checkKey(key: unknown, rules: Rules, context: unknown): MaybePromise<Condition> {
  const inspection = inspect(startRequest(rules, context), 'caller');
  const types = keyTypes(rules);
  const fields = new Map(
    types.map(([{ name }, operand]) => [name, { operand, required: true, description: name }]),
  );
  return after(
    checkOperand({ kind: 'object', name: 'Key', description: 'A key.', fields }, key, [], inspection),
    (parsed) => {
      inspection.throwIssues();
      return and(
        types.map(([column]) => {
          const value = tupleOf(parsed, [column])[0];
          if (
            isPeriod(value) &&
            value.lt.getTime() - value.gte.getTime() > (column.native === 'date' ? 86_400_000 : 1)
          )
            throw refusal('INVALID_VALUE', [column.name], 'Expected one date, and not a period of several.');
          return equalsAny(column, [value]);
        }),
      );
    },
  );
}
