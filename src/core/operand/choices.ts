import { Invalid, type ValueType } from './operand.js';

const BOOLEAN_WORDS = new Map([
  ...['true', '1', 'yes', 'on'].map((word): [string, boolean] => [word, true]),
  ...['false', '0', 'no', 'off'].map((word): [string, boolean] => [word, false]),
]);

export const boolean: ValueType<boolean> = {
  kind: 'value',
  name: 'Boolean',
  carrier: 'Boolean',
  expected: 'true or false',
  jsonSchema: { type: 'boolean' },
  fromText: (text) => BOOLEAN_WORDS.get(text.trim().toLowerCase()) ?? text,
  parse: (input) => (typeof input === 'boolean' ? input : new Invalid()),
};

/** In a URL, a value may also be spelled as in `stored`. */
export function enumType<Value extends string>(
  name: string,
  values: readonly Value[],
  stored: readonly string[] = [],
): ValueType<Value> {
  const exactly = (input: unknown): Value | undefined => values.find((value) => value === input);
  return {
    kind: 'value',
    name,
    carrier: values,
    expected: `one of ${values.join(', ')}`,
    jsonSchema: { type: 'string', enum: values },
    fromText(text) {
      const lower = text.trim().toLowerCase();
      const isAlike = (spelling: string): boolean => spelling.toLowerCase() === lower;
      return (
        exactly(text.trim()) ??
        values[stored.indexOf(text.trim())] ??
        values.find(isAlike) ??
        values[stored.findIndex(isAlike)] ??
        text
      );
    },
    parse: (input) => exactly(input) ?? new Invalid(),
  };
}
