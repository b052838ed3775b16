import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { afterAll } from 'vitest';

const here = (...parts) => join(import.meta.dirname, ...parts);

/** The Worker on Cloudflare's own runtime, with two empty databases: its `DB`, and `SPARE`. */
export async function startWorker(source = readFileSync(here('worker.ts'), 'utf8')) {
  const wasm = [];
  const { outputFiles } = await build({
    stdin: { contents: source, loader: 'ts', resolveDir: here() },
    bundle: true,
    write: false,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    external: ['node:*', 'cloudflare:*'],
    alias: {
      'pothos-plugin-refiner': here('../../src/index.ts'),
      'pothos-plugin-refiner/core': here('../../src/core.ts'),
      'pothos-plugin-refiner/rest': here('../../src/rest/index.ts'),
    },
    plugins: [
      {
        name: 'wasm',
        // A Worker cannot compile WebAssembly, so Prisma's query compiler is a module of its own.
        setup: (bundler) =>
          bundler.onResolve({ filter: /\.wasm\?module$/ }, ({ path, resolveDir }) => {
            wasm.push(readFileSync(join(resolveDir, path.replace('?module', ''))));
            return { path: './compiler.wasm', external: true };
          }),
      },
    ],
  });
  const worker = new Miniflare({
    cf: false,
    compatibilityDate: '2025-09-01',
    compatibilityFlags: ['nodejs_compat'],
    d1Databases: ['DB', 'SPARE'],
    modulesRoot: here(),
    modules: [
      { type: 'ESModule', path: here('bundle.js'), contents: outputFiles[0].text },
      { type: 'CompiledWasm', path: here('compiler.wasm'), contents: wasm[0] },
    ],
  });
  afterAll(() => worker.dispose());
  return worker;
}

/** Gives a D1 database the tables and rows of a SQLite one. Values travel as literals, which D1 does not round. */
export async function copyTo(d1, prisma) {
  const read = (text) => prisma.$queryRawUnsafe(text);
  const statements = [];
  for (const { type, name, sql } of await read(
    'SELECT type, name, sql FROM sqlite_master WHERE sql NOT NULL',
  )) {
    statements.push(sql);
    if (type !== 'table') continue;
    const columns = await read(`SELECT name FROM pragma_table_info('${name}')`);
    const literals = columns.map((column) => `quote("${column.name}")`).join(" || ',' || ");
    const rows = await read(`SELECT '(' || ${literals} || ')' AS tuple FROM "${name}"`);
    if (rows.length > 0) statements.push(`INSERT INTO "${name}" VALUES ${rows.map(({ tuple }) => tuple)}`);
  }
  await d1.batch(statements.map((text) => d1.prepare(text)));
}
