import type { Column } from '../core/model/model.js';
import { looseName } from '../support/names.js';

// Guesses at what a column is for, from its name and type.

const SECRET_PARTS =
  /passw|passphrase|passcode|secret|token|credential|apikey|privatekey|accesskey|encrypt|recoverycode|backupcode|creditcard|cardnumber|socialsecurity|twofactor/;
/** Too short to look for inside other words: `pin` is in `shipping`. */
const SECRET_WORDS =
  /^(hash|hashed|digest|salt|pwd|pass|pin|t?otp|mfa|ssn|cvv|cvc|iban|key|nonce|jwt|session|signature)$/;
const PROSE_WORDS = /^(name|title|subject|label|headline|description|summary|body|content|text)$/;

function hasWord({ name }: Column, words: RegExp): boolean {
  return name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.some((word) => words.test(word.toLowerCase())) ?? false;
}

export function looksSecret(column: Column): boolean {
  return SECRET_PARTS.test(looseName(column.name)) || hasWord(column, SECRET_WORDS);
}

export function marksDeletion({ name, type, nullable }: Column): boolean {
  return type === 'DateTime' && nullable && looseName(name) === 'deletedat';
}

export function isOffered(column: Column): boolean {
  return !looksSecret(column) && !marksDeletion(column) && column.type !== 'Json' && column.type !== 'Bytes';
}

export function isSortable(column: Column): boolean {
  return isOffered(column) && !column.isList;
}

export function isSearchable(column: Column): boolean {
  return isSortable(column) && column.type === 'String' && hasWord(column, PROSE_WORDS);
}
