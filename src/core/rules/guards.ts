import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { refusal } from '../../support/refiner-error.js';
import type { Entry } from './rules.js';

export type Guard = (context: unknown) => unknown;

/** One guard that passes where all of these do. Undefined if there are none. */
export function allGuards(given: readonly (Guard | undefined)[]): Guard | undefined {
  const guards = given.filter((guard) => guard !== undefined);
  if (guards.length <= 1) return guards[0];
  return (context) =>
    after(
      mapAll(guards, (guard) => guard(context)),
      (answers) => answers.every((answer) => answer === true),
    );
}

/** Refuses a viewer who may not read a value. Anything but `true` refuses. */
export function requireGuard(
  { name, authorize }: Pick<Entry, 'name' | 'authorize'>,
  context: unknown,
): MaybePromise<void> {
  return after(authorize ? authorize(context) : true, (answer) => {
    if (answer !== true) throw refusal('FORBIDDEN', [], `You may not read "${name}".`);
  });
}
