import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file: string) => join(import.meta.dirname, 'src', file);

const { TEST_ALL, TEST_POSTGRESQL_URL, TEST_MYSQL_URL } = process.env;

const ON_A_DATABASE = readdirSync('test/database').map((file) => `test/database/${file}`);
const hasTestsThatSqliteSkips = (file: string) =>
  /runIf\((provider === 'postgresql'|hasFullText)|skipIf\(provider === 'sqlite'/.test(
    readFileSync(file, 'utf8'),
  );

/** It empties the module cache, which the other files of a worker share. */
const TWO_COPIES = 'test/once/two-copies.test.ts';

const project = (name: string, database: string, test: object) => ({
  extends: true,
  test: { name, env: { TEST_DATABASE: database }, ...test },
});
const on = (database: string, include = ON_A_DATABASE) => project(database, database, { include });

export default defineConfig({
  resolve: {
    alias: [
      { find: /^pothos-plugin-refiner$/, replacement: source('index.ts') },
      { find: 'pothos-plugin-refiner/core', replacement: source('core.ts') },
      { find: /^pothos-plugin-refiner\/(url|rest)$/, replacement: source('$1/index.ts') },
      // Vite would pick graphql's ESM copy, while Pothos and Yoga load the CommonJS one.
      { find: /^graphql$/, replacement: 'graphql/index.js' },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    isolate: false,
    unstubEnvs: true,
    experimental: { fsModuleCache: true },
    execArgv: ['--max-semi-space-size=64'],
    projects: [
      on('sqlite'),
      on('pglite', TEST_ALL ? ON_A_DATABASE : ON_A_DATABASE.filter(hasTestsThatSqliteSkips)),
      TEST_POSTGRESQL_URL && on('postgresql'),
      TEST_MYSQL_URL && on('mysql'),
      project('once', 'sqlite', { include: ['test/once/*.test.ts'], exclude: [TWO_COPIES] }),
      project('two-copies', 'sqlite', { include: [TWO_COPIES], isolate: true }),
      TEST_ALL && project('tools', 'sqlite', { include: ['test/tools/*.test.ts'], isolate: true }),
    ].filter(Boolean),
  },
});
