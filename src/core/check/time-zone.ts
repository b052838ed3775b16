import { DateTime, IANAZone } from 'luxon';
import { quote } from '../../support/names.js';
import { refusal } from '../../support/refiner-error.js';
import { type Clock, UTC_CLOCK } from '../operand/operand.js';

export function clockOf(timeZone: string | undefined): Clock {
  if (timeZone === undefined || timeZone === 'UTC') return UTC_CLOCK;
  const zone = IANAZone.create(canonicalZone(timeZone));
  return {
    wallClockAt: (instant) => instant + zone.offset(instant) * 60_000,
    instantAt(wallClock) {
      const local = DateTime.fromMillis(wallClock, { zone: 'utc' }).setZone(zone, { keepLocalTime: true });
      // A time that the clocks show twice means the first. Luxon's own pick varies with the season.
      return Math.min(...local.getPossibleOffsets().map((candidate) => candidate.toMillis()));
    },
  };
}

/** Luxon caches every spelling that it is given, and a zone often comes from a header. */
function canonicalZone(timeZone: string): string {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone;
  } catch {
    throw refusal(
      'INVALID_VALUE',
      [],
      `The time zone ${quote(timeZone)} is unknown. Use a name such as Europe/Oslo.`,
    );
  }
}
