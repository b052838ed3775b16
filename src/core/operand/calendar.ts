import { DAY } from './relative-dates.js';

export type PeriodUnit = 'YEAR' | 'QUARTER' | 'MONTH' | 'WEEK' | 'DAY';

/** From the first millisecond of a period to the first after it, as a clock on the wall shows them. */
export type Bounds = [start: number, end: number];

const DATE = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/;
const WEEK_OR_QUARTER = /^(?!0000)(\d{4})-(?:W(\d\d)|Q([1-4]))$/i;
const WEEK = 7 * DAY;

/** `Date.UTC` would read the years 0 to 99 as 19xx. The calendar repeats every 400 years. */
export function midnight(year: number, month: number, day: number): number {
  return Date.UTC(year + 400, month - 1, day) - 146_097 * DAY;
}

function mondayOf(time: number): number {
  return (Math.floor(time / DAY) - ((new Date(time).getUTCDay() + 6) % 7)) * DAY;
}

/** An ISO year starts with the week that holds 4 January. */
function firstMonday(year: number): number {
  return mondayOf(midnight(year, 1, 4));
}

/** Of `2024`, `2024-Q1`, `2024-03`, `2024-W09` or `2024-03-05`. Undefined where the calendar has no such period. */
export function calendarBounds(text: string): Bounds | undefined {
  const [, yearText, monthText, dayText] = DATE.exec(text) ?? [];
  if (!yearText) return weekOrQuarterBounds(text);
  const [year, month, day] = [Number(yearText), Number(monthText ?? 1), Number(dayText ?? 1)];
  const [start, nextMonth] = [midnight(year, month, day), midnight(year, month + 1, 1)];
  if (!(year > 0 && month > 0 && month <= 12 && day > 0 && start < nextMonth)) return undefined;
  if (dayText) return [start, start + DAY];
  return [start, monthText ? nextMonth : midnight(year + 1, 1, 1)];
}

function weekOrQuarterBounds(text: string): Bounds | undefined {
  const [year = 0, week = 0, quarter = 0] = WEEK_OR_QUARTER.exec(text)?.slice(1).map(Number) ?? [];
  if (quarter) return [midnight(year, quarter * 3 - 2, 1), midnight(year, quarter * 3 + 1, 1)];
  const start = firstMonday(year) + (week - 1) * WEEK;
  return week && start < firstMonday(year + 1) ? [start, start + WEEK] : undefined;
}

/** The name of the period that holds a wall-clock time. */
export function periodAt(time: number, unit: PeriodUnit): string {
  // A week belongs to the year of its Thursday.
  const date = new Date(unit === 'WEEK' ? mondayOf(time) + 3 * DAY : time);
  const day = date.toISOString().slice(0, 10);
  const year = day.slice(0, 4);
  if (unit === 'QUARTER') return `${year}-Q${Math.floor(date.getUTCMonth() / 3) + 1}`;
  if (unit !== 'WEEK') return { YEAR: year, MONTH: day.slice(0, 7), DAY: day }[unit];
  const week = Math.floor((time - firstMonday(Number(year))) / WEEK) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}

/** The periods from one to another, both included, in either direction. It stops after `most`. */
export function periodsBetween(from: string, to: string, unit: PeriodUnit, most: number): string[] {
  const periods = [from];
  for (let period = from; period !== to && periods.length < most; periods.push(period)) {
    const [start = Number.NaN, end = Number.NaN] = calendarBounds(period) ?? [];
    period = periodAt(from < to ? end : start - 1, unit);
  }
  return periods;
}
