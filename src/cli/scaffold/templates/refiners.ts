import { join } from 'node:path';
import type { Model } from '../../../core/model/model.js';
import { looseName, uncapitalize } from '../../../support/names.js';
import { hasFewValues, isOffered, isSearchable, labelOf, marksDeletion } from '../column-roles.js';
import type { Link } from '../links.js';
import type { ModelPlan, Plan } from '../plan.js';
import { importSwitches } from './columns.js';
import { type File, list, object, quoted, specifier } from './file.js';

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
      path: refinerPathOf(model.model, out),
      lines: refiner(model, plan, options),
    })),
    { path: join(out, 'index.ts'), lines: index, entries },
  ];
}

export function refinerPathOf(model: Model, out: string): string {
  return join(out, `${baseNameOf(model)}.ts`);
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

function refiner(plan: ModelPlan, { source, models }: Plan, { search, sort }: RefinerOptions): File['lines'] {
  const { model, columns, links, names, owners, switches } = plan;
  const usesSql = source.generated !== undefined;
  const options = (sorts: boolean, ...more: (string | false | undefined)[]): string =>
    object('filter: true', sort && sorts && 'sort: true', ...more);

  const definitions = [
    `...shown(${switches}, {`,
    ...columns.map(({ name, column }) => {
      const native = source.nativeTypes.get(`${model.name}.${column.name}`);
      const facet = usesSql && hasFewValues(column) && 'facet: true';
      return `  ${name}: r.column('${column.name}', ${options(!column.isList, facet, native && `native: '${native}'`)}),`;
    }),
    '}),',
  ];
  const define = (name: string, call: string): void => void definitions.push(`${name}: r.${call},`);
  const switched = new Set([plan]);
  for (const link of links) {
    const target = models.find((other) => other.model === link.target);
    const facet = usesSql && target && facetOf(link, target);
    if (facet) switched.add(target);
    const sorts = target !== undefined && sortsBy(link, target, usesSql);
    define(link.name, `relation('${link.path}', ${options(sorts, facet)})`);
  }
  for (const { count, path } of links) if (count) define(count, `count('${path}', ${options(true)})`);

  const searched = columns.filter(({ column }) => isSearchable(column)).slice(0, MAX_SEARCH_COLUMNS);
  if (search && searched.length > 0) {
    const anyShown = searched.map(({ name }) => `${switches}.${name}`).join(' || ');
    const paths = object(...searched.map(({ name, column }) => `${name}: '${column.name}'`));
    definitions.push(
      `...when(${anyShown}, {`,
      `  ${names.take('search')}: r.search(Object.values(shown(${switches}, ${paths}))),`,
      '}),',
    );
  }
  const deletion = [...model.columns.values()].find(marksDeletion);
  if (deletion) define(names.take('trashed'), `softDelete('${deletion.name}', { authorize: () => false })`);

  const newest = columns.find(
    ({ name, column }) => sort && !column.isList && looseName(name) === 'createdat',
  );
  const isConditional = newest !== undefined || definitions.some((line) => line.includes('...when('));
  const [owner, ...otherOwners] = owners.map(({ name }) => name);
  return [
    ...Array.from(switched, (one) => importSwitches(one, '.')),
    "import { refiners } from './refiners.js';",
    `import ${object('shown', isConditional && 'when')} from './shown.js';`,
    '',
    '// Callers can probe whatever is shown here, even if no field returns it.',
    `export const ${plan.variable} = refiners.refiner('${model.name}', {`,
    plan.name !== model.name && `  name: '${plan.name}',`,
    owner !== undefined &&
      `  scopeFrom: ${otherOwners.length > 0 ? list([owner, ...otherOwners]) : quoted(owner)},`,
    '  definitions: (r) => ({',
    ...definitions.map((line) => `    ${line}`),
    '  }),',
    newest !== undefined &&
      `  ...when(${switches}.${newest.name}, { defaultSort: [{ ${newest.name}: 'DESC' }] }),`,
    '});',
  ];
}

/** With SQL, a list sorts by its own count. Without it, no sort may cross to a model with hidden rows. */
function sortsBy({ many }: Link, { model, owners }: ModelPlan, usesSql: boolean): boolean {
  const columns = [...model.columns.values()];
  if (!usesSql && (owners.length > 0 || columns.some(marksDeletion))) return false;
  return many ? !usesSql : columns.some((column) => isOffered(column, model) && !column.isList);
}

/** It holds while the target shows its key and its label. */
function facetOf({ isShared }: Link, { model, columns, switches }: ModelPlan): string | undefined {
  const [value, ...rest] = model.key;
  const label = labelOf(model);
  if (!isShared || !label || !value || rest.length > 0) return undefined;
  // A facet of dates would count by period.
  if (!isOffered(value, model) || value.type === 'DateTime') return undefined;
  const needed = columns.filter(({ column }) => column === value || column === label);
  const facet = object(`value: '${value.name}'`, label !== value && `label: '${label.name}'`);
  return `...when(${needed.map(({ name }) => `${switches}.${name}`).join(' && ')}, { facet: ${facet} })`;
}
