import { createContextCache } from '@pothos/core';
import DataLoader from 'dataloader';
import type { GraphQLResolveInfo } from 'graphql';
import type { Database } from '../backends/client/database.js';
import { identityOf, tupleOf } from '../core/condition/keys.js';
import type { Column } from '../core/model/model.js';
import { selectColumns } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { readVisible } from '../read/one-row.js';
import { cast } from '../support/cast.js';
import { isList, isObject, toArray } from '../support/records.js';
import type { Builder } from './builder.js';
import { databaseFor, registryOf } from './builder.js';

const LOADERS = ['loadOne', 'loadMany', 'loadWithoutCache', 'loadManyWithoutCache'];

type Loader = (ids: unknown, context: object, info?: GraphQLResolveInfo) => unknown;

const scoped = new WeakSet<Loader>();

/** Makes Relay's `node` and `nodes` give null for a hidden row, and for an absent one, so that neither tells of the other. */
export function scopeNodes(builder: Builder): void {
  const registry = registryOf(builder);
  for (const { extensions, pothosOptions } of builder.configStore.typeConfigs.values()) {
    const model = registry.settings.models.get(String(extensions?.pothosPrismaModel));
    const options = cast<Record<string, Loader | undefined>>(pothosOptions);
    for (const name of LOADERS) {
      const load = options[name];
      if (!model || !load || scoped.has(load)) continue;
      const rules = registry.find(model);
      if (!rules?.hidesRows) continue;
      // Relay loads each id by itself, so the rows of one field are checked together.
      const checkerFor = createContextCache(
        (_field: object, context: object, info?: GraphQLResolveInfo) =>
          new DataLoader(
            (rows: readonly unknown[]) =>
              onlyVisible(rows, rules, databaseFor(builder, context, info), context),
            { cache: false },
          ),
      );
      const guarded: Loader = async (ids, context, info) => {
        const loaded = await Promise.resolve(load(ids, context, info)).catch(nullIfAbsent);
        const check = (row: unknown): unknown =>
          isObject(row) ? checkerFor(info ?? context, context, info).load(row) : null;
        const rows = await Promise.all((await Promise.all(toArray(loaded))).map(check));
        return isList(loaded) ? rows : rows[0];
      };
      scoped.add(guarded);
      options[name] = guarded;
    }
  }
}

function nullIfAbsent(error: unknown): null {
  if (isObject(error) && error.code === 'P2025') return null;
  throw error;
}

async function onlyVisible(
  loaded: readonly unknown[],
  rules: Rules,
  database: Database,
  context: object,
): Promise<unknown[]> {
  const rows = loaded.filter(isObject);
  const isHeld = (key: readonly Column[]): boolean =>
    rows.every((row) => key.every(({ name }) => row[name] != null));
  // A node that is loaded by another unique column may lack the primary key.
  const key = rules.model.uniqueKeys.find(isHeld) ?? rules.model.key;
  const source = { rules, database, selection: { select: selectColumns(key) } };
  const visible = await readVisible(
    source,
    key,
    rows.map((row) => tupleOf(row, key)),
    context,
  );
  return loaded.map((row) => (isObject(row) && visible.has(identityOf(row, key)) ? row : null));
}
