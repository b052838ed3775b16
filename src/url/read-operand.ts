import type { Inspection } from '../core/check/inspection.js';
import {
  Invalid,
  type ListOperand,
  type ObjectOperand,
  type Operand,
  type ValueType,
} from '../core/operand/operand.js';
import { looseName, quote, unknownName } from '../support/names.js';
import { mayBeOneNumber, TAKES_SEVERAL } from './grouped-number.js';
import type { Spelling } from './options.js';
import { type Branch, indexedChildren } from './parameter-tree.js';
import { isIndex, type Parameter, reportParameter } from './route-parameters.js';

export interface Reading {
  readonly inspection: Inspection;
  readonly spelling: Spelling;
  /** Further names under `page`, which the caller reads for itself. */
  readonly otherPageNames?: readonly string[];
}

const NUMBERS: readonly unknown[] = ['Int', 'Float', 'BigInt', 'Decimal'];

/** The operand as GraphQL would carry it, or undefined if it is blank or refused. */
export function readOperand(operand: Operand, branch: Branch, reading: Reading): unknown {
  if (operand.kind === 'object') return readObject(operand, branch, reading);
  refuseNamedChildren(branch, reading);
  if (operand.kind === 'list') return readList(operand, branch, reading);
  return onlyValue(readValues(operand, membersOf(branch, reading), reading), branch, reading);
}

export function onlyValue(
  values: readonly unknown[],
  { written }: { written: string },
  { inspection }: Reading,
): unknown {
  if (values.every((value) => value === values[0])) return values[0];
  return reportParameter(inspection, 'CONFLICT', written, 'It is given two different values, and takes one.');
}

export function isListKey({ segment }: Branch): boolean {
  return segment === '' || isIndex(segment);
}

/** The parameters that end at a branch or at its `[]` and `[0]`. */
export function membersOf(branch: Branch, reading: Reading): readonly Parameter[] {
  if (!branch.children) return branch.values;
  const listed = [branch.children.get('') ?? [], indexedChildren(branch)].flat();
  for (const member of listed) {
    refuseFarIndex(member, reading);
    for (const child of member.children?.values() ?? []) refuseChild(child, reading);
  }
  return [...branch.values, ...listed.flatMap((member) => member.values)];
}

/** The same, with a lone value split on the separator into values of `types`. The members of an explicit list never are. */
export function splitMembersOf(
  types: readonly ValueType[],
  branch: Branch,
  reading: Reading,
): readonly Parameter[] {
  const members = membersOf(branch, reading);
  const [only, other] = members.filter(({ value }) => isGiven(types, value, reading));
  const { separator } = reading.spelling;
  if (other || !only?.value?.includes(separator) || !branch.values.includes(only)) return members;
  const areNumbers = types.every(({ carrier }) => NUMBERS.includes(carrier));
  if (
    areNumbers &&
    mayBeOneNumber(only.value, separator, types.length > 1 || TAKES_SEVERAL.test(branch.segment))
  ) {
    const message = `${quote(only.value)} could be one number or several. Write a number with no comma, or each member of a list under [].`;
    return reportParameter(reading.inspection, 'INVALID_VALUE', only.written, message) ?? [];
  }
  return only.value.split(separator).map((value) => ({ ...only, value, mayBeBare: false }));
}

/** Spaces are a blank, except for text that is not trimmed. */
function isGiven(
  types: readonly ValueType[],
  value: string | undefined,
  { inspection }: Reading,
): value is string {
  if (!value) return false;
  return value.trim() !== '' || types.some((type) => type.isText && type.parse(value, inspection) === value);
}

export function readValues(type: ValueType, members: readonly Parameter[], reading: Reading): unknown[] {
  const values: unknown[] = [];
  for (const member of members) {
    if (reading.inspection.stopped) break;
    const value = readValue(type, member, reading);
    if (value !== undefined) values.push(value);
  }
  return values;
}

export function refuseFarIndex({ segment, written }: Branch, { inspection }: Reading): void {
  const limit = Math.max(inspection.limits.maxValues, inspection.limits.maxConditions);
  if (Number(segment) > limit)
    reportParameter(inspection, 'LIMIT_EXCEEDED', written, `The index is more than the limit of ${limit}.`);
}

