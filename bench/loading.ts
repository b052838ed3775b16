import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { duration, median, type Report } from './measure.js';
import { times } from './times.js';

/** What an app has before it adds the plugin. */
const PEERS = ['graphql', '@pothos/core', '@pothos/plugin-prisma', '@prisma/client/runtime/client'];

const entryOf = (checkout: string): string => join(checkout, 'dist/esm/index.js');

/** In a new process, after the peers. */
function importTime(checkout: string): number {
  const program = `
    for (const peer of ${JSON.stringify(PEERS)}) await import(peer);
    const start = performance.now();
    await import(${JSON.stringify(pathToFileURL(entryOf(checkout)))});
    console.log(String(performance.now() - start));`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: checkout }));
}

/** The plugin, with the dependencies that Prisma and Pothos do not bring, minified for a Worker. */
async function bundleSize(checkout: string): Promise<number> {
  const { outputFiles } = await build({
    entryPoints: [entryOf(checkout)],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    conditions: ['workerd'],
    external: ['graphql', '@pothos/*', '@prisma/*'],
    logLevel: 'error',
  });
  return outputFiles[0].contents.length;
}

export async function loading(report: Report, baseline?: string): Promise<void> {
  const checkouts = ['.', ...(baseline ? [baseline] : [])].map((folder) => resolve(folder));
  const rounds = times(15, () => checkouts.map(importTime));
  for (const [index, checkout] of checkouts.entries())
    report.add('Loading the plugin', {
      Checkout: index === 0 ? 'This one' : 'Baseline',
      Import: duration(median(rounds.map((round) => round[index]))),
      Minified: `${Math.round((await bundleSize(checkout)) / 1000)} kB`,
    });
}
