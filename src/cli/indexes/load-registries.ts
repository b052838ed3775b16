import { dirname, resolve } from 'node:path';
import { createJiti } from 'jiti';
import type { Registry } from '../../refiner/registry.js';
import { REGISTRY } from '../../refiner/types/refiners.js';
import { cast } from '../../support/cast.js';
import { isObject, type UnknownRecord } from '../../support/records.js';
import { checkFile } from '../check-file.js';

/** Runs a module of the app, in TypeScript or JavaScript, and finds the sets of refiners that it exports. */
export async function loadRegistries(file: string): Promise<Registry[]> {
  const path = resolve(file);
  const jiti = createJiti(path, { fsCache: false, tsconfigPaths: dirname(path) });
  // A folder stands for its index file.
  if (file.endsWith('.prisma') || !jiti.esmResolve(path, { try: true }))
    checkFile(file, '--indexes takes a module that exports your refiners.');
  const exported = await jiti.import<UnknownRecord>(path);
  const registries = new Set(
    [exported, ...Object.values(exported)].flatMap((value) =>
      isObject(value) && REGISTRY in value ? [cast<Registry>(value[REGISTRY])] : [],
    ),
  );
  if (![...registries].some(({ refiners }) => refiners.length > 0))
    throw new Error(`${file} exports no refiner. Name a module that exports them all.`);
  return [...registries];
}
