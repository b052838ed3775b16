import type { Provider } from '../core/model/dialects.js';
import type { Column, Model } from '../core/model/model.js';
import { RESERVED_NAMES } from '../core/rules/rules.js';
import { looseName, uncapitalize } from '../support/names.js';
import { isOffered, isSearchable, isSortable, looksSecret, marksDeletion } from './column-roles.js';
import type { NativeTypes } from './read-native-types.js';

const MAX_SEARCH_COLUMNS = 4;

export interface Templates {
  readonly search: boolean;
  readonly sort: boolean;
  readonly nativeTypes: NativeTypes;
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
  const nativeOf = ({ name }: Column): ReturnType<NativeTypes['get']> =>
    templates.nativeTypes.get(`${model.name}.${name}`);
  const columns = [...model.columns.values()].filter((column) => nativeOf(column) !== 'unusable');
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
  const options = (sorts: boolean, native?: string): string =>
    `{ filter: true${sorts && templates.sort ? ', sort: true' : ''}${native ? `, native: '${native}'` : ''} }`;

  let newestFirst: string | undefined;
  for (const column of columns.filter(isOffered)) {
    const name = define(
      column.name,
      `column('${column.name}', ${options(isSortable(column), nativeOf(column))})`,
    );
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
  const searched = columns.filter(isSearchable);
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
