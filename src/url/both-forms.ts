import { isRecord, type UnknownRecord } from '../support/records.js';
import type { Branch } from './parameter-tree.js';
import { onlyValue, type Reading } from './read-operand.js';
import { isBlank, reportParameter } from './route-parameters.js';

interface Forms {
  /** What a message calls the whole. */
  readonly noun: string;
  readonly fromBrackets: (branch: Branch) => UnknownRecord | undefined;
  readonly fromJson: (json: unknown, written: string) => unknown;
}

/** An object that is given in brackets, as JSON, or with some keys in each. Undefined if every value is blank. */
export function readBothForms(root: Branch, reading: Reading, forms: Forms): unknown {
  const texts = root.values.filter(({ value }) => !isBlank(value));
  const [first] = texts;
  if (!first) return forms.fromBrackets(root);

  const text = onlyValue(
    texts.map(({ value }) => value),
    first,
    reading,
  );
  const json = typeof text === 'string' ? readJson(text, first.written, reading, forms) : undefined;
  const brackets = forms.fromBrackets({ ...root, values: [] });
  if (!brackets || !isRecord(json)) return brackets ?? json;
  const twice = Object.keys(brackets).find((key) => Object.hasOwn(json, key));
  if (!twice) return { ...json, ...brackets };
  return reportParameter(
    reading.inspection,
    'CONFLICT',
    first.written,
    `Give "${twice}" as JSON or in brackets, not both.`,
  );
}

function readJson(
  text: string,
  written: string,
  { inspection }: Reading,
  { noun, fromJson }: Forms,
): unknown {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return reportParameter(
      inspection,
      'INVALID_VALUE',
      written,
      `Expected ${noun} in JSON, or parameters such as ${written}[name]=value.`,
    );
  }
  return fromJson(json, written);
}
