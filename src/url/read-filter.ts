import { checkFilter } from '../core/check/check-filter.js';
import { dropNulls } from '../core/check/drop-nulls.js';
import { shapeSite } from '../core/check/shape-check.js';
import { type FilterEntry, QUANTIFIERS, type Rules } from '../core/rules/rules.js';
import { toArray } from '../support/records.js';
import { readBothForms } from './both-forms.js';
import { spelledOut } from './json-shorthand.js';
import { type Branch, indexedChildren, moveUnder } from './parameter-tree.js';
import { type Reading, readOperand, refuseFarIndex } from './read-operand.js';
import { type Filter, readOperators } from './read-operators.js';
import { isBlank, isIndex, reportParameter } from './route-parameters.js';

/** A whole filter: in brackets, as JSON, or some keys in each. Undefined if every value is blank. */
export function readWholeFilter(rules: Rules, root: Branch, reading: Reading): unknown {
  return readBothForms(root, reading, {
    noun: 'a filter',
    fromBrackets: (branch) => readFilter(rules, branch, reading),
    fromJson: (json, written) => readJson(rules, json, written, reading),
  });
}

function readJson(rules: Rules, json: unknown, written: string, { inspection }: Reading): unknown {
  const filter = dropNulls(spelledOut(json, rules), rules);
  if (filter === undefined || filter === null) return undefined;
  inspection.forParameter(written, () => checkFilter(filter, ['filter'], shapeSite(rules, inspection)));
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
    return inspection.forParameter(branch.written, () =>
      inspection.reportUnknown(rules, rules.filters, branch.segment, []),
    );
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
    const filter = readFilter(rules, part, reading);
    // Pruned, so that the tree's indexes stay those of the list.
    if (!filter) branch.children?.delete(part.segment);
    return filter ?? [];
  });
  return parts.length > 0 ? parts : undefined;
}

function readEntry(entry: FilterEntry, branch: Branch, alternatives: Filter[], reading: Reading): unknown {
  switch (entry.kind) {
    case 'value':
      return readOperand(entry.predicate.operand, branch, reading);
    case 'trashed':
      return readOperand(entry.operand, branch, reading);
    case 'operators':
      return readOperators(entry, branch, alternatives, reading);
    case 'relation':
      return entry.many
        ? readQuantifiers(entry.target(), branch, reading)
        : readFilter(entry.target(), branch, reading);
  }
}

function readQuantifiers(rules: Rules, branch: Branch, reading: Reading): Filter | undefined {
  refuseValue(branch, reading);
  moveUnder(branch, 'some', (key) => !QUANTIFIERS.includes(key));
  let quantifiers: Filter | undefined;
  for (const [key, child] of branch.children ?? []) {
    const filter = readFilter(rules, child, reading);
    if (filter) quantifiers = { ...quantifiers, [key]: filter };
  }
  return quantifiers;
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
