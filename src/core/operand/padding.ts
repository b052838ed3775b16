import { after } from '../../support/maybe-promise.js';
import { isRecord } from '../../support/records.js';
import type { ValueType } from './operand.js';
import { text } from './texts.js';

/** A text with spaces around it. They may be a slip of the caller's or part of a stored value, so it equals both. */
interface Padded {
  readonly padded: string;
}

export function isPadded(operand: unknown): operand is Padded {
  return isRecord(operand) && typeof operand.padded === 'string';
}

/** The stored values that an operand equals. */
export function spellingsOf(operand: unknown): unknown[] {
  return isPadded(operand) ? [operand.padded.trim(), operand.padded] : [operand];
}

/** The type of an operand of equality. The app's mapping and validation still get the trimmed text. */
export function keepingPadding(type: ValueType): ValueType {
  if (type.parse !== text.parse) return type;
  const { refine } = type;
  return {
    ...type,
    parse(input, reader) {
      const parsed = type.parse(input, reader);
      return typeof parsed === 'string' && parsed !== input ? { padded: input } : parsed;
    },
    ...(refine && {
      refine(value, reader) {
        const [trimmed] = spellingsOf(value);
        return after(refine(trimmed, reader), (refined) => (refined === trimmed ? value : refined));
      },
    }),
  };
}
