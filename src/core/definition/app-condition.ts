import { cast } from '../../support/cast.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { fromWhere } from '../app-input/from-where.js';
import { reference } from '../condition/app-sql.js';
import type { Condition } from '../condition/condition.js';
import { paired } from '../condition/logic.js';
import type { Operand } from '../operand/operand.js';
import type { WriteSql } from './app-sql.js';
import { sqlCallback } from './app-sql.js';
import type { Setting } from './declared.js';

type Callback = (...args: never[]) => unknown;

interface Callbacks {
  readonly where?: Callback;
  readonly not?: Callback;
  readonly sql?: unknown;
}

/** What an app's callback is asked. An operator's has a `subject`: the value that it tests. */
type Call = Parameters<WriteSql>[0];

/** Runs an app's `sql` callback, or its `where` and any `not`. */
export function appCondition(
  callbacks: Callbacks,
  operand: Operand,
  setting: Setting,
): (call: Call) => MaybePromise<Condition> {
  const { where, not } = callbacks;
  if (callbacks.sql) {
    if (where || not) throw new Error('`sql` cannot stand beside `where` or `not`.');
    const write = sqlCallback(callbacks.sql, setting, {
      operand,
      args: (call, columns) => [call.operand, call.subject ? reference(call.subject) : columns, call.context],
    });
    return (call) => after(write(call), (written) => ({ kind: 'sql', ...written }));
  }
  if (typeof where !== 'function') throw new Error('It needs a `where` or an `sql` function.');

  const { name, model, dialect } = setting;
  const run = (callback: Callback, args: readonly unknown[]): MaybePromise<Condition> =>
    after(callback(...cast<never[]>(args)), (result) =>
      fromWhere(result, model, dialect, `The filter "${name}" on ${model.name}`),
    );
  return ({ operand, subject, context }) => {
    const args = subject ? [operand, subject.name, context] : [operand, context];
    return after(run(where, args), (holds) =>
      not ? after(run(not, args), (fails) => paired(holds, fails)) : holds,
    );
  };
}
