import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const modules = join(import.meta.dirname, '..', 'node_modules');
const generator = join(import.meta.dirname, '..', 'dist', 'esm', 'generator');

/** Drops the datasource and the generators, and keeps the text of each `// postgresql, mysql: text` marker that names the provider. */
function modelsFor(provider, schema) {
  return schema
    .replace(/^(datasource|generator) .*?^}/gms, '')
    .replace(/\/\/ ((?:sqlite|postgresql|mysql)[a-z, ]*): ([^/\n]*)/g, (_, names, text) =>
      names.includes(provider) ? text : '',
    );
}

function header(
  provider,
  { views = false, fullText = false, relationJoins = false, schemas = [], relationMode, runtime },
) {
  const isPostgres = provider === 'postgresql';
  const previews = [
    views && 'views',
    fullText && isPostgres && 'fullTextSearchPostgres',
    relationJoins && provider !== 'sqlite' && 'relationJoins',
  ];
  const version = createHash('sha1');
  for (const file of readdirSync(generator)) version.update(readFileSync(join(generator, file)));
  return `datasource db {
  provider = "${provider}"${relationMode ? `\n  relationMode = "${relationMode}"` : ''}
  ${isPostgres && schemas.length > 0 ? `schemas = ${JSON.stringify(schemas)}` : ''}
}

// ${version.digest('hex')}
generator refiner {
  provider = ${JSON.stringify(`node "${join(generator, 'main.js')}"`)}
  output   = "./refiner.ts"
}

generator client {
  provider            = "prisma-client"
  output              = "./client"
  importFileExtension = "js"
  previewFeatures     = ${JSON.stringify(previews.filter(Boolean))}${runtime ? `\n  runtime             = "${runtime}"` : ''}
}

generator pothos {
  provider     = "prisma-pothos-types"
  clientOutput = "./client"
  output       = "./pothos.ts"
}
`;
}

/** Generates the Prisma client, Pothos's types and the refiner's schema for one provider, unless they are current. */
export function generateClient({ models, provider, folder, ...previews }) {
  const schema = `${header(provider, previews)}\n${modelsFor(provider, models)}`;
  const schemaFile = join(folder, 'schema.prisma');
  const isGenerated =
    ['pothos.ts', 'refiner.ts'].every((file) => existsSync(join(folder, file))) && existsSync(schemaFile);
  if (isGenerated && readFileSync(schemaFile, 'utf8') === schema) return;

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(schemaFile, schema);
  runPrisma('generate', '--schema', schemaFile);
}

/** Runs a command of Prisma's that needs no engine, with no network. */
export function runPrisma(...args) {
  return execFileSync(process.execPath, [join(modules, 'prisma', 'build', 'index.js'), ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
    env: {
      ...process.env,
      PATH: `${join(modules, '.bin')}${delimiter}${process.env.PATH}`,
      // Prisma downloads the schema engine, even for a command that never runs it, unless this names a file.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: '1',
    },
  });
}
