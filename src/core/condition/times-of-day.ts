import type { Column } from '../model/model.js';
import { type Condition, NEVER } from './condition.js';
import { and } from './logic.js';
import { compare, hasValue } from './tests.js';

// Prisma cuts a time of day to milliseconds, so one that it has read stands for that whole millisecond.

const LAST_OF_DAY = Date.parse('1970-01-01T23:59:59.999Z');

/** The times after that millisecond, or the others. The day's last has no next, which would be sent as 00:00. */
export function pastMillisecond(column: Column, isAfter: boolean, time: unknown): Condition {
  if (Number(time) < LAST_OF_DAY) return compare(column, isAfter ? 'gte' : 'lt', new Date(Number(time) + 1));
  return isAfter ? NEVER : hasValue(column);
}

export function inMillisecond(column: Column, time: unknown): Condition {
  return and([compare(column, 'gte', time), pastMillisecond(column, false, time)]);
}
