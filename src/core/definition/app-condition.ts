import { after, type MaybePromise } from '../../support/maybe-promise.js';
import { fromWhere } from '../app-input/from-where.js';
import type { Condition } from '../condition/condition.js';
import { paired } from '../condition/logic.js';
import type { Dialect } from '../model/dialects.js';
import type { Model } from '../model/model.js';

type Callback<Args extends unknown[]> = (...args: Args) => unknown;

/** Runs an app's `where` callback, and its `not` if it has one. */
export function appCondition<Args extends unknown[]>(
  { where, not }: { readonly where: Callback<Args>; readonly not?: Callback<Args> },
  args: Args,
  { name, model, dialect }: { readonly name: string; readonly model: Model; readonly dialect: Dialect },
): MaybePromise<Condition> {
  const run = (callback: Callback<Args>): MaybePromise<Condition> =>
    after(callback(...args), (result) =>
      fromWhere(result, model, dialect, `The filter "${name}" on ${model.name}`),
    );
  return after(run(where), (holds) => (not ? after(run(not), (fails) => paired(holds, fails)) : holds));
}
