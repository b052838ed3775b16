import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Choice, chooseModels } from './choose-models.js';
import { describeModel } from './describe-model.js';
import { planFor } from './plan.js';
import type { Source } from './read-source.js';
import { columnFiles } from './templates/columns.js';
import type { File } from './templates/file.js';
import { type RefinerOptions, refinerFiles, refinerPathOf } from './templates/refiners.js';
import { restFile } from './templates/rest.js';
import { schemaFiles } from './templates/schema.js';
import { serverFiles } from './templates/server.js';

interface Options extends Choice, RefinerOptions {
  readonly server: boolean;
}

/** Writes the files that do not exist yet, and returns the lines to print. */
export function scaffold(source: Source, options: Options): string[] {
  if (statSync(options.out, { throwIfNoEntry: false })?.isFile())
    throw new Error(`${options.out} is a file. --out takes a folder.`);
  const { chosen, skipped } = chooseModels(source, options);
  const plan = planFor(source, chosen);
  const folder = join(options.out, 'server');
  const files = [...columnFiles(plan, options.out), ...refinerFiles(plan, options)];
  // A refiner that is kept may have been edited.
  const fresh = plan.models.filter(({ model }) => !existsSync(refinerPathOf(model, options.out)));
  const summary = [
    ...fresh.flatMap(describeModel),
    ...(fresh.length > 0
      ? [`To hide or show a column, switch it in ${join(options.out, '<model>.columns.ts')}.`]
      : []),
    ...skipped,
  ];
  if (!options.server) return [...files.map(write), ...summary];

  const client = clientOf(source);
  if (chosen.length === 0) throw new Error([...skipped, 'There is no model to serve.'].join('\n'));
  files.push(
    ...schemaFiles(plan, folder),
    restFile(plan, folder),
    ...serverFiles(source.provider, client, folder),
  );
  return [
    ...files.map(write),
    ...summary,
    ...(source.provider === 'sqlite'
      ? [
          `If the database holds dates such as 2024-03-05 10:00:00, see \`dates\` in ${join(folder, 'db.ts')}.`,
        ]
      : []),
    `Set DATABASE_URL, and start it with: npx tsx ${join(folder, 'main.ts')}`,
  ];
}

function clientOf({ generated, hasDatamodel, client }: Source): string {
  if (!generated)
    throw new Error('--server needs --from, with the file that pothos-refiner-generator wrote.');
  if (!client) throw new Error('--server needs the generator "prisma-client" in the schema.');
  if (!hasDatamodel)
    throw new Error(
      '--server needs getDatamodel(). Give the generator "prisma-pothos-types" `generateDatamodel = "true"`.',
    );
  return client;
}

function write({ path, lines, entries = [] }: File): string {
  if (existsSync(path)) {
    const kept = readFileSync(path, 'utf8');
    const lacking = entries.filter(({ mention }) => !kept.includes(mention)).map(({ line }) => `\n  ${line}`);
    return `Kept ${path}, which exists.${lacking.length > 0 ? ` Add to it:${lacking.join('')}` : ''}`;
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.filter((line) => line !== false).join('\n')}\n`, { flag: 'wx' });
  return `Wrote ${path}`;
}
