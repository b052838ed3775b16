import type { Dialect } from '../../core/model/dialects.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { quote } from '../../support/names.js';
import type { Adapter, Client } from './client.js';
import type { ClientSettings } from './database.js';

// Prisma names its adapter's schema in its own queries, and not in raw ones.

const ADVICE = 'Pass `databaseSchema` to createRefiners';

/** An adapter's schema never changes, and asking may open connections. */
const answers = new WeakMap<Adapter, Promise<string | undefined>>();

export function schemaObstacle(
  client: Client,
  { dialect, databaseSchema }: ClientSettings,
): string | undefined {
  const isKnown = !dialect.hasSchemas || databaseSchema || client._engineConfig?.adapter;
  return isKnown ? undefined : `the client has no driver adapter to ask for its schema. ${ADVICE}`;
}

export function schemaOf(
  client: Client,
  { dialect, databaseSchema }: ClientSettings,
  context: unknown,
): MaybePromise<string | undefined> {
  if (databaseSchema) {
    const name = databaseSchema(context);
    if (typeof name === 'string' && name !== '') return name;
    throw new Error(`\`databaseSchema\` must give a name, not ${quote(name)}.`);
  }
  const adapter = dialect.hasSchemas ? client._engineConfig?.adapter : undefined;
  if (!adapter) return undefined;
  const answer =
    answers.get(adapter) ??
    ask(adapter, client, dialect).catch((cause) => {
      answers.delete(adapter);
      throw new Error(`The driver adapter could not be asked for its schema. ${ADVICE}.`, { cause });
    });
  answers.set(adapter, answer);
  return answer;
}

async function ask(adapter: Adapter, client: Client, { provider }: Dialect): Promise<string | undefined> {
  // Prisma goes first, since an adapter that owns the app's pool connects only once.
  await client.$connect?.();
  const connection = await adapter.connect();
  const name = connection.getConnectionInfo?.().schemaName;
  // An unused PostgreSQL pool holds nothing open, so it is left alone unless it is surely not the app's.
  const isSafeToEnd =
    provider === 'mysql' || ('pgOptions' in connection && !connection.pgOptions?.disposeExternalPool);
  if (isSafeToEnd) await connection.dispose();
  return name;
}
