import { existsSync, readFileSync } from 'node:fs';
import type { Datamodel } from '../core/model/read-datamodel.js';

const EMBEDDED_DATAMODEL = /JSON\.parse\(("(?:[^"\\]|\\.)*")\)/;
const CLIENT_IMPORT = /import type \{ Prisma\b[^}]*\} from ("[^"]+")/;

/** Reads the output of Pothos's Prisma generator as text, since Node may be unable to import TypeScript. */
export function readGenerated(file: string): { datamodel: Datamodel; clientImport: string } {
  if (!existsSync(file)) throw new Error(`There is no file ${file}. Run \`prisma generate\` first.`);
  const source = readFileSync(file, 'utf8');
  const [, datamodel] = EMBEDDED_DATAMODEL.exec(source) ?? [];
  const [, clientImport] = CLIENT_IMPORT.exec(source) ?? [];
  if (!datamodel || !clientImport)
    throw new Error(`${file} is not a .ts file of prisma-pothos-types with getDatamodel() in it.`);
  return { datamodel: JSON.parse(JSON.parse(datamodel)), clientImport: JSON.parse(clientImport) };
}
