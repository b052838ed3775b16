import { after, attempt, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { quote, unknownName } from '../../support/names.js';
import { definedKeys, isList, isRecord } from '../../support/records.js';
import { issuesAt, type Path } from '../../support/refiner-error.js';
import {
  Invalid,
  type ListOperand,
  type ObjectOperand,
  type Operand,
  type ValueType,
} from '../operand/operand.js';
import type { Inspection } from './inspection.js';

/** The parsed value, or undefined once the problem with it is reported. */
export function checkOperand(
  operand: Operand,
  input: unknown,
  path: Path,
  inspection: Inspection,
): MaybePromise<unknown> {
  if (operand.kind !== 'object') inspection.spendValues(isList(input) ? input.length : 1, path);
  return check(operand, input, path, inspection);
}

export function reportMismatch(
  expected: string,
  input: unknown,
  path: Path,
  inspection: Inspection,
  hint = '',
): undefined {
  const message =
    input === null
      ? 'null is not allowed in a filter. Leave the key out, or use `isNull` to find missing values.'
      : `Expected ${expected}, not ${quote(input)}. ${hint}`.trim();
  return inspection.report('INVALID_VALUE', path, message);
}

function check(operand: Operand, input: unknown, path: Path, inspection: Inspection): MaybePromise<unknown> {
  if (inspection.stopped) return undefined;
  const parsed = parse(operand, input, path, inspection);
  const { refine } = operand;
  if (!refine || inspection.source === 'unknown') return parsed;
  return after(parsed, (value) =>
    attempt(
      () => (value === undefined ? undefined : refine(value, inspection)),
      (error) => inspection.add(issuesAt(path, error)),
    ),
  );
}

function parse(operand: Operand, input: unknown, path: Path, inspection: Inspection): MaybePromise<unknown> {
  if (operand.kind === 'value')
    return parseValue(inspection.respell?.(operand) ?? operand, input, path, inspection);
  if (operand.kind === 'list') return parseList(operand, input, path, inspection);
  return parseObject(operand, input, path, inspection);
}

function parseValue(type: ValueType, input: unknown, path: Path, inspection: Inspection): unknown {
  const { maxTextLength } = inspection.limits;
  if (typeof input === 'string' && isLongerThan(input, maxTextLength)) {
    return inspection.report(
      'LIMIT_EXCEEDED',
      path,
      `The text is longer than the limit of ${maxTextLength} characters.`,
    );
  }
  const value = type.parse(input, inspection);
  return value instanceof Invalid
    ? reportMismatch(type.expected, input, path, inspection, value.hint)
    : value;
}

/** `length` counts a character beyond the basic plane twice. */
function isLongerThan(text: string, limit: number): boolean {
  return text.length > limit && (text.length > limit * 2 || [...text].length > limit);
}

function parseList(
  { of }: ListOperand,
  input: unknown,
  path: Path,
  inspection: Inspection,
): MaybePromise<unknown> {
  if (!isList(input)) return reportMismatch('a list', input, path, inspection);
  const members = mapAll(input, (member, index) => check(of, member, [...path, index], inspection));
  return after(members, (values) => (values.includes(undefined) ? undefined : values));
}

function parseObject(
  { fields }: ObjectOperand,
  input: unknown,
  path: Path,
  inspection: Inspection,
): MaybePromise<unknown> {
  if (!isRecord(input))
    return reportMismatch(`an object with ${[...fields.keys()].join(', ')}`, input, path, inspection);
  const missing = [...fields].filter(([name, field]) => field.required && input[name] === undefined);
  for (const [name] of missing) inspection.report('REQUIRED', [...path, name], `"${name}" is required.`);

  const names = definedKeys(input);
  const checked = mapAll(names, (name) => {
    const field = fields.get(name);
    if (field) return checkOperand(field.operand, input[name], [...path, name], inspection);
    if (inspection.stopped) return undefined;
    return inspection.report('UNKNOWN_NAME', [...path, name], unknownName('field', name, fields.keys()));
  });
  return after(checked, (values) => {
    if (missing.length > 0 || values.includes(undefined)) return undefined;
    return Object.fromEntries(names.map((name, index) => [name, values[index]]));
  });
}
