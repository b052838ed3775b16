import type { Column } from '../model/model.js';
import { isStorableDate } from '../operand/dates.js';
import { DAY } from '../operand/relative-dates.js';
import { toMillisecond } from './fine-time.js';

/** Such as `infinity`, a zero date or the time 24:00. No operand or cursor could name it again. */
export function refuseUnreadableTime(value: unknown, { name, native }: Column): void {
  const date = toMillisecond(value);
  if (!(date instanceof Date)) return;
  if (native === 'time' ? date.getTime() >= 0 && date.getTime() < DAY : isStorableDate(date)) return;
  const range = native === 'time' ? 'time from 00:00 to 23:59' : 'date from the year 1 to 9999';
  throw new Error(`The database holds a value in "${name}" that is no ${range}.`);
}
