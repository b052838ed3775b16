import { join } from 'node:path';
import { providerOf } from '../scripts/providers.mjs';
import { adapterFor } from './adapter.js';

const url = process.env.DATABASE_URL || `file:${join(import.meta.dirname, 'blog.db')}`;

export const provider = providerOf(url);
export const adapter = await adapterFor(url);

// Each provider has a generated client of its own. An app with one database imports it directly.
const client: typeof import('./generated/sqlite/client/client.js') = await import(
  `./generated/${provider}/client/client.ts`
);
const pothos: typeof import('./generated/sqlite/pothos.js') = await import(
  `./generated/${provider}/pothos.ts`
);

const refiner: typeof import('./generated/sqlite/refiner.js') = await import(
  `./generated/${provider}/refiner.ts`
);

export const { createRefiners } = refiner;
export const prisma = new client.PrismaClient({ adapter });
export const datamodel = pothos.getDatamodel();
export const { $Enums } = client;
export type { default as PrismaTypes } from './generated/sqlite/pothos.js';
