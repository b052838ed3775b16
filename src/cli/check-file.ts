import { existsSync, statSync } from 'node:fs';

/** Refuses what is often given in a module's place. `wanted` says what the option takes. */
export function checkFile(path: string, wanted: string): void {
  if (!existsSync(path)) throw new Error(`There is no file ${path}. ${wanted}`);
  if (statSync(path).isDirectory()) throw new Error(`${path} is a folder. ${wanted}`);
  if (path.endsWith('.prisma')) throw new Error(`${path} is a Prisma schema. ${wanted}`);
}
