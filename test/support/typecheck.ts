import { spawnSync } from 'node:child_process';

const COMPILERS = {
  '7': ['node_modules/typescript/bin/tsc', '--ignoreConfig'],
  '5.9': ['test/openapi-typescript/node_modules/typescript/bin/tsc'],
};

/** What `tsc` has to say about these files or this project, in strict mode. Empty if they are sound. */
export const typeErrors = (...args) => typeErrorsOn('7', ...args);

export function typeErrorsOn(version, ...args) {
  const [compiler, ...own] = COMPILERS[version];
  const flags =
    args[0] === '-p' ? [] : [...own, '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [compiler, ...(args.includes('--outDir') ? [] : ['--noEmit']), ...flags, ...args],
    { encoding: 'utf8' },
  );
  return status === 0 ? '' : `exit ${status}\n${stdout}${stderr}`;
}
