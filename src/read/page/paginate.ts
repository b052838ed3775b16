import type { Query } from '../../core/check/query.js';
import type { Model } from '../../core/model/model.js';
import { isObject, isRecord, type UnknownRecord } from '../../support/records.js';
import { requireRunnable } from '../compile-query.js';
import type { Page } from './page.js';
import { planPage } from './plan-page.js';
import { type Delegate, readPage } from './read-page.js';

/** Reads a page with an app's own selection. The sort values are read too, and then left out of the rows. */
export async function paginate(
  query: Query,
  delegate: Delegate,
  selection: UnknownRecord,
): Promise<Page<unknown>> {
  const plan = planPage(requireRunnable(query));
  const { args, added } = widen(selection, plan.select, query.rules.model);
  const page = await readPage(query, plan, delegate, args);
  for (const row of page.nodes) for (const path of added) remove(row, path);
  return page;
}

interface Widened {
  readonly args: UnknownRecord;
  readonly added: readonly (readonly string[])[];
}

function widen(selection: UnknownRecord, needed: UnknownRecord, model: Model): Widened {
  const args = { ...selection };
  const added: string[][] = [];
  const put = (key: string, name: string, value: unknown): void => {
    args[key] = Object.assign({}, args[key], { [name]: value });
  };

  for (const [name, need] of Object.entries(needed)) {
    const relation = model.relations.get(name);
    const key = selection.select ? 'select' : relation ? 'include' : 'omit';
    const list = selection[key];
    const present = isRecord(list) ? list[name] : undefined;
    if (key === 'omit' ? present : !present) {
      put(key, name, key === 'omit' ? false : need);
      added.push([name]);
    } else if (relation && isRecord(present) && isRecord(need) && isRecord(need.select)) {
      if (present.where)
        throw new Error(`"${name}" is sorted by, so it cannot be selected with a \`where\`.`);
      const inner = widen(present, need.select, relation.target);
      put(key, name, inner.args);
      added.push(...inner.added.map((path) => [name, ...path]));
    }
  }
  return { args, added };
}

function remove(row: unknown, [name, ...rest]: readonly string[]): void {
  if (!isObject(row) || name === undefined) return;
  if (rest.length === 0) Reflect.deleteProperty(row, name);
  else remove(row[name], rest);
}
