import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Provider, providerNamed } from '../../core/model/dialects.js';
import type { Model } from '../../core/model/model.js';
import { readDatamodel, readGeneratedSchema } from '../../core/model/read-datamodel.js';
import { HEADER, readModule } from '../../generator/generated-module.js';
import { checkFile } from '../check-file.js';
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

const wanted = (option: string, provider: string): string =>
  `${option} takes the .ts file that \`prisma generate\` writes to the \`output\` of the generator "${provider}".`;
const FROM = wanted('--from', 'pothos-refiner-generator');
const TYPES = wanted('--types', 'prisma-pothos-types');

export function readGenerated(file: string): Source {
  checkFile(file, FROM);
  const text = readFileSync(file, 'utf8');
  const generated = readModule(text);
  if (!generated && !text.includes(HEADER)) throw new Error(`${file} is some other file. ${FROM}`);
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
  checkFile(file, TYPES);
  const source = readFileSync(file, 'utf8');
  const [, datamodel] = EMBEDDED_DATAMODEL.exec(source) ?? [];
  const [, clientImport] = CLIENT_IMPORT.exec(source) ?? [];
  if (!datamodel || !clientImport) throw new Error(`${file} has no getDatamodel(). ${TYPES}`);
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

function moduleAt(specifier: string, importer: string): string {
  return /^[./]/.test(specifier) ? resolve(dirname(importer), specifier) : specifier;
}
