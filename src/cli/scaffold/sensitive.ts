import type { Column, Model } from '../../core/model/model.js';
import { looseName } from '../../support/names.js';
import { singular, wordsOf } from './names.js';

// Guesses from names at what should not be served unasked.

/** Tests a name's words, in lower case with a space between. A space in a pattern is optional, for `taxid`. */
function anyOf(...patterns: string[]): RegExp {
  return new RegExp(`\\b(${patterns.join('|').replaceAll(' ', ' ?')})s?\\b`);
}

function spaced(name: string): string {
  return wordsOf(name.replace(/\d+/g, '_')).join(' ');
}

/** Long enough to look for inside other words. `pin` is not, since it is in `shipping`. */
const SECRET_PARTS =
  /passw|passphrase|passcode|secret(?!ar)|token|credential|apikey|privatekey|accesskey|encrypt|recoverycode|backupcode|creditcard|cardnumber|socialsecurity|twofactor/;
const SECRET_WORDS = anyOf(
  'hash|hashed|digest|salt|pwd|pass|pin|t?otp|mfa|ssn|cvv|cvc|iban|key|nonce|jwt|session|signature',
  '(reset|recovery|verification|verify|confirmation|confirm|activation|invite|invitation|unlock) (code|link)',
  '(auth|authorization|access|login|sms|magic|one time) (code|link)',
  '(security|recovery|challenge) (code|answer|question|phrase|word)',
  'maiden name|seed phrase|mnemonic',
);
/** `token_count` and `pass_rate` hold no token and no pass. */
const STATISTIC = /\b(count|rate)$/;

const NUMBER = '(id|identifier|number|num|no|nr)';

/** What a column or a whole table may hold, by what to call it. */
const RECORDS: Readonly<Record<string, RegExp>> = {
  'an official or bank number': anyOf(
    `(tax|taxpayer|tax file|vat|national|government|gov|citizen|voter|insurance|identity|identification) ${NUMBER}`,
    `(account|acct|routing|card|licen[cs]e) (number|num|no|nr)`,
    `(tin|ein|sin)( ${NUMBER})?$`,
    'passport|driv(er|ers|ing) licen[cs]e|id card|national insurance|fiscal code|itin|nino|cpf|bsn|aadhaar',
    'bank account|bank detail|sort code|card expiry',
  ),
  pay: anyOf(
    'salary|salaries|wage|payroll|payslip|income|compensation|remuneration|credit score',
    '(base|gross|net|annual|monthly|weekly|hourly|overtime) pay|(pay|hourly) rate|pay (grade|amount)|^pay$',
    'bonus( amount)?$|commission (pct|percent|rate)',
  ),
  'health data': anyOf(
    'diagnos[ie]s|medical|medication|prescription|symptom|allerg(y|ies)|disabilit(y|ies)|pregnan(t|cy)|hiv',
    'blood (type|group|pressure)|mental health|sick (leave|day)',
    'health (condition|record|note|insurance|info|history|data|issue)',
  ),
};

/** What only a column may hold: a table of addresses is mostly one of places. */
const DETAILS: Readonly<Record<string, RegExp>> = {
  'a birth date': anyOf('birth|birth (date|day|year|place)|date of birth|dob|born'),
  'a personal trait': anyOf('religion|ethnicity|sexual orientation|marital status|criminal record'),
  'a private phone or address': anyOf(
    '(home|private|personal|residential) (phone|telephone|tel|mobile|number|address|addr|street|email|zip|postcode|postal code)',
    '(mobile|cell) (phone|number|no)|^(mobile|cell)$|emergency (contact|phone)|next of kin',
  ),
};

/** Private on a person's row, and not on a shop's. */
const CONTACT = anyOf('phone|phone number|telephone|tel|address|addr|street');
const NOT_PRIVATE = anyOf(
  'work|office|business|company|email|mail|ip|mac|web|wallet|verified|confirmed|type',
);
const PERSON = /\b(user|employee|staff|person|people|patient|member|student|applicant|candidate|profile)s?$/;
const PERSONAL_NAME = /^(firstname|lastname|surname|givenname)$/;

const SECRET = 'a secret';

function looksSecret(name: string): boolean {
  const words = spaced(name);
  return (SECRET_PARTS.test(looseName(name)) || SECRET_WORDS.test(words)) && !STATISTIC.test(words);
}

function kindAmong(kinds: Readonly<Record<string, RegExp>>, name: string): string | undefined {
  return Object.entries(kinds).find(([, pattern]) => pattern.test(spaced(name)))?.[0];
}

function isPerson({ name, columns }: Model): boolean {
  return PERSON.test(spaced(name)) || [...columns.keys()].some((own) => PERSONAL_NAME.test(looseName(own)));
}

/** What a model seems to hold, if that is sensitive. */
export function sensitiveTable({ name }: Model): string | undefined {
  return looksSecret(name) ? SECRET : kindAmong(RECORDS, name);
}

/** What a column seems to hold, if that is sensitive. */
export function sensitiveColumn(column: Column, model: Model): string | undefined {
  if (looksSecret(column.name)) return SECRET;
  // A foreign key holds the value that it references, whatever its own name: `tax_id` may lead to a tax rate.
  const holders = [...model.relations.values()].filter(({ foreignKey }) => foreignKey.includes(column.name));
  if (holders.length === 0) return byName(column, model);
  const kinds = holders.map(({ foreignKey, columns, target }) => {
    const referenced = columns?.target[foreignKey.indexOf(column.name)];
    if (!referenced) return byName(column, model);
    const isSecret =
      looksSecret(referenced.name) || (referenced.type === 'String' && looksSecret(target.name));
    return isSecret ? SECRET : byName(referenced, target);
  });
  return kinds.find(Boolean);
}

function byName(column: Column, model: Model): string | undefined {
  const { name, type } = column;
  // `address_id` numbers the rows of `address`.
  if (model.key.includes(column) && looseName(name) === `${looseName(singular(model.name))}id`)
    return undefined;
  const words = spaced(name);
  const isContact = type === 'String' && CONTACT.test(words) && !NOT_PRIVATE.test(words) && isPerson(model);
  return isContact ? 'a private phone or address' : (kindAmong(RECORDS, name) ?? kindAmong(DETAILS, name));
}
