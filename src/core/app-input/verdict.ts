import type { Condition } from '../condition/condition.js';
import { and, not, or } from '../condition/logic.js';

/**
 * A piece of an app's `where` under SQL's three-valued logic: the rows for which it is true and the
 * rows for which it is false. Keeping both means that its `NOT` selects no more than Prisma's would.
 */
export interface Verdict {
  readonly holds: Condition;
  readonly fails: () => Condition;
}

/** For a condition that is never unknown. */
export function exact(holds: Condition): Verdict {
  return { holds, fails: () => not(holds) };
}

export function unknownWhen(unknown: Condition, holds: Condition): Verdict {
  return { holds, fails: () => and([not(unknown), not(holds)]) };
}

export function flip({ holds, fails }: Verdict): Verdict {
  return { holds: fails(), fails: () => holds };
}

export function allOf(parts: readonly Verdict[]): Verdict {
  if (parts.length === 1 && parts[0]) return parts[0];
  return { holds: and(parts.map((part) => part.holds)), fails: () => or(parts.map((part) => part.fails())) };
}

export function anyOf(parts: readonly Verdict[]): Verdict {
  return { holds: or(parts.map((part) => part.holds)), fails: () => and(parts.map((part) => part.fails())) };
}
