import { join } from 'node:path';
import type { Model } from '../../../core/model/model.js';
import { looseName, uncapitalize } from '../../../support/names.js';
import {
  hasFewValues,
  holdsSecret,
  isOffered,
  isSearchable,
  labelOf,
  marksDeletion,
} from '../column-roles.js';
import type { Link } from '../links.js';
import type { ModelPlan, Plan } from '../plan.js';
import { type File, list, object, specifier } from './file.js';

const MAX_SEARCH_COLUMNS = 4;

export interface RefinerOptions {
  readonly out: string;
  readonly search: boolean;
  readonly sort: boolean;
}

export function refinerFiles(plan: Plan, options: RefinerOptions): File[] {
  const { out } = options;
  const { generated } = plan.source;
  const entries = plan.models
    .map(({ model }) => `./${baseNameOf(model)}`)
    .map((mention) => ({ mention, line: `export * from '${mention}.js';` }));
  const index = [
    '// Import refiners from here. A scope holds through relations only once its refiner is loaded.',
    generated !== undefined && "export * from './context.js';",
    "export * from './refiners.js';",
    ...entries.map(({ line }) => line),
  ];
  return [
    ...(generated ? [{ path: join(out, 'context.ts'), lines: CONTEXT }] : []),
    { path: join(out, 'refiners.ts'), lines: generated ? setup(generated, out) : setupByHand(plan, out) },
    ...plan.models.map((model) => ({
      path: join(out, `${baseNameOf(model.model)}.ts`),
      lines: refiner(model, plan, options),
    })),
    { path: join(out, 'index.ts'), lines: index, entries },
  ];
}

function baseNameOf(model: Model): string {
  return `${uncapitalize(model.name)}.refiner`;
}

const CONTEXT = [
  '/** What scopes and guards know of the caller. */',
  'export interface Context {',
  '  readonly userId?: string;',
  '}',
  '',
  '/** Authenticate the caller here. It must return a new object for each request. */',
  'export function contextOf(_request: Request): Context {',
  '  return {};',
  '}',
];

function setup(generated: string, out: string): File['lines'] {
  return [
    `import { createRefiners } from ${specifier(out, generated)};`,
    "import type { Context } from './context.js';",
    '',
    "// SQL passes by a Prisma client's query extensions, so hide rows with a refiner's `scope`.",
    'export const refiners = createRefiners<{ Context: Context }>({ sql: true, limits: { maxScans: 64 } });',
  ];
}

function setupByHand({ source: { provider, pothos, client }, enums }: Plan, out: string): File['lines'] {
  const hasEnums = enums.size > 0 && client !== undefined;
  return [
    "import { createRefiners } from 'pothos-plugin-refiner/core';",
    hasEnums && `import { $Enums } from ${specifier(out, client)};`,
    `import type PrismaTypes from ${specifier(out, pothos)};`,
    `import { getDatamodel } from ${specifier(out, pothos)};`,
    '',
    'export const refiners = createRefiners<{ PrismaTypes: PrismaTypes }>({',
    '  datamodel: getDatamodel(),',
    provider === 'sqlite' &&
      '  // To match % and _ literally, pass the result of extendSqlite(adapter) here and to PrismaClient.',
    `  provider: '${provider}',`,
    hasEnums && '  enums: $Enums,',
    '});',
  ];
}

function refiner(plan: ModelPlan, { source }: Plan, { search, sort }: RefinerOptions): File['lines'] {
  const { model, columns, links, names } = plan;
  const usesSql = source.generated !== undefined;
  const definitions: string[] = [];
  const define = (name: string, call: string): void => void definitions.push(`    ${name}: r.${call},`);
  const options = (sorts: boolean, ...more: (string | false | undefined)[]): string =>
    object('filter: true', sort && sorts && 'sort: true', ...more);

  for (const { name, column } of columns) {
    const native = source.nativeTypes.get(`${model.name}.${column.name}`);
    const facet = usesSql && hasFewValues(column) && 'facet: true';
    define(
      name,
      `column('${column.name}', ${options(!column.isList, facet, native && `native: '${native}'`)})`,
    );
  }
  for (const link of links)
    define(
      link.name,
      `relation('${link.path}', ${options(sortsBy(link, usesSql), usesSql && facetOf(link))})`,
    );
  for (const { count, path } of links) if (count) define(count, `count('${path}', ${options(true)})`);

  const searched = columns
    .map(({ column }) => column)
    .filter(isSearchable)
    .slice(0, MAX_SEARCH_COLUMNS);
  if (search && searched.length > 0)
    define(names.take('search'), `search(${list(searched.map(({ name }) => name))})`);
  const deletion = [...model.columns.values()].find(marksDeletion);
  if (deletion) define(names.take('trashed'), `softDelete('${deletion.name}', { authorize: () => false })`);

  const newest = columns.find(
    ({ name, column }) => sort && !column.isList && looseName(name) === 'createdat',
  );
  const secrets = [...model.columns.values()].filter((column) => holdsSecret(column, model));
  return [
    "import { refiners } from './refiners.js';",
    '',
    '// Callers can probe whatever is listed here, even if no field returns it. Remove what is private.',
    secrets.length > 0 &&
      `// Left out because they look secret: ${secrets.map(({ name }) => name).join(', ')}.`,
    `export const ${plan.variable} = refiners.refiner('${model.name}', {`,
    plan.name !== model.name && `  name: '${plan.name}',`,
    ...(definitions.length > 0 ? ['  definitions: (r) => ({', ...definitions, '  }),'] : []),
    newest !== undefined && `  defaultSort: [{ ${newest.name}: 'DESC' }],`,
    '});',
  ];
}

/** With SQL, a list sorts by its own count. Without it, no sort may cross to a model with hidden rows. */
function sortsBy({ target, many }: Link, usesSql: boolean): boolean {
  const columns = [...target.columns.values()];
  if (!usesSql && columns.some(marksDeletion)) return false;
  return many ? !usesSql : columns.some((column) => isOffered(column, target) && !column.isList);
}

function facetOf({ target, isShared }: Link): string | undefined {
  const [value, ...rest] = target.key;
  const label = labelOf(target);
  if (!isShared || !label || !value || rest.length > 0) return undefined;
  // A facet of dates would count by period.
  if (!isOffered(value, target) || value.type === 'DateTime') return undefined;
  return `facet: ${object(`value: '${value.name}'`, label !== value && `label: '${label.name}'`)}`;
}
