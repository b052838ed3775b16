import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { providerNamed } from '../core/model/dialects.js';
import { readDatamodel } from '../core/model/read-datamodel.js';
import { unknownName } from '../support/names.js';
import { readGenerated } from './read-generated.js';
import { readNativeTypes } from './read-native-types.js';
import { fileNameOf, refinerSource, setupSource } from './templates.js';

const USAGE = `Usage: pothos-refiner <Model...> --types <file> --provider <name> [options]

Writes a refiner for each model, for you to review and trim.

  --types <file>     The file that Pothos's Prisma generator wrote
  --provider <name>  postgresql, mysql or sqlite
  --out <folder>     Where to write (default: src/refiners)
  --all              Every model, in place of a list
  --no-search        Leave out the search definition
  --no-sort          Leave out the sorts`;

const SETUP_FILE = 'refiners.ts';

/** Runs the command, and returns the lines to print. */
export function scaffold(args: readonly string[]): string[] {
  const text: { type: 'string' } = { type: 'string' };
  const flag: { type: 'boolean' } = { type: 'boolean' };
  const { values, positionals } = parseArgs({
    args: [...args],
    allowPositionals: true,
    options: {
      types: text,
      provider: text,
      out: text,
      all: flag,
      'no-search': flag,
      'no-sort': flag,
      help: flag,
    },
  });
  const { types, out = join('src', 'refiners') } = values;
  if (values.help) return [USAGE];
  if (!types || !values.provider || (positionals.length === 0 && !values.all)) throw new Error(USAGE);
  const provider = providerNamed(values.provider);

  const { datamodel, clientImport } = readGenerated(types);
  const models = readDatamodel(datamodel);
  const chosen = (values.all ? [...models.keys()] : positionals).map((name) => {
    const model = models.get(name);
    if (!model) throw new Error(unknownName('model', name, models.keys()));
    return model;
  });

  const lines: string[] = [];
  const write = (name: string, source: string): void => {
    const file = join(out, name);
    if (existsSync(file)) lines.push(`Kept ${file}, which exists.`);
    else {
      writeFileSync(file, source, { flag: 'wx' });
      lines.push(`Wrote ${file}`);
    }
  };
  const importPath = (file: string): string => {
    const path = relative(resolve(out), file)
      .split(sep)
      .join('/')
      .replace(/(\.d)?\.ts$/, '.js');
    return path.startsWith('../') ? path : `./${path}`;
  };

  mkdirSync(out, { recursive: true });
  const clientFile = resolve(dirname(types), clientImport);
  const client = /^[./]/.test(clientImport) ? importPath(clientFile) : clientImport;
  const hasEnums = [...models.values()].some((model) =>
    [...model.columns.values()].some((column) => column.enum),
  );
  write(
    SETUP_FILE,
    setupSource({ provider, types: importPath(resolve(types)), client: hasEnums ? client : undefined }),
  );

  const templates = {
    search: !values['no-search'],
    sort: !values['no-sort'],
    nativeTypes: readNativeTypes(clientFile),
  };
  const usable = chosen.filter((model) => model.key.length > 0);
  for (const model of chosen) {
    if (usable.includes(model)) write(fileNameOf(model), refinerSource(model, usable, templates));
    else lines.push(`Skipped ${model.name}, which has no unique key.`);
  }
  return lines;
}
