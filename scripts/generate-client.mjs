import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const modules = join(import.meta.dirname, '..', 'node_modules');

/** Keeps the text of each `// postgresql, mysql: text` marker that names the provider. */
function modelsFor(provider, models) {
  return models.replace(/\/\/ ((?:sqlite|postgresql|mysql)[a-z, ]*): ([^/\n]*)/g, (_, names, text) =>
    names.includes(provider) ? text : '',
  );
}

function header(provider, { views = false, fullText = false }) {
  const previews = [views && 'views', fullText && provider === 'postgresql' && 'fullTextSearchPostgres'];
  return `datasource db {
  provider = "${provider}"
}

generator client {
  provider            = "prisma-client"
  output              = "./client"
  importFileExtension = "js"
  previewFeatures     = ${JSON.stringify(previews.filter(Boolean))}
}

generator pothos {
  provider     = "prisma-pothos-types"
  clientOutput = "./client"
  output       = "./pothos.ts"
}
`;
}

/** Generates the Prisma client and Pothos's types for one provider, unless they are current. */
export function generateClient({ models, provider, folder, ...previews }) {
  const schema = `${header(provider, previews)}\n${modelsFor(provider, models)}`;
  const schemaFile = join(folder, 'schema.prisma');
  const isGenerated = existsSync(join(folder, 'pothos.ts')) && existsSync(schemaFile);
  if (isGenerated && readFileSync(schemaFile, 'utf8') === schema) return;

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(schemaFile, schema);
  const cli = join(modules, 'prisma', 'build', 'index.js');
  execFileSync(process.execPath, [cli, 'generate', '--schema', schemaFile], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      ...process.env,
      PATH: `${join(modules, '.bin')}${delimiter}${process.env.PATH}`,
      // `generate` never runs the schema engine, but downloads it unless this names a file.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: '1',
    },
  });
}
