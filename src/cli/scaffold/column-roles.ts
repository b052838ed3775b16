import type { Column, Model } from '../../core/model/model.js';
import { looseName } from '../../support/names.js';
import { wordsOf } from './names.js';

// Guesses at what a column is for, from its name and type.

const SECRET_PARTS =
  /passw|passphrase|passcode|secret|token|credential|apikey|privatekey|accesskey|encrypt|recoverycode|backupcode|creditcard|cardnumber|socialsecurity|twofactor/;
/** Too short to look for inside other words: `pin` is in `shipping`. */
const SECRET_WORDS =
  /^(hash|hashed|digest|salt|pwd|pass|pin|t?otp|mfa|ssn|cvv|cvc|iban|key|nonce|jwt|session|signature)s?$/;
const PROSE_WORDS = /^(name|title|subject|label|headline|description|summary|body|content|text)$/;

function hasWord(name: string, words: RegExp): boolean {
  return wordsOf(name.replace(/\d+/g, '_')).some((word) => words.test(word));
}

export function looksSecret({ name }: Column | Model): boolean {
  return SECRET_PARTS.test(looseName(name)) || hasWord(name, SECRET_WORDS);
}

/** A foreign key holds the value that it references, whatever its own name. */
export function holdsSecret(column: Column, model: Model): boolean {
  const copiesSecret = [...model.relations.values()].some(({ foreignKey, columns, target }) => {
    const referenced = columns?.target[foreignKey.indexOf(column.name)];
    return referenced && (looksSecret(referenced) || (referenced.type === 'String' && looksSecret(target)));
  });
  return copiesSecret || looksSecret(column);
}

export function marksDeletion({ name, type, nullable }: Column): boolean {
  return type === 'DateTime' && nullable && looseName(name) === 'deletedat';
}

export function isOffered(column: Column, model: Model): boolean {
  const isComparable = column.type !== 'Json' && column.type !== 'Bytes' && column.quirk !== 'opaque';
  return isComparable && !holdsSecret(column, model) && !marksDeletion(column);
}

function isText({ type, isList, native }: Column): boolean {
  return type === 'String' && !isList && !native;
}

export function isSearchable(column: Column): boolean {
  return isText(column) && hasWord(column.name, PROSE_WORDS);
}

export function hasFewValues({ type }: Column): boolean {
  return type === 'Enum' || type === 'Boolean';
}

/** The text by which people know a row. */
export function labelOf(model: Model): Column | undefined {
  const own = looseName(model.name);
  const texts = [...model.columns.values()].filter((column) => isText(column) && isOffered(column, model));
  return ['name', 'displayname', 'fullname', 'username', `${own}name`, own, 'lastname', 'title', 'label']
    .map((wanted) => texts.find(({ name }) => looseName(name) === wanted))
    .find(Boolean);
}
