import type { Inspection } from '../input/inspection.js';
import {
  Invalid,
  type ListOperand,
  type ObjectOperand,
  type Operand,
  type ValueType,
} from '../operand/operand.js';
import { looseName, quote, unknownName } from '../support/names.js';
import type { Spelling } from './options.js';
import { type Branch, indexedChildren } from './parameter-tree.js';
import { isBlank, isIndex, type Parameter, reportParameter } from './route-parameters.js';

export interface Reading {
  readonly inspection: Inspection;
  readonly spelling: Spelling;
}

/** The operand as GraphQL would carry it, or undefined if it is blank or refused. */
export function readOperand(operand: Operand, branch: Branch, reading: Reading): unknown {
  if (operand.kind === 'object') return readObject(operand, branch, reading);
  refuseNamedChildren(branch, reading);
  if (operand.kind === 'list') return readList(operand, branch, reading);
  return onlyValue(readValues(operand, membersOf(branch, reading), reading), branch, reading);
}

export function onlyValue(values: readonly unknown[], { written }: Branch, { inspection }: Reading): unknown {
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

/** The same, with a lone value split on the separator. The members of an explicit list never are. */
export function splitMembersOf(branch: Branch, reading: Reading): readonly Parameter[] {
  const members = membersOf(branch, reading);
  const [only] = members;
  const { separator } = reading.spelling;
  if (members.length > 1 || only !== branch.values[0] || !only?.value?.includes(separator)) return members;
  return only.value.split(separator).map((value) => ({ ...only, value, mayBeBare: false }));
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

function readValue(
  type: ValueType,
  { value, written, mayBeBare }: Parameter,
  { inspection }: Reading,
): unknown {
  if (isBlank(value)) {
    if (type.carrier !== 'Boolean') return undefined;
    if (value === undefined) return true;
    if (!mayBeBare) return undefined;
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
  const values = readValues(of, splitMembersOf(branch, reading), reading);
  return values.length > 0 ? values : undefined;
}

/** Fields may be named, as in `[from]=1`, or stand in their order, as in `=1,9`. */
function readObject({ fields }: ObjectOperand, branch: Branch, reading: Reading): unknown {
  const { inspection } = reading;
  const names = [...fields.keys()];
  const parts = new Map<string, Branch>();
  const give = (name: string | undefined, part: Branch): void => {
    if (name === undefined)
      reportParameter(
        inspection,
        'INVALID_VALUE',
        part.written,
        `Expected at most ${names.length} values: ${names.join(', ')}.`,
      );
    else if (parts.has(name))
      reportParameter(inspection, 'CONFLICT', part.written, `"${name}" is given twice.`);
    else parts.set(name, part);
  };

  const unnamed = {
    ...branch,
    children: new Map([...(branch.children ?? [])].filter(([key]) => key === '')),
  };
  const members = splitMembersOf(unnamed, reading);
  const [only] = members;
  if (only && members.length === 1 && names.length > 1 && !branch.children && !isBlank(only.value)) {
    const example = names.join(reading.spelling.separator);
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      only.written,
      `Expected ${example}. A part may be left empty.`,
    );
  }
  members.slice(0, names.length + 1).forEach((member, index) => {
    if (members.length > 1 || !isBlank(member.value))
      give(names[index], { ...unnamed, written: member.written, values: [member], children: undefined });
  });
  for (const [key, child] of branch.children ?? []) {
    const name = isIndex(key) ? names[Number(key)] : names.find((field) => looseName(field) === key);
    if (name !== undefined || isIndex(key)) give(name, child);
    else if (key !== '')
      reportParameter(inspection, 'UNKNOWN_NAME', child.written, unknownName('field', child.segment, names));
  }

  const entries = [...fields].flatMap(([name, field]) => {
    const part = parts.get(name);
    const value = part && readOperand(field.operand, part, reading);
    return value === undefined ? [] : [[name, value]];
  });
  const object = Object.fromEntries(entries);
  const missing = names.find((name) => fields.get(name)?.required && !(name in object));
  if (entries.length > 0 && missing)
    return reportParameter(inspection, 'REQUIRED', branch.written, `"${missing}" is required.`);
  return entries.length > 0 ? object : undefined;
}

function refuseNamedChildren({ children }: Branch, reading: Reading): void {
  if (children) for (const child of children.values()) if (!isListKey(child)) refuseChild(child, reading);
}

function refuseChild({ segment, written }: Branch, { inspection }: Reading): void {
  reportParameter(inspection, 'UNKNOWN_NAME', written, `Expected a value here, and no ${quote(segment)}.`);
}
