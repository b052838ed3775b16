import { RESERVED_NAMES } from '../input/rules.js';
import type { Provider } from '../model/dialects.js';
import type { Column, Model } from '../model/model.js';
import { looseName, uncapitalize } from '../support/names.js';

const SECRET_PARTS =
  /passw|passphrase|passcode|secret|token|credential|apikey|privatekey|accesskey|encrypt|recoverycode|backupcode|creditcard|cardnumber|socialsecurity|twofactor/;
/** Too short to look for inside other words: `pin` is in `shipping`. */
const SECRET_WORDS = new Set([
  'hash',
  'hashed',
  'digest',
  'salt',
  'pwd',
  'pass',
  'pin',
  'otp',
  'totp',
  'mfa',
  'ssn',
  'cvv',
  'cvc',
  'iban',
  'key',
  'nonce',
  'jwt',
  'session',
  'signature',
]);
const SEARCH_WORDS = new Set([
  'name',
  'title',
  'subject',
  'label',
  'headline',
  'description',
  'summary',
  'body',
  'content',
  'text',
]);
const MAX_SEARCH_COLUMNS = 4;

export interface Templates {
  readonly search: boolean;
  readonly sort: boolean;
}

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

function looksSecret({ name }: Column): boolean {
  return SECRET_PARTS.test(looseName(name)) || wordsOf(name).some((word) => SECRET_WORDS.has(word));
}

function marksDeletion({ name, type, nullable }: Column): boolean {
  return type === 'DateTime' && nullable && looseName(name) === 'deletedat';
}

function isOffered(column: Column): boolean {
  return !looksSecret(column) && !marksDeletion(column) && column.type !== 'Json' && column.type !== 'Bytes';
}

function isSortable(column: Column): boolean {
  return isOffered(column) && !column.isList;
}

export function fileNameOf(model: Model): string {
  return `${uncapitalize(model.name)}.refiner.ts`;
}

export function setupSource({
  provider,
  types,
  client,
}: {
  provider: Provider;
  types: string;
  client: string | undefined;
}): string {
  return [
    "import { createRefiners } from 'pothos-plugin-refiner/core';",
    ...(client ? [`import { $Enums } from '${client}';`] : []),
    `import type PrismaTypes from '${types}';`,
    `import { getDatamodel } from '${types}';`,
    '',
    'export const refiners = createRefiners<{ PrismaTypes: PrismaTypes }>({',
    '  datamodel: getDatamodel(),',
    ...(provider === 'sqlite'
      ? [
          '  // To match % and _ literally, pass the result of extendSqlite(adapter) here and to PrismaClient.',
        ]
      : []),
    `  provider: '${provider}',`,
    ...(client ? ['  enums: $Enums,'] : []),
    '});',
    '',
  ].join('\n');
}

/** `others` are the models that get a refiner too, so that relations to them can be followed. */
export function refinerSource(model: Model, others: readonly Model[], templates: Templates): string {
  const columns = [...model.columns.values()];
  const taken = new Set(RESERVED_NAMES);
  const lines: string[] = [];
  const define = (wanted: string, call: string): string => {
    let name = uncapitalize(
      wanted.replace(/^[^A-Za-z]+/, '').replace(/^[A-Z]+$/, (upper) => upper.toLowerCase()),
    );
    while (taken.has(looseName(name))) name += 'Field';
    taken.add(looseName(name));
    lines.push(`    ${name}: r.${call},`);
    return name;
  };
  const options = (sorts: boolean): string =>
    sorts && templates.sort ? '{ filter: true, sort: true }' : '{ filter: true }';

  let newestFirst: string | undefined;
  for (const column of columns.filter(isOffered)) {
    const name = define(column.name, `column('${column.name}', ${options(isSortable(column))})`);
    if (templates.sort && isSortable(column) && looseName(name) === 'createdat') newestFirst = name;
  }
  for (const { name, many, target } of model.relations.values()) {
    if (!others.includes(target)) continue;
    const targetColumns = [...target.columns.values()];
    define(
      name,
      `relation('${name}', ${options(!targetColumns.some(marksDeletion) && (many || targetColumns.some(isSortable)))})`,
    );
  }
  const searched = columns.filter(
    (column) =>
      isSortable(column) &&
      column.type === 'String' &&
      wordsOf(column.name).some((word) => SEARCH_WORDS.has(word)),
  );
  if (templates.search && searched.length > 0) {
    define(
      'search',
      `search([${searched
        .slice(0, MAX_SEARCH_COLUMNS)
        .map(({ name }) => `'${name}'`)
        .join(', ')}])`,
    );
  }
  const deletion = columns.find(marksDeletion);
  if (deletion) define('trashed', `softDelete('${deletion.name}', { authorize: () => false })`);

  const secrets = columns.filter(looksSecret).map(({ name }) => name);
  return [
    "import { refiners } from './refiners.js';",
    '',
    '// Callers can probe whatever is listed here, even if no field returns it. Remove what is private.',
    ...(secrets.length > 0 ? [`// Left out because they look secret: ${secrets.join(', ')}.`] : []),
    `export const ${uncapitalize(model.name)}Refiner = refiners.refiner('${model.name}', {`,
    ...(lines.length > 0 ? ['  definitions: (r) => ({', ...lines, '  }),'] : []),
    ...(newestFirst ? [`  defaultSort: [{ ${newestFirst}: 'DESC' }],`] : []),
    '});',
    '',
  ].join('\n');
}
