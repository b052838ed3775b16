import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { adviseIndexes } from './indexes/advise-indexes.js';
import { loadRegistries } from './indexes/load-registries.js';
import { readGenerated, readPothosTypes } from './scaffold/read-source.js';
import { scaffold } from './scaffold/scaffold.js';

const USAGE = `Usage: pothos-refiner <Model...> --from <file> [options]
       pothos-refiner --indexes <file>

Writes a refiner for each model, for you to review and trim.

  --from <file>      The file that pothos-refiner-generator wrote
  --all              Every model, in place of a list
  --out <folder>     Where to write (default: src/refiners)
  --server           Also write a GraphQL and REST server
  --no-search        Leave out the search definition
  --no-sort          Leave out the sorts

For a schema without that generator, in place of --from:

  --types <file>     The file that Pothos's Prisma generator wrote
  --provider <name>  postgresql, mysql or sqlite

Or lists the indexes that your refiners lack:

  --indexes <file>   A module that exports them`;

/** Runs the command, and returns the lines to print. */
export async function run(args: readonly string[]): Promise<string[]> {
  const text: { type: 'string' } = { type: 'string' };
  const flag: { type: 'boolean' } = { type: 'boolean' };
  const { values, positionals: names } = parseArgs({
    args: [...args],
    allowPositionals: true,
    options: {
      from: text,
      types: text,
      provider: text,
      out: text,
      indexes: text,
      all: flag,
      server: flag,
      'no-search': flag,
      'no-sort': flag,
      help: flag,
    },
  });
  const { from, types, provider, indexes, all = false, server = false } = values;
  if (values.help) return [USAGE];
  if (indexes) {
    if (names.length > 0 || Object.keys(values).length > 1)
      throw new Error('--indexes takes no other argument.');
    return adviseIndexes(await loadRegistries(indexes));
  }

  if (names.length === 0 && !all) throw new Error(USAGE);
  if (from && (types || provider)) throw new Error('With --from, leave out --types and --provider.');
  const source = from ? readGenerated(from) : types && provider && readPothosTypes(types, provider);
  if (!source) throw new Error(USAGE);
  return scaffold(source, {
    names,
    all,
    server,
    out: values.out ?? join('src', 'refiners'),
    search: !values['no-search'],
    sort: !values['no-sort'],
  });
}
