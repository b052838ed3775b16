import type { Sql } from '@prisma/client-runtime-utils';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { isRecord } from '../../support/records.js';
import { Reference } from '../condition/value.js';
import type { Model } from '../model/model.js';
import type { Setting } from './declared.js';
import { requireSql } from './declared.js';
import { asSql } from './sql-tag.js';

/** An app's callback that gives SQL, or one for each provider. */
export function sqlCallback(given: unknown, setting: Setting): (...args: unknown[]) => MaybePromise<Sql> {
  requireSql(setting, '`sql`');
  const { provider } = setting.dialect;
  const callback = isRecord(given) ? given[provider] : given;
  if (typeof callback !== 'function')
    throw new Error(`\`sql\` must be a function, or have one for ${provider}.`);
  const culprit = `The SQL of "${setting.name}" on ${setting.model.name}`;

  return (...args) =>
    after(callback(...args), (written: unknown) => {
      const result = asSql(written);
      if (!result) throw new Error(`${culprit} must be written with the sql\`…\` tag.`);
      if (result.values.includes(undefined))
        throw new Error(`${culprit} holds an undefined value, or a column that does not exist.`);
      return result;
    });
}

/** The `c` of ``sql: (c) => sql`${c.title}` ``. */
export function referencesTo({ columns }: Model): Readonly<Record<string, Reference>> {
  return Object.fromEntries(Array.from(columns.values(), (column) => [column.name, new Reference(column)]));
}
