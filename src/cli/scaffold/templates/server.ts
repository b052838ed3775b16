import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { Provider } from '../../../core/model/dialects.js';
import { type File, specifier } from './file.js';

interface Adapter {
  readonly imports: readonly string[];
  readonly lines: readonly string[];
}

const ADAPTERS: Readonly<Record<Provider, (folder: string) => Adapter>> = {
  sqlite(folder) {
    const [name, module] = isInstalled('@prisma/adapter-libsql', folder)
      ? ['PrismaLibSql', '@prisma/adapter-libsql']
      : ['PrismaBetterSqlite3', '@prisma/adapter-better-sqlite3'];
    return {
      imports: [
        `import { ${name} } from '${module}';`,
        "import { extendSqlite } from 'pothos-plugin-refiner/core';",
      ],
      lines: [
        "// Choose 'sqlite' if the database holds dates such as 2024-03-05 10:00:00. Else date filters miss rows.",
        `const adapter = extendSqlite(new ${name}({ url }), { dates: 'prisma' });`,
      ],
    };
  },
  postgresql: () => ({
    imports: ["import { PrismaPg } from '@prisma/adapter-pg';"],
    lines: [
      'const adapter = new PrismaPg({',
      '  connectionString: url,',
      '  statement_timeout: 30_000,',
      "  // Prisma's adapters take the session to be in UTC.",
      `  onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),`,
      '});',
    ],
  }),
  mysql: () => ({
    imports: ["import { PrismaMariaDb } from '@prisma/adapter-mariadb';"],
    lines: [
      'const { hostname, port, username, password, pathname, searchParams } = new URL(url);',
      'const adapter = new PrismaMariaDb({',
      '  host: hostname,',
      '  port: Number(port || 3306),',
      '  user: decodeURIComponent(username),',
      '  password: decodeURIComponent(password),',
      '  database: decodeURIComponent(pathname.slice(1)),',
      "  // Prisma's adapters take the session to be in UTC.",
      `  initSql: "SET time_zone = '+00:00'",`,
      '  ...Object.fromEntries(searchParams),',
      '});',
    ],
  }),
};

const MAIN = `import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createYoga, type Plugin } from 'graphql-yoga';
import { breakOnFailure } from 'pothos-plugin-refiner/rest';
import { contextOf } from '../index.js';
import { rest } from './rest.js';
import { schema } from './schema.js';

const restRoutes: Plugin<object, { res?: ServerResponse }> = {
  async onRequest({ request, url, serverContext, endResponse }) {
    if (url.pathname.startsWith('/api/')) endResponse(breakOnFailure(await rest(request), serverContext.res));
  },
};

const yoga = createYoga({
  schema,
  context: ({ request }) => contextOf(request),
  plugins: [restRoutes],
  // By default, any site that is open in your browser could read the answers.
  cors: false,
  landingPage: false,
});

// For this machine only. Before you serve others, add authentication, scopes and a limit on a query's depth.
const server = createServer(yoga).listen(Number(process.env.PORT ?? 4000), '127.0.0.1', () => {
  const origin = \`http://127.0.0.1:\${(server.address() as AddressInfo).port}\`;
  console.log(\`GraphiQL: \${origin}/graphql\\nREST:     \${origin}/api/openapi.json\`);
});`;

export function serverFiles(provider: Provider, client: string, folder: string): File[] {
  const adapter = ADAPTERS[provider](folder);
  const database = [
    ...adapter.imports,
    `import { PrismaClient } from ${specifier(folder, client)};`,
    '',
    'const url = process.env.DATABASE_URL;',
    "if (!url) throw new Error('Set DATABASE_URL.');",
    '',
    ...adapter.lines,
    '',
    'export const prisma = new PrismaClient({ adapter });',
  ];
  return [
    { path: join(folder, 'db.ts'), lines: database },
    { path: join(folder, 'main.ts'), lines: [MAIN] },
  ];
}

function isInstalled(name: string, folder: string): boolean {
  try {
    createRequire(resolve(folder, 'db.ts')).resolve(name);
    return true;
  } catch {
    return false;
  }
}
