import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Column } from '../../core/model/model.js';
import { valueTypeOf } from '../../core/operand/value-types.js';
import type { Rules } from '../../core/rules/rules.js';
import { BUILT_IN_SCALARS, operandType } from './operand-types.js';
import type { TypeStore } from './type-store.js';

/** A GraphQL type for a column's values, and how to hand one to it. */
export interface Output {
  readonly type: unknown;
  readonly present: (value: unknown) => unknown;
}

/** The app's own scalar where it named one. Otherwise, what GraphQL has no scalar for is text. */
export function outputOf(column: Column, { dialect }: Rules, store: TypeStore): Output {
  const valueType = valueTypeOf(column, dialect);
  const { carrier } = valueType;
  const isKnown =
    typeof carrier !== 'string' || BUILT_IN_SCALARS.includes(carrier) || store.replacementFor(carrier);
  if (isKnown) return { type: operandType(valueType, store), present: (value) => value };
  return { type: 'String', present: (value) => (value === null ? null : textOf(value, column)) };
}

/** As an operand of the column is written. */
function textOf(value: unknown, { native }: Column): string {
  if (Decimal.isDecimal(value)) return value.toFixed();
  if (!(value instanceof Date)) return String(value);
  const text = value.toISOString();
  return native === 'date' ? text.slice(0, 10) : native === 'time' ? text.slice(11, -1) : text;
}
