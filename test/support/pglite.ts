import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import { PrismaPGlite } from 'pglite-prisma-adapter';

// A copy of an empty database opens in a seventh of the time that `initdb` takes.
const first = new PGlite();
await first.waitReady;
const empty = await first.dumpDataDir('none');
await first.close();

export function openPglite() {
  const pglite = new PGlite({ extensions: { citext }, loadDataDir: empty });
  return { adapter: new PrismaPGlite(pglite), drop: () => pglite.close() };
}
