import { EARLIEST_DATE, LATEST_DATE } from '../condition/tests.js';
import type { Bounds } from './calendar.js';
import { calendarBounds } from './calendar.js';
import { Invalid, type Reader, type ValueType } from './operand.js';
import { DAY, relativeDate } from './relative-dates.js';

/** A date operand. An instant is the period of one millisecond. */
export interface Period {
  readonly gte: Date;
  readonly lt: Date;
}

const INSTANT = /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/i;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,3})(\d{0,6}))?)?$/;
const WELL_WRITTEN = /^\d{4}(?:-\d\d(?:-\d\d(?:T\d\d:[\d:.]+Z?)?)?)?$/;
const YEAR_LAST = /^\d\d?[/.-]\d\d?[/.-]\d{2,4}/;

function period(start: number, end: number): Period {
  return { gte: new Date(start), lt: new Date(end) };
}

/** The calendar's first and last days take in what a zone would put beyond them, such as 9999-12-31T23:59Z. */
function periodInZone([start, end]: Bounds, reader: Reader): Period {
  const [from, until] = [reader.instantAt(start), reader.instantAt(end)];
  return period(
    start > EARLIEST_DATE ? from : Math.min(from, start),
    end > LATEST_DATE ? Math.max(until, end) : until,
  );
}

function timeOfDay(text: string): { milliseconds: number; isFiner: boolean } | undefined {
  const [, hours, minutes, seconds = '0', fraction = '', finer = ''] = TIME.exec(text) ?? [];
  if (!hours) return undefined;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return { milliseconds: wholeSeconds * 1000 + Number(fraction.padEnd(3, '0')), isFiner: Number(finer) > 0 };
}

function offsetOf(zone: string): number {
  if (zone.length === 1) return 0;
  const digits = zone.replace(/\D/g, '').padEnd(4, '0');
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return (zone.startsWith('-') ? -minutes : minutes) * 60_000;
}

function parseInstant(text: string, reader: Reader, storesFinerTimes: boolean): Period | undefined {
  const [, dayText = '', timeText = '', zone] = INSTANT.exec(text) ?? [];
  const [day, time] = [calendarBounds(dayText), timeOfDay(timeText)];
  if (!day || !time) return undefined;
  const wallClock = day[0] + time.milliseconds;
  const instant = zone ? wallClock - offsetOf(zone) : reader.instantAt(wallClock);
  // A time between two milliseconds equals no stored one: its period is empty.
  return period(time.isFiner && !storesFinerTimes ? instant + 1 : instant, instant + 1);
}

export function isStorableDate(value: unknown): value is Date {
  return value instanceof Date && value.getTime() >= EARLIEST_DATE && value.getTime() <= LATEST_DATE;
}

function invalidDate(input: string): Invalid {
  if (YEAR_LAST.test(input)) return new Invalid('A date with the year last is ambiguous.');
  const [day] = /^\d{4}-\d\d-\d\d(?!\d)/.exec(input) ?? [];
  return new Invalid(day && !calendarBounds(day) ? 'There is no such day.' : '');
}

/** Accepts what people type and what an unencoded `+` becomes: `2024/3/1 9:00 02:00`, `now 7d`. */
function dateFromText(text: string): string {
  const trimmed = text.trim();
  if (WELL_WRITTEN.test(trimmed)) return trimmed;
  return trimmed
    .replace(/^\d{4}([/-])\d\d?(?:\1\d\d?)?(?!\d)/, (date) =>
      date
        .split(/[/-]/)
        .map((part) => part.padStart(2, '0'))
        .join('-'),
    )
    .replace(/^(\d{4}-\d\d-\d\d)[T ](\d\d?):/i, (_, day, hour) => `${day}T${hour.padStart(2, '0')}:`)
    .replace(/(?<=T[\d:.]+) ?(?:UTC|GMT)$/i, 'Z')
    .replace(/^([\d-]+T[\d:.]+) (?=[+-]|Z$| \d)/i, '$1')
    .replace(/^([\d-]+T[\d:.]+|now|today) (?=\d)/i, '$1+');
}

function dateTimeType(storesFinerTimes: boolean): ValueType<Period> {
  return {
    kind: 'value',
    name: 'DateTime',
    carrier: 'DateTime',
    expected:
      'an instant such as 2024-03-05T10:00:00Z or now-7d, or a period such as 2024, 2024-03, 2024-03-05 or today',
    jsonSchema: { type: 'string', examples: ['2024-03-05T10:00:00Z', '2024-03', 'now-7d', 'today'] },
    fromText: dateFromText,
    parse(input, reader) {
      if (isStorableDate(input)) return period(input.getTime(), input.getTime() + 1);
      if (typeof input !== 'string') return new Invalid();
      const relative = relativeDate(input, reader);
      if (relative instanceof Invalid) return relative;
      if (relative && 'instant' in relative) return period(relative.instant, relative.instant + 1);
      if (relative) return period(reader.instantAt(relative.day), reader.instantAt(relative.day + DAY));
      if (input.length > 'YYYY-MM-DD'.length)
        return parseInstant(input, reader, storesFinerTimes) ?? invalidDate(input);
      const bounds = calendarBounds(input);
      return bounds ? periodInZone(bounds, reader) : invalidDate(input);
    },
  };
}

export const dateTime: ValueType<Period> = dateTimeType(false);
export const microsecondDateTime: ValueType<Period> = dateTimeType(true);

/** A calendar date is the same in every zone. The zone only decides which one is today. */
export const dateOnly: ValueType<Period> = {
  kind: 'value',
  name: 'Date',
  carrier: 'Date',
  expected: 'a date such as 2024-03-05, today or today-7d, or a period such as 2024 or 2024-03',
  jsonSchema: { type: 'string', examples: ['2024-03-05', '2024-03', 'today-7d'] },
  fromText: dateFromText,
  parse(input, reader) {
    if (isStorableDate(input) && input.getTime() % DAY === 0)
      return period(input.getTime(), input.getTime() + DAY);
    if (typeof input !== 'string') return new Invalid();
    const relative = relativeDate(input, reader);
    if (relative instanceof Invalid) return relative;
    if (relative && 'instant' in relative) return new Invalid('A date has no time of day: use today.');
    if (relative) return period(relative.day, relative.day + DAY);
    const bounds = calendarBounds(input);
    return bounds ? period(...bounds) : invalidDate(input);
  },
};

/** Prisma carries a time of day as that time on 1970-01-01, in UTC. */
export const time: ValueType<Date> = {
  kind: 'value',
  name: 'Time',
  carrier: 'Time',
  expected: 'a time of day such as 09:30, 09:30:15 or 09:30:15.250',
  jsonSchema: { type: 'string', examples: ['09:30'] },
  fromText: (text) => text.trim().replace(/^\d:/, '0$&'),
  parse(input) {
    if (isStorableDate(input)) return new Date(((input.getTime() % DAY) + DAY) % DAY);
    const parsed = typeof input === 'string' ? timeOfDay(input) : undefined;
    return parsed && !parsed.isFiner ? new Date(parsed.milliseconds) : new Invalid();
  },
};
