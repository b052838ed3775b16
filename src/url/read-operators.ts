import type { FilterEntry } from '../core/rules/rules.js';
import { unknownName } from '../support/names.js';
import type { Branch } from './parameter-tree.js';
import {
  isListKey,
  membersOf,
  type Reading,
  readOperand,
  readValues,
  splitMembersOf,
} from './read-operand.js';
import { reportParameter } from './route-parameters.js';

export type Filter = Record<string, unknown>;
type OperatorsEntry = Extract<FilterEntry, { kind: 'operators' }>;

/** `alternatives` collects each "any of these" that only an `or` beside the entry can say. */
export function readOperators(
  entry: OperatorsEntry,
  branch: Branch,
  alternatives: Filter[],
  reading: Reading,
): Filter | undefined {
  const { inspection } = reading;
  let operands: Filter | undefined;
  let listed: Map<string, Branch> | undefined;
  const give = (name: string, operand: unknown, { written }: Branch): void => {
    if (operand === undefined) return;
    operands ??= {};
    if (name in operands && JSON.stringify(operands[name]) !== JSON.stringify(operand)) {
      reportParameter(
        inspection,
        'CONFLICT',
        written,
        `"${name}" is given two different values, and takes one.`,
      );
    }
    operands[name] = operand;
  };

  for (const [key, child] of branch.children ?? []) {
    const name = entry.operatorsByLooseName.get(key);
    const predicate = name === undefined ? undefined : entry.operators.get(name);
    if (name && predicate) give(name, readOperand(predicate.operand, child, reading), child);
    else if (isListKey(child)) listed = (listed ?? new Map()).set(key, child);
    else if (!inspection.stopped)
      reportParameter(
        inspection,
        'UNKNOWN_NAME',
        child.written,
        unknownName('operator', child.segment, entry.operators.keys()),
      );
  }
  if (listed || branch.values.length > 0) {
    const plain = { ...branch, children: listed };
    if (entry.defaultOperator === undefined) refuseBareValue(entry, plain, reading);
    else give(...readDefaultOperator(entry, entry.defaultOperator, plain, alternatives, reading), plain);
  }
  return operands;
}

function refuseBareValue({ name, operators }: OperatorsEntry, branch: Branch, reading: Reading): void {
  const given = membersOf(branch, reading).find(({ value }) => value?.trim() !== '');
  if (!given) return;
  const message = `"${name}" needs an operator. Allowed: ${[...operators.keys()].join(', ')}.`;
  reportParameter(reading.inspection, 'INVALID_VALUE', given.written, message);
}

function readDefaultOperator(
  entry: OperatorsEntry,
  name: string,
  branch: Branch,
  alternatives: Filter[],
  reading: Reading,
): [string, unknown] {
  const operand = entry.operators.get(name)?.operand;
  const takesSeveral = operand?.kind === 'value' && (name === 'eq' || operand.isText);
  if (!takesSeveral) return [name, operand && readOperand(operand, branch, reading)];

  const values = readValues(
    operand,
    operand.isText && !operand.splits
      ? membersOf(branch, reading)
      : splitMembersOf([operand], branch, reading),
    reading,
  );
  const isListed = values.length > 1 || (values.length === 1 && branch.children !== undefined);
  if (isListed && name === 'eq' && entry.operators.has('in')) return ['in', values];
  if (values.length <= 1) return [name, values[0]];
  alternatives.push({ or: values.map((value) => ({ [entry.name]: { [name]: value } })) });
  return [name, undefined];
}
