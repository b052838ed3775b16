import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { migrate } from '../prisma/migrate.js';
import { createSample } from '../prisma/sample.js';
import { isEmpty, loadSeed } from '../prisma/seed.js';
import { prisma, provider } from './database.js';
import { yoga } from './server.js';

const { PORT, SEED_FILE } = process.env;

await migrate(prisma, join(import.meta.dirname, '../prisma/migrations', provider));
if (await isEmpty(prisma)) {
  // TextDecoder drops the byte-order mark that Windows editors add.
  const seed = SEED_FILE ? JSON.parse(new TextDecoder().decode(readFileSync(SEED_FILE))) : createSample();
  await loadSeed(prisma, provider, seed);
}

// Node's default of 16 KiB would refuse a long query string before the refiner's own limit could.
const server = createServer({ maxHeaderSize: 128 * 1024 }, yoga);
// And its 5 seconds would close idle connections just as a busy client reuses them.
server.keepAliveTimeout = 60_000;

server.listen(Number(PORT || 4000), '127.0.0.1', () => {
  const address = server.address();
  const origin = `http://127.0.0.1:${typeof address === 'object' ? address?.port : PORT}`;
  console.log(`The example blog is running on ${provider}.

  Try filters   ${origin}/
  GraphiQL      ${origin}/graphql
  Try REST      ${origin}/docs
  REST          ${origin}/api/posts
                ${origin}/api/users
                ${origin}/api/comments
  CSV           ${origin}/api/posts.csv
  OpenAPI       ${origin}/api/openapi.json`);
});
