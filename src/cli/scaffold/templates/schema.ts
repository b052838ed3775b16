import { join } from 'node:path';
import type { Column } from '../../../core/model/model.js';
import { uncapitalize } from '../../../support/names.js';
import { nameEnumValues } from '../enum-values.js';
import type { Plan } from '../plan.js';
import { PLUGINS_ENUMS } from '../type-names.js';
import { importSwitches } from './columns.js';
import { type File, list, object, quoted, specifier } from './file.js';
import { type Served, servedModels } from './served-models.js';

/** For what GraphQL has no scalar. Each is text, written as a filter takes it. */
const SCALARS = {
  DateTime: { output: 'Date', serialize: 'value.toISOString()', format: 'date-time' },
  Date: { output: 'Date', serialize: 'value.toISOString().slice(0, 10)', format: 'date' },
  Time: { output: 'Date', serialize: 'value.toISOString().slice(11, -1)', format: undefined },
  BigInt: { output: 'bigint', serialize: 'value.toString()', format: undefined },
  Decimal: { output: '{ toFixed(): string }', serialize: 'value.toFixed()', format: undefined },
};

export function schemaFiles(plan: Plan, folder: string): File[] {
  const models = servedModels(plan);
  const baseNameOf = ({ model }: Served): string => `${uncapitalize(model.name)}.type`;
  const entries = models
    .map((model) => `./${baseNameOf(model)}`)
    .map((mention) => ({ mention, line: `import '${mention}.js';` }));
  const schema = [
    "import { builder } from './builder.js';",
    ...entries.map(({ line }) => line),
    '',
    'export const schema = builder.toSchema();',
  ];
  return [
    { path: join(folder, 'builder.ts'), lines: builder(plan, models, folder) },
    ...models.map((model) => ({
      path: join(folder, `${baseNameOf(model)}.ts`),
      lines: objectType(model, plan),
    })),
    { path: join(folder, 'schema.ts'), lines: schema, entries },
  ];
}

function builder(
  { source, enums: enumNames }: Plan,
  models: readonly Served[],
  folder: string,
): File['lines'] {
  const columns = models.flatMap((model) => model.columns.map(({ column }) => column));
  const scalars = Object.entries(SCALARS).filter(([name]) =>
    columns.some((column) => scalarOf(column) === name),
  );
  const enums = [...enumNames].flatMap(([own, name]) => {
    const values = columns.find((column) => column.enum?.name === own)?.enum?.values;
    return values ? { own, name, values } : [];
  });
  const renamings = enums.toSorted((a, b) => b.own.length - a.own.length).flatMap(renamingOf);
  return [
    "import SchemaBuilder from '@pothos/core';",
    "import PrismaPlugin from '@pothos/plugin-prisma';",
    "import RelayPlugin from '@pothos/plugin-relay';",
    "import RefinerPlugin from 'pothos-plugin-refiner';",
    `import type PrismaTypes from ${specifier(folder, source.pothos)};`,
    `import { getDatamodel } from ${specifier(folder, source.pothos)};`,
    "import { type Context, refiners } from '../index.js';",
    "import { prisma } from './db.js';",
    '',
    ...(renamings.length > 0
      ? [
          "/** Gives Prisma's enums, and the types that are named after them, their names in GraphQL. */",
          'const typeName = (name: string): string =>',
          `  ${['name', ...renamings].join('\n    ')};`,
          '',
        ]
      : []),
    'export const builder = new SchemaBuilder<{',
    '  PrismaTypes: PrismaTypes;',
    '  Context: Context;',
    '  DefaultFieldNullability: false;',
    ...(scalars.length > 0
      ? [
          '  Scalars: {',
          ...scalars.map(([name, { output }]) => `    ${name}: { Input: never; Output: ${output} };`),
          '  };',
        ]
      : []),
    '}>({',
    '  plugins: [PrismaPlugin, RelayPlugin, RefinerPlugin],',
    '  defaultFieldNullability: false,',
    '  prisma: { client: prisma, dmmf: getDatamodel() },',
    '  relay: { nodeQueryOptions: false, nodesQueryOptions: false },',
    `  refiner: ${object('refiners', 'maxRows: 20_000', renamings.length > 0 && 'typeName')},`,
    '});',
    '',
    'builder.queryType({});',
    ...scalars.flatMap(([name, { serialize, format }]) => [
      '',
      `builder.scalarType('${name}', {`,
      `  serialize: (value) => ${serialize},`,
      `  extensions: { jsonSchema: ${object("type: 'string'", format && `format: '${format}'`)} },`,
      '});',
    ]),
    ...enums.flatMap(({ name, values }) => [
      '',
      `export const ${name} = builder.enumType('${name}', { values: ${valuesOf(values)} as const });`,
    ]),
  ];
}

/** What `typeName` does for an enum. */
function renamingOf({ own, name }: { own: string; name: string }): string[] {
  if (own !== name) return [`.replace(/(?<=^|^Nullable)${own}(?=(List)?Operators$|$)/, '${name}')`];
  return PLUGINS_ENUMS.includes(own) ? [`.replace(/^${own}$/, 'Refiner${own}')`] : [];
}

function valuesOf(values: readonly string[]): string {
  const named = [...nameEnumValues(values)];
  if (named.every(([name, value]) => name === value)) return list(values);
  return object(...named.map(([name, value]) => `${name}: { value: ${quoted(value)} }`));
}

function objectType(served: Served, { enums }: Plan): File['lines'] {
  const { model, name, variable, switches, columns, links, connection, row } = served;
  const enumOf = (column: Column): string | undefined => column.enum && enums.get(column.enum.name);
  const field = (column: Column): string => {
    const type = enumOf(column) ?? `'${scalarOf(column)}'`;
    const options = column.isList
      ? object(`type: [${type}]`)
      : object(`type: ${type}`, column.nullable && 'nullable: true');
    return `t.expose('${column.name}', ${options})`;
  };
  const imported = new Set(['builder', ...columns.flatMap(({ column }) => enumOf(column) ?? [])]);
  return [
    `import { ${variable} } from '../index.js';`,
    importSwitches(served, '..'),
    "import { shown } from '../shown.js';",
    `import ${object(...imported)} from './builder.js';`,
    '',
    `builder.prismaObject('${model.name}', {`,
    name !== model.name && `  name: '${name}',`,
    '  fields: (t) => ({',
    `    ...shown(${switches}, {`,
    ...columns.map(({ name, column }) => `      ${name}: ${field(column)},`),
    '    }),',
    ...links.map(({ name, path }) => `    ${name}: t.refinedRelation('${path}'),`),
    ...links.map(({ count }) => count !== undefined && `    ${count}: t.refinedValue('${count}'),`),
    '  }),',
    '});',
    '',
    'builder.queryFields((t) => ({',
    `  ${connection}: t.refinedConnection({ refiner: ${variable} }),`,
    `  ${row}: t.refinedRow({ refiner: ${variable} }),`,
    '}));',
  ];
}

function scalarOf({ type, native }: Column): string {
  if (native === 'date') return 'Date';
  if (native === 'time') return 'Time';
  // GraphQL's Int has 31 bits and a sign.
  return type === 'Int' && native === 'unsigned' ? 'Float' : type;
}
