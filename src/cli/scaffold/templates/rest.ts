import { join } from 'node:path';
import type { Model } from '../../../core/model/model.js';
import { wordsOf } from '../names.js';
import type { Plan } from '../plan.js';
import { importSwitches } from './columns.js';
import { type File, list } from './file.js';
import { type Served, servedModels } from './served-models.js';

export function restFile(plan: Plan, folder: string): File {
  const models = servedModels(plan);
  const shapeOf = (wanted: Model): string => `${models.find(({ model }) => model === wanted)?.row}Shape`;

  function shape({ model, switches, links }: Served): File['lines'] {
    const counts = links.flatMap(({ count }) => count ?? []);
    return [
      `const ${shapeOf(model)} = {`,
      `  fields: shownNames(${switches}),`,
      counts.length > 0 && `  optionalFields: ${list(counts)},`,
      '};',
    ];
  }

  function resource({ model, links, connection, row }: Served): File['lines'] {
    const path = wordsOf(connection).join('-');
    const included = links.map(({ name, target }) => `        ${name}: ${shapeOf(target)},`);
    return [
      `    ${path.includes('-') ? `'${path}'` : path}: {`,
      `      connection: '${connection}',`,
      `      row: '${row}',`,
      `      ...${shapeOf(model)},`,
      ...(included.length > 0 ? ['      include: {', ...included, '      },'] : []),
      '    },',
    ];
  }

  const lines = [
    "import { createRestHandler } from 'pothos-plugin-refiner/rest';",
    "import { contextOf } from '../index.js';",
    ...models.map((model) => importSwitches(model, '..')),
    "import { shownNames } from '../shown.js';",
    "import { schema } from './schema.js';",
    '',
    ...models.flatMap(shape),
    '',
    'export const rest = createRestHandler({',
    '  schema,',
    '  context: contextOf,',
    '  resources: {',
    ...models.flatMap(resource),
    '  },',
    '});',
  ];
  return { path: join(folder, 'rest.ts'), lines };
}
