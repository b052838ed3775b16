import { checkFilter } from '../core/check/check-filter.js';
import { checkOperand, reportMismatch } from '../core/check/check-operand.js';
import { dropNulls } from '../core/check/drop-nulls.js';
import type { Inspection } from '../core/check/inspection.js';
import { shapeSite } from '../core/check/shape-check.js';
import type { Rules, ValueParameter } from '../core/rules/rules.js';
import { isRecord, type UnknownRecord } from '../support/records.js';
import type { Path } from '../support/refiner-error.js';
import { readBothForms } from './both-forms.js';
import { spelledOut } from './json-shorthand.js';
import type { Branch } from './parameter-tree.js';
import { readWholeFilter } from './read-filter.js';
import { type Reading, readOperand } from './read-operand.js';

/** The arguments of a refiner's values. Undefined if every one is blank. */
export function readUsing(rules: Rules, root: Branch, reading: Reading): unknown {
  return readBothForms(root, reading, {
    noun: 'arguments',
    fromBrackets: (branch) => readBrackets(rules, branch, reading),
    fromJson: (json, written) => readJson(rules, json, written, reading),
  });
}

function readBrackets(rules: Rules, { children }: Branch, reading: Reading): UnknownRecord | undefined {
  const { inspection } = reading;
  let using: UnknownRecord | undefined;
  for (const [key, child] of children ?? []) {
    if (inspection.stopped) break;
    const entry = rules.using.byLooseName.get(key);
    if (entry) {
      const argument = readArgument(entry.parameter, child, reading);
      if (argument !== undefined) using = { ...using, [entry.name]: argument };
    } else
      inspection.forParameter(child.written, () =>
        inspection.reportUnknown(rules, rules.using, child.segment, []),
      );
  }
  return using;
}

function readArgument(parameter: ValueParameter, branch: Branch, reading: Reading): unknown {
  return parameter.kind === 'filter'
    ? readWholeFilter(parameter.target(), branch, reading)
    : readOperand(parameter.operand, branch, reading);
}

function readJson(rules: Rules, json: unknown, written: string, { inspection }: Reading): unknown {
  if (json === null) return undefined;
  if (!isRecord(json))
    return inspection.forParameter(written, () => reportMismatch('an object', json, ['using'], inspection));
  const using: Record<string, unknown> = {};
  inspection.forParameter(written, () => {
    for (const [name, given] of Object.entries(json)) {
      if (inspection.stopped) break;
      const path = ['using', name];
      const parameter = rules.using.byName.get(name)?.parameter;
      if (!parameter) inspection.reportUnknown(rules, rules.using, name, path);
      const argument = parameter && checkJson(parameter, dropNulls(given, rules), path, inspection);
      if (argument !== undefined) using[name] = argument;
    }
  });
  return Object.keys(using).length > 0 ? using : undefined;
}

function checkJson(parameter: ValueParameter, given: unknown, path: Path, inspection: Inspection): unknown {
  if (given === undefined || given === null) return undefined;
  if (parameter.kind === 'operand') {
    checkOperand(parameter.operand, given, path, inspection);
    return given;
  }
  const filter = spelledOut(given, parameter.target());
  checkFilter(filter, path, shapeSite(parameter.target(), inspection));
  return filter;
}
