import { parseArgs } from 'node:util';
import { unknownName } from '../support/names.js';

export const USAGE = `Usage: pothos-refiner <Model...> --from <file> [options]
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

  --indexes <file>   A module that exports them

  -h, --help         Print this text
  -v, --version      Print the version`;

const OPTIONS = {
  from: { type: 'string' },
  all: { type: 'boolean' },
  out: { type: 'string' },
  server: { type: 'boolean' },
  'no-search': { type: 'boolean' },
  'no-sort': { type: 'boolean' },
  types: { type: 'string' },
  provider: { type: 'string' },
  indexes: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export function readArguments(args: string[]): Arguments {
  // Node's own message for an unknown option tells how to pass it as a model's name.
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    const known = Object.keys(OPTIONS).map((name) => `--${name}`);
    throw new Error(unknownName('option', token.rawName, known));
  }
  return parseArgs({ args, options: OPTIONS, allowPositionals: true });
}
