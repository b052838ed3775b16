import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';

// The outer `npm run` exports settings that would point a nested npm at this checkout.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

export const run = (cwd, command, args, extra) =>
  execFileSync(command, args, {
    cwd,
    env: { ...env, ...extra },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

/** Declarations are checked too, but only faults in the app or in this package count. */
export function compile(app, tools) {
  const { stdout } = spawnSync('tsc', ['--pretty', 'false'], {
    cwd: app,
    env: { ...env, ...tools },
    encoding: 'utf8',
  });
  const isOurs = (line) => !/node_modules\/(?!pothos-plugin-refiner)/.test(line.split('(')[0]);
  assert.deepEqual(
    stdout.split('\n').filter((line) => /error TS/.test(line) && isOurs(line)),
    [],
  );
}
