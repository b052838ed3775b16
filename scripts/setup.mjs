// Brings a clone to where the example or the tests can run. Each step is skipped when it is current.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { nativeModels } from '../test/natives/schema.mjs';
import { generateClient } from './generate-client.mjs';
import { PROVIDERS, providerOf } from './providers.mjs';

process.chdir(join(import.meta.dirname, '..'));
const forTests = process.argv[2] === 'tests';
const changedAt = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.log('Installing packages…');
  // No dependency needs its install script, and Prisma's would download an engine that is never used.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error', {
    stdio: 'inherit',
  });
}

const sources = readdirSync('src', { recursive: true }).map((file) => join('src', file));
if (sources.some((file) => changedAt(file) > changedAt('dist/cjs/package.json'))) {
  console.log('Building the library…');
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}

const SCHEMAS = [
  { source: 'prisma/schema.prisma', output: 'example/generated' },
  { source: 'test/catalog/models.prisma', output: 'test/catalog/generated', views: true, fullText: true },
  { source: 'test/typed/models.prisma', output: 'test/typed/generated' },
  { source: 'test/rentals/models.prisma', output: 'test/rentals/generated' },
  { source: 'test/tenants/models.prisma', output: 'test/tenants/generated' },
  { source: 'test/keys/models.prisma', output: 'test/keys/generated', relationMode: 'prisma' },
  { source: 'test/odd/models.prisma', output: 'test/odd/generated', without: 'sqlite' },
  {
    source: 'test/awkward/models.prisma',
    output: 'test/awkward/generated',
    relationJoins: true,
    fullText: true,
    schemas: ['public', 'other side'],
  },
];
for (const { source, output, without, ...features } of forTests ? SCHEMAS : SCHEMAS.slice(0, 1)) {
  for (const provider of forTests ? PROVIDERS : [providerOf(process.env.DATABASE_URL)]) {
    if (provider !== without)
      generateClient({
        models: readFileSync(source, 'utf8'),
        provider,
        folder: `${output}/${provider}`,
        ...features,
      });
  }
}

if (forTests) {
  for (const provider of PROVIDERS)
    generateClient({
      models: nativeModels(provider),
      provider,
      folder: `test/natives/generated/${provider}`,
    });

  // Where one tenant's rows are alone, an order whose customer is another tenant's has none.
  const models = readFileSync('test/tenants/models.prisma', 'utf8');
  generateClient({
    models: models.replace(/(customerId +Int|customer +Customer)\b/g, '$1?'),
    provider: 'sqlite',
    folder: 'test/tenants/generated/alone/sqlite',
  });
  for (const [runtime, folder] of Object.entries({ nodejs: 'sqlite', workerd: 'workerd' }))
    generateClient({
      models: readFileSync('test/d1/models.prisma', 'utf8'),
      provider: 'sqlite',
      folder: `test/d1/generated/${folder}`,
      runtime,
    });
}
