import { cast } from './cast.js';

// `compile` and `inMemory` are synchronous unless an app's callback is not. Code that always waits uses `await`.

export type MaybePromise<T> = T | Promise<T>;

function isPromise<T>(value: MaybePromise<T>): value is Promise<T> {
  // Not `instanceof`: Prisma's queries are thenables and no native promises.
  return typeof value === 'object' && value !== null && typeof cast<Promise<T>>(value).then === 'function';
}

/** Like `then`, but synchronous for a value that is not a promise. */
export function after<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return isPromise(value) ? value.then(next) : next(value);
}

/** Like `try`/`catch`, for work that may also fail later. */
export function attempt<T>(work: () => MaybePromise<T>, recover: (error: unknown) => T): MaybePromise<T> {
  try {
    const result = work();
    return isPromise(result) ? result.then(undefined, recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** Like `Promise.all` over a map, but synchronous when no result is a promise. */
export function mapAll<T, U>(
  items: readonly T[],
  transform: (item: T, index: number) => MaybePromise<U>,
): MaybePromise<U[]> {
  const results: U[] = [];
  let pending: Promise<unknown>[] | undefined;
  try {
    // Not `forEach`, which would pass over the holes of a sparse array unchecked.
    let count = 0;
    for (const item of items) {
      const index = count++;
      const result = transform(item, index);
      if (!isPromise(result)) results[index] = result;
      else {
        pending ??= [];
        pending.push(result.then((value) => (results[index] = value)));
      }
    }
  } catch (error) {
    // Nobody will await these now, and an unhandled rejection would end the process.
    if (pending) void Promise.allSettled(pending);
    throw error;
  }
  return pending ? Promise.all(pending).then(() => results) : results;
}
