import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BenchDatabase } from '../database.js';
import { progress, type Report } from '../measure.js';

/** PostGraphile needs a newer Node than this project does, so the benchmark installs both for itself. */
const FOLDER = join(import.meta.dirname, '../../.cache/postgraphile');
const NODE = `node-${process.platform}-${process.arch}`;
const PACKAGES = [`${NODE}@24`, 'postgraphile@5', 'postgraphile-plugin-connection-filter@3', 'graphql@16'];

export async function postgraphile(db: BenchDatabase, report: Report): Promise<void> {
  if (db.provider !== 'postgresql') return;
  const binary = join(FOLDER, 'node_modules', NODE, 'bin/node');
  if (!existsSync(binary)) {
    progress('installing PostGraphile and Node 24');
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }');
    execFileSync(
      'npm',
      ['install', '--prefix', FOLDER, '--ignore-scripts', '--no-bin-links', '--loglevel=error', ...PACKAGES],
      { stdio: 'ignore' },
    );
  }
  const output = execFileSync(
    binary,
    ['--import', 'tsx', join(import.meta.dirname, 'race.ts'), db.url, FOLDER],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
      env: { ...process.env, NODE_ENV: 'production', GRAPHILE_ENV: 'production' },
    },
  );
  for (const row of JSON.parse(output)) report.add('Against PostGraphile, on PostgreSQL', row);
}
