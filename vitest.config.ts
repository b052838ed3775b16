import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const source = (file: string) => join(import.meta.dirname, 'src', file);

const databases = [
  'sqlite',
  'pglite',
  process.env.TEST_POSTGRESQL_URL && 'postgresql',
  process.env.TEST_MYSQL_URL && 'mysql',
];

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
    projects: [
      ...databases.filter(Boolean).map((name) => ({
        extends: true,
        test: { name, include: ['test/database/*.test.ts'], env: { TEST_DATABASE: name } },
      })),
      {
        extends: true,
        test: { name: 'once', include: ['test/once/*.test.ts'], env: { TEST_DATABASE: 'sqlite' } },
      },
    ],
  },
});
