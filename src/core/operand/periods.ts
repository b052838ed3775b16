import { lastOf } from '../../support/lists.js';
import { quote } from '../../support/names.js';
import type { PeriodUnit } from './calendar.js';
import { midnight, periodAt } from './calendar.js';
import type { Clock } from './operand.js';

/** A zone is this many seconds ahead of UTC from an instant on, which is in epoch seconds. */
export interface Offset {
  readonly from: number;
  readonly seconds: number;
}

export interface Periods {
  readonly unit: PeriodUnit;
  /** In time order. The first holds for all earlier times too. Empty for UTC. */
  readonly offsets: readonly Offset[];
}

export const PERIOD_DIGITS: Readonly<Record<PeriodUnit, number>> = {
  YEAR: 4,
  QUARTER: 6,
  MONTH: 6,
  WEEK: 8,
  DAY: 8,
};

const PERIOD = /^(?!0000)(\d{4})(?:-?(0[1-9]|1[0-2])(?:-?(0[1-9]|[12]\d|3[01]))?)?$/;

/** A period's name from the digits of its start, such as 202403, which may have dashes and a day. */
export function periodText(text: string, unit: PeriodUnit): string {
  const parts = PERIOD.exec(text)?.slice(1, PERIOD_DIGITS[unit] / 2);
  if (!parts?.every(Boolean)) throw new Error(`The database holds ${quote(text)} where a date belongs.`);
  const [year = 1, month = 1, day = 1] = parts.map(Number);
  return unit === 'WEEK' || unit === 'QUARTER' ? periodAt(midnight(year, month, day), unit) : parts.join('-');
}

/** No zone has changed its clocks twice within this many seconds. */
const STEP = 7 * 86_400;

/** A zone's offsets throughout some years, which are in order. Empty if it is always at UTC in them. */
export function offsetsIn(years: readonly number[], clock: Clock): Offset[] {
  const offsetAt = (second: number): number => Math.round(clock.wallClockAt(second * 1000) / 1000 - second);
  const startOf = (year: number): number => new Date(0).setUTCFullYear(year) / 1000;
  const offsets: Offset[] = [];
  const note = (from: number, seconds: number): void => {
    if (offsets.at(-1)?.seconds !== seconds) offsets.push({ from, seconds });
  };

  for (const year of years) {
    const first = offsetAt(startOf(year));
    // The calendar's first and last days take in the hours that would lie beyond it.
    const early = year === 1 ? Math.max(0, -first) : 0;
    if (early > 0) note(startOf(year), 0);
    note(startOf(year) + early, first);
    for (let start = startOf(year); start < startOf(year + 1); start += STEP) {
      let [before, after] = [start, Math.min(start + STEP, startOf(year + 1))];
      const [old, next] = [lastOf(offsets).seconds, offsetAt(after)];
      if (next === old) continue;
      while (after - before > 1) {
        const middle = Math.floor((before + after) / 2);
        if (offsetAt(middle) === old) before = middle;
        else after = middle;
      }
      note(after, next);
    }
    const last = lastOf(offsets).seconds;
    if (year === 9999 && last > 0) note(startOf(year + 1) - last, 0);
  }
  return offsets.some(({ seconds }) => seconds !== 0) ? offsets : [];
}
