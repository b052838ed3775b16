// Builds dist/ twice. Pothos ships separate ESM and CommonJS builds, and a plugin must register with the one in use.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const tsc = (...args) =>
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...args], {
    cwd: root,
    stdio: 'inherit',
  });

rmSync(join(root, 'dist'), { recursive: true, force: true });
tsc('--noCheck');
tsc('--noCheck', '--module', 'commonjs', '--moduleResolution', 'bundler', '--outDir', 'dist/cjs');
for (const command of ['cli', 'generator']) {
  rmSync(join(root, 'dist/cjs', command), { recursive: true });
  chmodSync(join(root, 'dist/esm', command, 'main.js'), 0o755);
}
writeFileSync(join(root, 'dist/cjs/package.json'), '{ "type": "commonjs" }\n');
