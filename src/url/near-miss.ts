import { distance } from 'fastest-levenshtein';
import { looseName } from '../support/names.js';
import type { Key, Spelling } from './options.js';

/** What a link gains when it is escaped or joined once too often, and OData's `$`. */
const DEBRIS = /^(?:amp;|[\s?$])+/;
const END_OF_ROOT = /[[.\s]|%5B/i;
const ENDINGS = ['s', 'by'];
const PAGE_PARTS = ['size', 'number', 'after', 'before'];

/**
 * What a parameter that is not ours was probably meant to be. Left alone, it would give an unfiltered
 * list. The test is narrow, since `age` and `sport` are one letter from `page` and `sort`.
 */
export function nearMiss(name: string, keys: readonly Key[], spelling: Spelling): string | undefined {
  const cleaned = name.replace(DEBRIS, '');
  const [root = ''] = cleaned.split(END_OF_ROOT, 1);
  const given = looseName(root);
  const hasBrackets = cleaned[root.length] === '[';

  const key = keys
    .map((key) => spelling.keys[key])
    .find((key) => resembles(given, looseName(key), hasBrackets));
  if (key) return key;
  const { page } = spelling.keys;
  const part = PAGE_PARTS.find((part) => given === looseName(page) + part);
  if (part) return `${page}[${part}]`;
  const { flat, aliases } = spelling;
  if (typeof flat === 'string' && flat && cleaned.toLowerCase().startsWith(flat.toLowerCase()))
    return flat + cleaned.slice(flat.length);
  return [...aliases.keys()].find((alias) => [given, looseName(cleaned)].includes(looseName(alias)));
}

function resembles(given: string, key: string, hasBrackets: boolean): boolean {
  if (given === key) return true;
  if (key.length < 4 || given[0] !== key[0] || Math.abs(given.length - key.length) > 2) return false;
  if (ENDINGS.some((ending) => given === key + ending) || swapsTwoLetters(given, key)) return true;
  // A changed letter, or any slip in a short key, often makes another word. Few of those take brackets.
  return distance(given, key) === 1 && (hasBrackets || (key.length > 4 && given.length !== key.length));
}

function swapsTwoLetters(given: string, key: string): boolean {
  const at = [...key].findIndex((letter, index) => letter !== given[index]);
  return at >= 0 && given === key.slice(0, at) + key.charAt(at + 1) + key.charAt(at) + key.slice(at + 2);
}
