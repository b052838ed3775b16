import type { MaybePromise } from '../../../support/maybe-promise.js';
import { after } from '../../../support/maybe-promise.js';
import { unknownName } from '../../../support/names.js';
import { missingArgument } from '../../check/check-using.js';
import type { Derivation } from '../../condition/value.js';
import type { Column } from '../../model/model.js';
import type { Request, ValueParameter, ValueSource } from '../../rules/rules.js';
import { sqlCallback } from '../app-sql.js';
import type { ColumnOptions, Declared, Held, Setting } from '../declared.js';
import { scansOf } from '../held-values.js';
import { operandFrom } from '../operand-spec.js';
import { VALUE_OPTIONS, valueDefinition } from '../value-definition.js';

/** An app's expression over one row. */
export interface ExpressionOptions {
  readonly type: string;
  readonly nullable?: boolean;
  readonly sql: unknown;
  readonly compute?: (row: unknown, context: unknown, argument: unknown) => unknown;
}

interface ComputedOptions extends ColumnOptions, ExpressionOptions {
  readonly argument?: unknown;
  readonly requiresArgument?: boolean;
}

const COMPUTED_TYPES: Readonly<Record<string, Pick<Column, 'type' | 'native'>>> = {
  String: { type: 'String' },
  Int: { type: 'Int' },
  BigInt: { type: 'BigInt' },
  Float: { type: 'Float' },
  Decimal: { type: 'Decimal' },
  Boolean: { type: 'Boolean' },
  DateTime: { type: 'DateTime', native: 'timestamp(6)' },
  Date: { type: 'DateTime', native: 'date' },
};

export function computed(options: ComputedOptions): Declared {
  return {
    options,
    takes: [...VALUE_OPTIONS, 'type', 'nullable', 'sql', 'compute', 'argument', 'requiresArgument'],
    resolve(setting) {
      const { argument, requiresArgument = false } = options;
      if (requiresArgument && argument === undefined)
        throw new Error('`requiresArgument` needs an `argument`.');
      const operand =
        argument === undefined ? undefined : operandFrom({ operand: argument }, `${setting.typePrefix}Using`);
      const { source, held } = expression(
        options,
        setting,
        operand && { kind: 'operand', operand, required: requiresArgument },
      );
      return { ...valueDefinition(source, `The value of \`${setting.name}\`.`, options, setting), held };
    },
  };
}

export function expression(
  options: ExpressionOptions,
  setting: Setting,
  parameter?: Extract<ValueParameter, { kind: 'operand' }>,
): { source: ValueSource; held: readonly Held[] } {
  const { type, nullable = true, compute } = options;
  const { held, write } = sqlCallback(options.sql, setting, {
    operand: parameter?.operand,
    args: ({ operand }, columns, context) => [columns, context, operand],
  });
  const typed = Object.hasOwn(COMPUTED_TYPES, type) && COMPUTED_TYPES[type];
  if (!typed) throw new Error(unknownName('type', String(type), Object.keys(COMPUTED_TYPES)));

  function derive(request: Request): MaybePromise<Derivation> {
    const given = parameter && request.using?.given.get(parameter);
    if (parameter?.required && !given) throw missingArgument(setting.name);
    return after(given?.(request), (operand) =>
      after(write({ operand }, request), (written) => ({
        kind: 'computed',
        ...written,
        compute: compute && ((row) => compute(row, request.context, operand)),
      })),
    );
  }
  const column = { ...typed, name: `${setting.name}()`, nullable, isList: false, isUnbounded: true };
  return { source: { hops: [], column, derive, scans: scansOf(held), parameter }, held };
}
