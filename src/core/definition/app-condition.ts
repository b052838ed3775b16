import { cast } from '../../support/cast.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { fromWhere } from '../app-input/from-where.js';
import type { Condition } from '../condition/condition.js';
import { paired } from '../condition/logic.js';
import { sqlCallback } from './app-sql.js';
import type { Setting } from './declared.js';

type Callback = (...args: never[]) => unknown;

interface Callbacks {
  readonly where?: Callback;
  readonly not?: Callback;
  readonly sql?: unknown;
}

/** Runs an app's `sql` callback, or its `where` and any `not`. */
export function appCondition(
  callbacks: Callbacks,
  setting: Setting,
): (args: readonly unknown[]) => MaybePromise<Condition> {
  const { where, not } = callbacks;
  if (callbacks.sql) {
    if (where || not) throw new Error('`sql` cannot stand beside `where` or `not`.');
    const write = sqlCallback(callbacks.sql, setting);
    return (args) => after(write(...args), (sql) => ({ kind: 'sql', sql }));
  }
  if (typeof where !== 'function') throw new Error('It needs a `where` or an `sql` function.');

  const { name, model, dialect } = setting;
  const run = (callback: Callback, args: readonly unknown[]): MaybePromise<Condition> =>
    after(callback(...cast<never[]>(args)), (result) =>
      fromWhere(result, model, dialect, `The filter "${name}" on ${model.name}`),
    );
  return (args) =>
    after(run(where, args), (holds) =>
      not ? after(run(not, args), (fails) => paired(holds, fails)) : holds,
    );
}
