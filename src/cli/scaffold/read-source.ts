import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Provider, providerNamed } from '../../core/model/dialects.js';
import type { Model } from '../../core/model/model.js';
import { readDatamodel, readGeneratedSchema } from '../../core/model/read-datamodel.js';
import { readModule } from '../../generator/generated-module.js';
import { type NativeTypes, readAttributes } from './read-attributes.js';

/** What the scaffolder knows of an app. A module is an absolute path, or the name of a package. */
export interface Source {
  readonly provider: Provider;
  readonly models: ReadonlyMap<string, Model>;
  /** The generator's module, if the schema has that generator. */
  readonly generated: string | undefined;
  readonly pothos: string;
  readonly hasDatamodel: boolean;
  readonly client: string | undefined;
  /** Those that definitions must declare, since the models lack them. */
  readonly nativeTypes: NativeTypes;
  /** `Model.relation`, for each with `onDelete: Cascade`. */
  readonly cascades: ReadonlySet<string>;
}

const EMBEDDED_DATAMODEL = /JSON\.parse\(("(?:[^"\\]|\\.)*")\)/;
const CLIENT_IMPORT = /import type \{ Prisma\b[^}]*\} from ("[^"]+")/;

export function readGenerated(file: string): Source {
  const generated = readModule(read(file));
  if (!generated)
    throw new Error(`${file} is not as pothos-refiner-generator writes it. Run \`prisma generate\` again.`);
  const { pothos, client, hasDatamodel } = generated.neighbours;
  const clientFile = client && moduleAt(client, file);
  return {
    provider: generated.provider,
    models: readGeneratedSchema(generated),
    generated: resolve(file),
    pothos: moduleAt(pothos, file),
    hasDatamodel,
    client: clientFile,
    nativeTypes: new Map(),
    cascades: readAttributes(clientFile).cascades,
  };
}

/** For a schema without the generator. It reads the text of what Pothos's and Prisma's generators wrote. */
export function readPothosTypes(file: string, providerName: string): Source {
  const provider = providerNamed(providerName);
  const source = read(file);
  const [, datamodel] = EMBEDDED_DATAMODEL.exec(source) ?? [];
  const [, clientImport] = CLIENT_IMPORT.exec(source) ?? [];
  if (!datamodel || !clientImport)
    throw new Error(`${file} is not a .ts file of prisma-pothos-types with getDatamodel() in it.`);
  const client = moduleAt(JSON.parse(clientImport), file);
  return {
    provider,
    models: readDatamodel(JSON.parse(JSON.parse(datamodel))),
    generated: undefined,
    pothos: resolve(file),
    hasDatamodel: true,
    client,
    ...readAttributes(client),
  };
}

function read(file: string): string {
  if (!existsSync(file)) throw new Error(`There is no file ${file}. Run \`prisma generate\` first.`);
  return readFileSync(file, 'utf8');
}

function moduleAt(specifier: string, importer: string): string {
  return /^[./]/.test(specifier) ? resolve(dirname(importer), specifier) : specifier;
}
