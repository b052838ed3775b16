import { tooLarge } from '../../query-size.js';
import type { Classes } from './sql-dialect.js';

/** The databases refuse patterns not far beyond this. */
const MAX_PATTERN_BYTES = 20_000;

export function likePattern(pieces: readonly string[], escaper: string): string {
  return pieces
    .map((piece) =>
      Array.from(piece, (one) => ('%_'.includes(one) || one === escaper ? escaper + one : one)).join(''),
    )
    .join('%');
}

/** A class of several holds only letters, so nothing in it needs escaping. */
function piecesOf(classes: Classes, literal: (character: string) => string): string[] {
  const pieces = classes.map((piece) =>
    piece.map((any) => (any.length > 1 ? `[${any.join('')}]` : literal(any.join('')))).join(''),
  );
  if (new TextEncoder().encode(pieces.join('')).length > MAX_PATTERN_BYTES)
    throw tooLarge('The text is too long to be matched without its case or accents.');
  return pieces;
}

export function globPattern(classes: Classes): string {
  return piecesOf(classes, (character) => character.replace(/[*?[]/, '[$&]')).join('*');
}

/** `skipTo` writes "any text, and then this piece" for those in the middle. */
export function regularExpression(classes: Classes, end: string, skipTo: (piece: string) => string): string {
  const [first, ...rest] = piecesOf(classes, (character) => character.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'));
  const last = rest.pop();
  if (last === undefined) return `^${first}${end}`;
  return `^${first}${rest.map(skipTo).join('')}${last && `.*${last}${end}`}`;
}
