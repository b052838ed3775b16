import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { LABELS, type Provider } from './database.js';

/** The parts that the command line names, or else all of them, and the databases to run them on. */
export function readOptions(known: readonly string[]) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      databases: { type: 'string', default: Object.keys(LABELS).join() },
      baseline: { type: 'string' },
      sizes: { type: 'string', default: '100000,1000000' },
    },
  });
  const databases = values.databases.split(',');
  const stray =
    positionals.find((name) => !known.includes(name)) ?? databases.find((name) => !(name in LABELS));
  if (stray)
    throw new Error(
      `Unknown "${stray}". Parts: ${known.join(', ')}. Databases: ${Object.keys(LABELS).join(', ')}.`,
    );
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  return {
    wants: (name: string): boolean => positionals.length === 0 || positionals.includes(name),
    databases: databases as Provider[],
    baseline: values.baseline,
    sizes: values.sizes.split(',').map(Number),
  };
}
