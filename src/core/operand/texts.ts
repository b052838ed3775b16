import { fromBase64 } from '../../support/base64.js';
import { Invalid, type ValueType } from './operand.js';

export const UUID: RegExp = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LONE_SURROGATE = /\p{Surrogate}/u;

export const untrimmedText: ValueType<string> = {
  kind: 'value',
  name: 'String',
  carrier: 'String',
  expected: 'text',
  jsonSchema: { type: 'string' },
  isText: true,
  fromText: (given) => given,
  parse(input) {
    if (typeof input !== 'string') return new Invalid();
    if (input.includes('\0')) return new Invalid('It holds a NUL character.');
    return LONE_SURROGATE.test(input) ? new Invalid('It is not well-formed Unicode.') : input;
  },
};

export const text: ValueType<string> = {
  ...untrimmedText,
  parse: (input, reader) => untrimmedText.parse(typeof input === 'string' ? input.trim() : input, reader),
};

export const id: ValueType<string> = {
  ...text,
  name: 'ID',
  carrier: 'ID',
  expected: 'an ID',
  isText: false,
  parse: (input, reader) => text.parse(Number.isSafeInteger(input) ? String(input) : input, reader),
};

export const uuid: ValueType<string> = {
  kind: 'value',
  name: 'UUID',
  carrier: 'String',
  expected: 'a UUID such as 123e4567-e89b-12d3-a456-426614174000',
  jsonSchema: { type: 'string', format: 'uuid' },
  fromText: (given) => given.trim(),
  parse: (input) =>
    typeof input === 'string' && UUID.test(input.trim()) ? input.trim().toLowerCase() : new Invalid(),
};

/** Only the database can tell whether it is well-formed. */
export const inet: ValueType<string> = {
  ...text,
  name: 'Inet',
  expected: 'a network address',
  isText: false,
};

export const bytes: ValueType<Uint8Array> = {
  kind: 'value',
  name: 'Bytes',
  carrier: 'Bytes',
  expected: 'bytes in Base64',
  jsonSchema: { type: 'string', contentEncoding: 'base64' },
  fromText: (given) => given.replaceAll(' ', '+'),
  parse(input) {
    if (input instanceof Uint8Array) return input;
    return (typeof input === 'string' && fromBase64(input)) || new Invalid();
  },
};
