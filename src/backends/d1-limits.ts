import type { Condition } from '../core/condition/condition.js';
import { SQLITE_ESCAPE_CODE } from '../core/model/dialects.js';
import { quote } from '../support/names.js';

const MAX_PATTERN_BYTES = 50;
const ESCAPE = String.fromCharCode(SQLITE_ESCAPE_CODE);

/** Of LIKE or GLOB. */
export function fitsD1Pattern(pattern: string): boolean {
  return new TextEncoder().encode(pattern).length <= MAX_PATTERN_BYTES;
}

/** D1 takes and gives integers as JavaScript's numbers. */
export function isBeyondD1Integer(value: unknown): boolean {
  return typeof value === 'bigint' && !Number.isSafeInteger(Number(value));
}

/** What a node asks that D1 refuses in the form that Prisma gives it, if anything. */
export function nodeBeyondD1(node: Condition): string | undefined {
  if (node.kind === 'pattern') {
    const escaped = node.pieces.map((piece) =>
      piece.replaceAll(ESCAPE, ESCAPE + ESCAPE).replace(/[%_]/g, `${ESCAPE}$&`),
    );
    // A pattern that is tied to both ends takes a second test, with two more characters.
    return fitsD1Pattern(escaped.join('%') + (escaped.length === 1 ? '_%' : ''))
      ? undefined
      : `a text as long as ${quote(node.pieces.join(''))}`;
  }
  const values = node.kind === 'in' ? node.values : node.kind === 'compare' ? [node.value] : [];
  const large = values.find(isBeyondD1Integer);
  return large === undefined ? undefined : `a number as large as ${large}`;
}

/** The limits that only D1 can measure, in its own words. */
const TOO_LARGE = /Expression tree is too large|statement too long|SQLITE_TOOBIG/;

export function isTooLargeForD1(error: unknown): boolean {
  return error instanceof Error && TOO_LARGE.test(error.message);
}
