import type { Column } from '../../../core/model/model.js';
import { FineTime } from '../../../core/order/fine-time.js';
import { quote } from '../../../support/names.js';

const TIME_TEXT = /^(\d{4}-\d\d-\d\d)?[T ]?(\d\d:\d\d(?::\d\d)?)?(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/;

/** From what an app's `where`, an operand or a cursor holds. */
export function toFineTime(value: unknown): FineTime {
  return value instanceof FineTime
    ? value
    : new FineTime(value instanceof Date ? value : new Date(String(value)), 0);
}

/** `2024-03-05 10:00:00.000000` in UTC, or the part of it that the column holds. */
export function timeText(value: unknown, { native }: Column): string {
  const { date, microseconds } = toFineTime(value);
  const [day, clock = ''] = date.toISOString().slice(0, -1).split('T');
  const time = clock + String(microseconds).padStart(3, '0');
  return native === 'date' ? String(day) : native === 'time' ? time : `${day} ${time}`;
}

/** Reads a date, a time of day or both, in UTC unless it names a zone. */
export function parseTimeText(text: string): FineTime {
  const [matched, day = '1970-01-01', clock = '00:00', fraction = '', zone = 'Z'] =
    TIME_TEXT.exec(text) ?? [];
  const seconds = matched ? Date.parse(`${day}T${clock}${zone}`) : Number.NaN;
  if (Number.isNaN(seconds)) throw new Error(`The database holds ${quote(text)} where a date belongs.`);
  const digits = fraction.padEnd(6, '0');
  return new FineTime(new Date(seconds + Number(digits.slice(0, 3))), Number(digits.slice(3, 6)));
}
