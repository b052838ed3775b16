import { cast } from '../../support/cast.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { fromWhere } from '../app-input/from-where.js';
import { reference } from '../condition/app-sql.js';
import type { Condition } from '../condition/condition.js';
import { paired } from '../condition/logic.js';
import type { Operand } from '../operand/operand.js';
import type { Request } from '../rules/rules.js';
import type { Call } from './app-sql.js';
import { sqlCallback } from './app-sql.js';
import type { Held, Setting } from './declared.js';

type Callback = (...args: never[]) => unknown;

interface Callbacks {
  readonly where?: Callback;
  readonly not?: Callback;
  readonly sql?: unknown;
}

export interface AppCondition {
  readonly held: readonly Held[];
  readonly build: (call: Call, request: Request) => MaybePromise<Condition>;
}

/** Runs an app's `sql` callback, or its `where` and any `not`. */
export function appCondition(callbacks: Callbacks, operand: Operand, setting: Setting): AppCondition {
  const { where, not } = callbacks;
  if (callbacks.sql) {
    if (where || not) throw new Error('`sql` cannot stand beside `where` or `not`.');
    const { held, write } = sqlCallback(callbacks.sql, setting, {
      operand,
      args: ({ operand: given, subject }, columns, context) => [
        given,
        subject ? reference({ steps: [], column: subject }) : columns,
        context,
      ],
    });
    return {
      held,
      build: (call, request) => after(write(call, request), (written) => ({ kind: 'sql', ...written })),
    };
  }
  if (typeof where !== 'function') throw new Error('It needs a `where` or an `sql` function.');

  const { name, model, dialect } = setting;
  const run = (callback: Callback, args: readonly unknown[]): MaybePromise<Condition> =>
    after(callback(...cast<never[]>(args)), (result) =>
      fromWhere(result, model, dialect, `The filter "${name}" on ${model.name}`),
    );
  const build: AppCondition['build'] = ({ operand: given, subject }, { context }) => {
    const args = subject ? [given, subject.name, context] : [given, context];
    return after(run(where, args), (holds) =>
      not ? after(run(not, args), (fails) => paired(holds, fails)) : holds,
    );
  };
  return { held: [], build };
}
