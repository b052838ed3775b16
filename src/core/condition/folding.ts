import { groupBy, once } from '../../support/lists.js';
import type { Condition, Folding } from './condition.js';
import { or } from './logic.js';
import { matches } from './tests.js';
import type { Value } from './value.js';

/** How a definition matches text. */
export interface Matching {
  readonly caseSensitive: boolean;
  readonly ignoresAccents: boolean;
  /** Set where the database folds only ASCII, and SQL can do the rest. */
  readonly foldsOtherScripts: boolean;
}

export function matchesText(column: Value, pieces: readonly string[], matching: Matching): Condition {
  const { caseSensitive } = matching;
  const folds = foldingFor(pieces, matching);
  const last = pieces.at(-1);
  if (!column.paddedTo || !last || folds) return { kind: 'pattern', column, pieces, caseSensitive, folds };
  // No LIKE says "and then any spaces", so each padding is tried.
  const room = Math.max(0, column.paddedTo - [...pieces.join('')].length);
  return or(
    Array.from({ length: room + 1 }, (_, spaces) =>
      matches(column, pieces.with(-1, last + ' '.repeat(spaces)), caseSensitive),
    ),
  );
}

export function foldingFor(pieces: readonly string[], matching: Matching): Folding | undefined {
  if (matching.ignoresAccents) return 'accents';
  const needsFolding = matching.foldsOtherScripts && pieces.some((piece) => CASED_BEYOND_ASCII.test(piece));
  return needsFolding && !matching.caseSensitive ? 'case' : undefined;
}

const CASED_BEYOND_ASCII = /(?![a-zA-Z])\p{Changes_When_Casemapped}/u;
const ACCENTED_LATIN = /^[a-z]\p{M}+$/u;
/** Letters whose stroke is no separate mark in Unicode. */
const STROKED: Readonly<Record<string, string>> = { ø: 'o', ł: 'l', đ: 'd', ħ: 'h', ŧ: 't', ı: 'i', İ: 'i' };
const LAST_CASED_CODE_POINT = 0x1e943;

/** One character stays one, so that a class of characters can match it. */
function foldCharacter(character: string, folding: Folding): string {
  // By way of the capital, so that σ and ς are one.
  const twice = character.toUpperCase().toLowerCase();
  const lower = [twice, character.toLowerCase()].find((form) => [...form].length === 1) ?? character;
  if (folding === 'case') return lower < '\x80' && character >= '\x80' ? character : lower;
  const parts = lower.normalize('NFD');
  const base = parts.charAt(0);
  return STROKED[base] ?? STROKED[lower] ?? (ACCENTED_LATIN.test(parts) ? base : lower);
}

export function foldText(text: string, folding: Folding): string {
  return Array.from(text, (character) => foldCharacter(character, folding)).join('');
}

function variantsBy(folding: Folding): () => ReadonlyMap<string, readonly string[]> {
  return once(() => {
    const cased: string[] = [];
    for (let code = 0; code <= LAST_CASED_CODE_POINT; code++) {
      const character = String.fromCodePoint(code);
      if (/\p{Cased}/u.test(character)) cased.push(character);
    }
    return groupBy(cased, (character) => [foldCharacter(character, folding)]);
  });
}

const VARIANTS = { case: variantsBy('case'), accents: variantsBy('accents') };

/** For each character of a text, all those that fold to the same. */
export function variantsOf(text: string, folding: Folding): (readonly string[])[] {
  return Array.from(
    text,
    (character) => VARIANTS[folding]().get(foldCharacter(character, folding)) ?? [character],
  );
}

/** As SQLite's `lower`. */
export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}
