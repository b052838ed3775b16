import { checkFilter } from '../input/check-filter.js';
import { dropNulls } from '../input/drop-nulls.js';
import { type FilterEntry, maxInputNesting, QUANTIFIERS, type Rules } from '../input/rules.js';
import { shapeSite } from '../input/shape-check.js';
import { looseName, unknownName } from '../support/names.js';
import { toArray } from '../support/records.js';
import { type Branch, indexedChildren } from './parameter-tree.js';
import {
  isListKey,
  membersOf,
  onlyValue,
  type Reading,
  readOperand,
  readValues,
  refuseFarIndex,
  splitMembersOf,
} from './read-operand.js';
import { isBlank, isIndex, reportParameter } from './route-parameters.js';

type Filter = Record<string, unknown>;

/** A whole filter, in brackets or as JSON. Undefined if every value is blank. */
export function readWholeFilter(rules: Rules, root: Branch, reading: Reading): unknown {
  const texts = root.values.flatMap(({ value }) => (isBlank(value) ? [] : [value]));
  if (texts.length === 0) return readFilter(rules, root, reading);
  if (readFilter(rules, { ...root, values: [] }, reading)) {
    return reportParameter(
      reading.inspection,
      'CONFLICT',
      root.written,
      'Give the filter as JSON or in brackets, not both.',
    );
  }
  const text = onlyValue(texts, root, reading);
  return typeof text === 'string' ? readJson(rules, text, root.written, reading) : undefined;
}

function readJson(rules: Rules, text: string, written: string, { inspection }: Reading): unknown {
  let filter: unknown;
  try {
    filter = JSON.parse(text);
  } catch {
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      written,
      `Expected a filter in JSON, or parameters such as ${written}[name]=value.`,
    );
  }
  if (rules.ignoresNulls) filter = dropNulls(filter, maxInputNesting(rules));
  if (filter === undefined || filter === null) return undefined;
  const known = inspection.issues.length;
  checkFilter(filter, ['filter'], shapeSite(rules, inspection));
  inspection.nameParameter(known, written);
  return filter;
}

function readFilter(rules: Rules, branch: Branch, reading: Reading): Filter | undefined {
  refuseValue(branch, reading);
  const filter: Filter = {};
  const alternatives: Filter[] = [];
  let isEmpty = true;

  for (const [key, child] of branch.children ?? []) {
    if (reading.inspection.stopped) break;
    const entry = rules.filters.byLooseName.get(key);
    const value = entry
      ? readEntry(entry, child, alternatives, reading)
      : readLogic(rules, key, child, reading);
    if (value === undefined) continue;
    filter[entry?.name ?? key] = value;
    isEmpty = false;
  }
  if (alternatives.length === 0) return isEmpty ? undefined : filter;
  if (alternatives.length === 1 && !filter.or) return { ...filter, ...alternatives[0] };
  return { ...filter, and: [...toArray(filter.and ?? []), ...alternatives] };
}

function readLogic(rules: Rules, key: string, branch: Branch, reading: Reading): unknown {
  const { inspection } = reading;
  if (key === 'not') return readFilter(rules, branch, reading);
  if (key !== 'and' && key !== 'or') {
    const known = inspection.issues.length;
    inspection.reportUnknown(rules, rules.filters, branch.segment, []);
    return inspection.nameParameter(known, branch.written);
  }

  refuseValue(branch, reading);
  const unnumbered = [...(branch.children?.values() ?? [])].find((child) => !isIndex(child.segment));
  if (unnumbered) {
    // Without numbers nothing says where one part ends, and a guess could widen the result.
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      unnumbered.written,
      `Number the parts of "${key}", as in [${key}][0] and [${key}][1].`,
    );
  }
  const parts = indexedChildren(branch).flatMap((part) => {
    refuseFarIndex(part, reading);
    return readFilter(rules, part, reading) ?? [];
  });
  return parts.length > 0 ? parts : undefined;
}

/** `alternatives` collects each "any of these" that only an `or` beside the entry can say. */
function readEntry(entry: FilterEntry, branch: Branch, alternatives: Filter[], reading: Reading): unknown {
  switch (entry.kind) {
    case 'value':
      return readOperand(entry.predicate.operand, branch, reading);
    case 'trashed':
      return readOperand(entry.operand, branch, reading);
    case 'operators':
      return readOperators(entry, branch, alternatives, reading);
    case 'relation':
      return entry.relation.many
        ? readQuantifiers(entry.target(), branch, reading)
        : readFilter(entry.target(), branch, reading);
  }
}

function readQuantifiers(rules: Rules, branch: Branch, reading: Reading): Filter | undefined {
  const children = [...(branch.children ?? [])];
  const implicit = readFilter(
    rules,
    { ...branch, children: new Map(children.filter(([key]) => !QUANTIFIERS.includes(key))) },
    reading,
  );
  const quantifiers: Filter = implicit ? { some: implicit } : {};
  for (const [key, child] of children.filter(([name]) => QUANTIFIERS.includes(name))) {
    const filter = readFilter(rules, child, reading);
    if (filter) quantifiers[key] = key in quantifiers ? { and: [implicit, filter] } : filter;
  }
  return Object.keys(quantifiers).length > 0 ? quantifiers : undefined;
}

type OperatorsEntry = Extract<FilterEntry, { kind: 'operators' }>;

function readOperators(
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
    const name = entry.operatorsByLooseName.get(looseName(key));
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
    const [name, operand] = readDefaultOperator(entry, plain, alternatives, reading);
    give(name, operand, plain);
  }
  return operands;
}

function readDefaultOperator(
  entry: OperatorsEntry,
  branch: Branch,
  alternatives: Filter[],
  reading: Reading,
): [string, unknown] {
  const name = entry.defaultOperator;
  const operand = entry.operators.get(name)?.operand;
  const takesSeveral = operand?.kind === 'value' && (name === 'eq' || operand.isText);
  if (!takesSeveral) return [name, operand && readOperand(operand, branch, reading)];

  const values = readValues(
    operand,
    operand.isText ? membersOf(branch, reading) : splitMembersOf(branch, reading),
    reading,
  );
  const isListed = values.length > 1 || (values.length === 1 && branch.children !== undefined);
  if (isListed && name === 'eq' && entry.operators.has('in')) return ['in', values];
  if (values.length <= 1) return [name, values[0]];
  alternatives.push({ or: values.map((value) => ({ [entry.name]: { [name]: value } })) });
  return [name, undefined];
}

function refuseValue({ values }: Branch, { inspection }: Reading): void {
  // A key with no "=" reads as a wish for something, so it is no blank here.
  const given = values.find(({ value, segments }) =>
    value === undefined ? segments.length > 0 : !isBlank(value),
  );
  if (given)
    reportParameter(
      inspection,
      'INVALID_VALUE',
      given.written,
      `Expected a filter here, as in ${given.written}[name]=value.`,
    );
}
