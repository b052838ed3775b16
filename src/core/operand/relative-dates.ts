import { EARLIEST_DATE, LATEST_DATE } from '../condition/tests.js';
import { Invalid, type Reader } from './operand.js';

/** An instant, or the wall-clock start of a day. Both are epoch milliseconds. */
export type RelativeDate = { readonly instant: number } | { readonly day: number };

export const DAY = 86_400_000;

const BASE = /^(?:now|today)/i;
const RELATIVE = /^(now|today)(?:([+-]\d+)([a-z]+))?$/;
const FIXED_UNITS = new Map(Object.entries({ min: 60_000, h: 3_600_000 }));
const CALENDAR_UNITS = new Map<string, (wallClock: number, amount: number) => number>([
  ['d', (wallClock, days) => wallClock + days * DAY],
  ['w', (wallClock, weeks) => wallClock + weeks * 7 * DAY],
  ['mo', addMonths],
  ['y', (wallClock, years) => addMonths(wallClock, years * 12)],
]);

const MALFORMED = new Invalid(
  'After now or today may come + or -, a whole number and one of d, w, mo and y. After now, min and h too.',
);
const TOO_FAR = new Invalid('It lies outside the years 0001 to 9999.');

/** Reads `now-7d` or `today+1mo`. Undefined for text of another kind. */
export function relativeDate(text: string, reader: Reader): RelativeDate | Invalid | undefined {
  const { now } = reader;
  if (now === undefined || !BASE.test(text)) return undefined;
  const [, base, count = '0', unit = 'd'] = RELATIVE.exec(text.toLowerCase()) ?? [];
  const amount = Number(count);

  const length = FIXED_UNITS.get(unit);
  if (base === 'now' && length) return instantOf(now + amount * length);
  const move = CALENDAR_UNITS.get(unit);
  if (!base || !move) return MALFORMED;
  // A wall clock cannot tell which of two like hours it is now.
  if (base === 'now' && amount === 0) return { instant: now };

  const moved = move(reader.wallClockAt(now), amount);
  if (!isInRange(moved)) return TOO_FAR;
  return base === 'now' ? instantOf(reader.instantAt(moved)) : { day: Math.floor(moved / DAY) * DAY };
}

/** A day that the new month lacks becomes its last. */
function addMonths(wallClock: number, months: number): number {
  const date = new Date(wallClock);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}

function instantOf(instant: number): RelativeDate | Invalid {
  return isInRange(instant) ? { instant } : TOO_FAR;
}

function isInRange(time: number): boolean {
  return time >= EARLIEST_DATE && time <= LATEST_DATE;
}
