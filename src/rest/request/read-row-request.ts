import { checkOperand } from '../../core/check/check-operand.js';
import type { Inspection } from '../../core/check/inspection.js';
import { inspectShape } from '../../core/check/shape-check.js';
import type { Respell, ValueType } from '../../core/operand/operand.js';
import type { ParameterAt } from '../../support/parameters.js';
import { declaredKeysOf, INPUT_KEYS, KEYS, type Spelling, SUMMARY_KEYS } from '../../url/options.js';
import { readInput } from '../../url/read-input.js';
import { readSource } from '../../url/read-source.js';
import { reportParameter, routeParameters } from '../../url/route-parameters.js';
import type { Row } from '../resources.js';
import { readSelection, type Selection } from './read-selection.js';

/** What a URL asks of one row. `segments` are its key, still encoded. Throws all its problems together. */
export function readRowRequest(
  row: Row,
  segments: readonly string[],
  url: URL,
  spelling: Spelling,
  respell: Respell,
): Selection {
  const inspection = inspectShape(row.rules, respell);
  const input = Object.fromEntries(
    Array.from(row.key, ([name, type], index) => [
      name,
      readSegment(name, respell(type), segments[index] ?? '', inspection),
    ]),
  );
  const parameters = readSource(url, row.rules.limits.maxQueryStringLength);
  const routed = routeParameters(
    parameters,
    [...KEYS, ...declaredKeysOf(row.rules, ['using'])],
    spelling,
    inspection,
  );
  const { fields, include, related } = spelling.keys;
  for (const { written } of [...INPUT_KEYS, ...SUMMARY_KEYS].flatMap((key) => routed[key] ?? []))
    reportParameter(
      inspection,
      'UNSUPPORTED',
      written,
      `It is for lists. One row takes ${fields}, ${include} and ${related}.`,
    );

  const reading = { inspection, spelling };
  const using = readInput(row.rules, { ...(routed.using && { using: routed.using }) }, reading);
  const parameterAt: ParameterAt = (path) =>
    [...row.key.keys()].find((name) => name === path[0]) ??
    (path[0] === 'using' ? using.parameterAt(path) : undefined);
  const selection = readSelection(row, { input: { ...using.input, ...input }, parameterAt }, routed, reading);
  inspection.throwIssues();
  return selection;
}

function readSegment(name: string, type: ValueType, segment: string, inspection: Inspection): unknown {
  let text: string;
  try {
    text = decodeURIComponent(segment);
  } catch {
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      name,
      'Its percent-encoding is not valid UTF-8. Write a % as %25.',
    );
  }
  const value = type.fromText(text);
  inspection.forParameter(name, () => checkOperand(type, value, [], inspection));
  return value;
}
