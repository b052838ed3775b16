import { spawnSync } from 'node:child_process';

/** What `tsc` has to say about these files or this project, in strict mode. Empty if they are sound. */
export function typeErrors(...args) {
  const flags =
    args[0] === '-p'
      ? []
      : ['--ignoreConfig', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [
      'node_modules/typescript/bin/tsc',
      ...(args.includes('--outDir') ? [] : ['--noEmit']),
      ...flags,
      ...args,
    ],
    { encoding: 'utf8' },
  );
  return status === 0 ? '' : `exit ${status}\n${stdout}${stderr}`;
}
