// Builds dist/ twice. Pothos ships separate ESM and CommonJS builds, and a plugin must register with the one in use.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, transform } from 'esbuild';

process.chdir(join(import.meta.dirname, '..'));
const COMMANDS = ['cli', 'generator'];

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '--emitDeclarationOnly'], {
  stdio: 'inherit',
});
for (const command of COMMANDS) rmSync(`dist/esm/${command}`, { recursive: true });
cpSync('dist/esm', 'dist/cjs', { recursive: true });

// Node takes far longer to find and link hundreds of small modules than to run them.
const bundled = { bundle: true, packages: 'external', format: 'esm', outbase: 'src', outdir: 'dist/esm' };
const { metafile } = await build({
  ...bundled,
  // The last is no export. It gets a chunk of its own, so that a browser's bundle can leave out the parser.
  entryPoints: [
    'src/index.ts',
    'src/core.ts',
    'src/url/index.ts',
    'src/rest/index.ts',
    'src/url/stringify-query.ts',
  ],
  splitting: true,
  chunkNames: 'chunks/[hash]',
  metafile: true,
  platform: 'neutral',
});
// File by file, so that the entry points share their chunks here too.
for (const file of Object.keys(metafile.outputs)) {
  const target = file.replace('dist/esm', 'dist/cjs');
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, (await transform(readFileSync(file), { format: 'cjs', platform: 'node' })).code);
}

await build({
  ...bundled,
  entryPoints: COMMANDS.map((command) => `src/${command}/main.ts`),
  platform: 'node',
});
for (const command of COMMANDS) chmodSync(`dist/esm/${command}/main.js`, 0o755);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