function readValue(own: ValueType, { value, written, mayBeBare }: Parameter, reading: Reading): unknown {
  const { inspection } = reading;
  const type = inspection.respell?.(own) ?? own;
  if (!isGiven([type], value, reading)) {
    if (type.carrier !== 'Boolean') return undefined;
    if (value === undefined) return true;
    if (!mayBeBare || value !== '') return undefined;
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      written,
      'Here a blank cannot be told from a key with no "=". Write true or false, or leave it out.',
    );
  }
  const input = type.fromText(value);
  const parsed = type.parse(input, inspection);
  if (!(parsed instanceof Invalid)) return input;
  return reportParameter(
    inspection,
    'INVALID_VALUE',
    written,
    `Expected ${type.expected}, not ${quote(value)}. ${parsed.hint}`.trim(),
  );
}

function readList({ of }: ListOperand, branch: Branch, reading: Reading): unknown {
  const values = readValues(of, splitMembersOf([of], branch, reading), reading);
  return values.length > 0 ? values : undefined;
}

/** Fields may be named, as in `[from]=1`, or stand in their order, as in `=1,9`. */
function readObject({ fields }: ObjectOperand, branch: Branch, reading: Reading): unknown {
  const { inspection } = reading;
  const names = [...fields.keys()];
  const object: Record<string, unknown> = {};

  for (const [name, part] of [
    ...partsInOrder(fields, branch, reading),
    ...namedParts(names, branch, reading),
  ]) {
    const field = fields.get(name ?? '');
    if (name === undefined || !field) {
      return reportParameter(
        inspection,
        'INVALID_VALUE',
        part.written,
        `Expected at most ${names.length} values: ${names.join(', ')}.`,
      );
    }
    const value = readOperand(field.operand, part, reading);
    if (value === undefined) continue;
    if (Object.hasOwn(object, name))
      reportParameter(inspection, 'CONFLICT', part.written, `"${name}" is given twice.`);
    object[name] = value;
  }

  if (Object.keys(object).length === 0) return undefined;
  const missing = names.find((name) => fields.get(name)?.required && !Object.hasOwn(object, name));
  return missing
    ? reportParameter(inspection, 'REQUIRED', branch.written, `"${missing}" is required.`)
    : object;
}

/** The field that a branch gives, or undefined if there are more parts than fields. */
type Part = [name: string | undefined, branch: Branch];

function partsInOrder(fields: ObjectOperand['fields'], branch: Branch, reading: Reading): Part[] {
  const names = [...fields.keys()];
  const types = Array.from(fields.values(), ({ operand }) =>
    operand.kind === 'list' ? operand.of : operand,
  );
  const listed = branch.children?.get('');
  const members = splitMembersOf(types, { ...branch, children: listed && new Map([['', listed]]) }, reading);
  const [first] = members;
  if (first && members.length === 1 && names.length > 1 && isGiven(types, first.value, reading)) {
    // Frameworks close the gaps in a list, so a lone part may have been meant for any field.
    const message = `Expected ${names.join(reading.spelling.separator)}. A part may be left empty.`;
    return reportParameter(reading.inspection, 'INVALID_VALUE', first.written, message) ?? [];
  }
  return members.map((member, index) => [
    names[index],
    { segment: '', written: member.written, values: [member], children: undefined },
  ]);
}

function namedParts(names: readonly string[], { children }: Branch, { inspection }: Reading): Part[] {
  return [...(children ?? [])].flatMap(([key, child]): Part[] => {
    if (key === '') return [];
    if (isIndex(key)) return [[names[Number(key)], child]];
    const name = names.find((field) => looseName(field) === key);
    if (name) return [[name, child]];
    return (
      reportParameter(
        inspection,
        'UNKNOWN_NAME',
        child.written,
        unknownName('field', child.segment, names),
      ) ?? []
    );
  });
}

function refuseNamedChildren({ children }: Branch, reading: Reading): void {
  if (children) for (const child of children.values()) if (!isListKey(child)) refuseChild(child, reading);
}

function refuseChild({ segment, written }: Branch, { inspection }: Reading): void {
  reportParameter(inspection, 'UNKNOWN_NAME', written, `Expected a value here, and no ${quote(segment)}.`);
}
