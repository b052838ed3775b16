import { createRequire } from 'node:module';
import { join } from 'node:path';
import { adviseIndexes } from './indexes/advise-indexes.js';
import { loadRegistries } from './indexes/load-registries.js';
import { type Arguments, readArguments, USAGE } from './read-arguments.js';
import { readGenerated, readPothosTypes, type Source } from './scaffold/read-source.js';
import { scaffold } from './scaffold/scaffold.js';

/** Runs the command, and returns the lines to print. */
export async function run(args: string[]): Promise<string[]> {
  const { values, positionals: names } = readArguments(args);
  const { indexes, all = false, server = false } = values;
  if (values.help) return [USAGE];
  if (values.version) return [createRequire(import.meta.url)('pothos-plugin-refiner/package.json').version];
  if (indexes) {
    if (names.length > 0 || Object.keys(values).length > 1)
      throw new Error('--indexes takes no other argument.');
    return adviseIndexes(await loadRegistries(indexes));
  }

  if (names.length === 0 && !all) throw new Error(`Name a model, or give --all.\n\n${USAGE}`);
  return scaffold(sourceOf(values), {
    names,
    all,
    server,
    out: values.out ?? join('src', 'refiners'),
    search: !values['no-search'],
    sort: !values['no-sort'],
  });
}

function sourceOf({ from, types, provider }: Arguments['values']): Source {
  if (from && (types || provider)) throw new Error('With --from, leave out --types and --provider.');
  if (from) return readGenerated(from);
  if (types && provider) return readPothosTypes(types, provider);
  throw new Error(`Give --from, or else both --types and --provider.\n\n${USAGE}`);
}
