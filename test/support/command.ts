import { spawnSync } from 'node:child_process';

/** Runs `pothos-refiner`. */
export const command = (...args) =>
  spawnSync(process.execPath, ['dist/esm/cli/main.js', ...args], { encoding: 'utf8' });
