import { quote } from '../../support/names.js';
import { refusal } from '../../support/refiner-error.js';
import { type Clock, UTC_CLOCK } from '../operand/operand.js';
import { DAY } from '../operand/relative-dates.js';

const OFFSET = /GMT([+\-−])(\d\d):(\d\d)(?::(\d\d))?$/;

/** A zone often comes from a header, in any case of letters. */
const clocks = new Map<string, Clock>();
const MAX_CLOCKS = 1000;

export function clockOf(timeZone: string | undefined): Clock {
  if (timeZone === undefined || timeZone === 'UTC') return UTC_CLOCK;
  const known = clocks.get(timeZone);
  if (known) return known;
  const clock = clockBy(offsetsOf(timeZone));
  if (clocks.size >= MAX_CLOCKS) clocks.clear();
  clocks.set(timeZone, clock);
  return clock;
}

function clockBy(offsetAt: (instant: number) => number): Clock {
  return {
    wallClockAt: (instant) => instant + offsetAt(instant),
    // A time that the clocks show twice means the first. One that they skip is read as before the change.
    instantAt(wallClock) {
      const [before, after] = [offsetAt(wallClock - DAY), offsetAt(wallClock + DAY)];
      const holds = (offset: number): boolean => offsetAt(wallClock - offset) === offset;
      return wallClock - (before === after || holds(before) || !holds(after) ? before : after);
    },
  };
}

/** Gives how many milliseconds the zone is ahead of UTC at an instant. */
function offsetsOf(timeZone: string): (instant: number) => number {
  const format = formatIn(timeZone);
  return (instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(format.format(instant)) ?? [];
    const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
    return sign === '+' ? size : 0 - size;
  };
}

function formatIn(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', timeZoneName: 'longOffset' });
  } catch {
    throw refusal(
      'INVALID_VALUE',
      [],
      `The time zone ${quote(timeZone)} is unknown. Use a name such as Europe/Oslo.`,
    );
  }
}
