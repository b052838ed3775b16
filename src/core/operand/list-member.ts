import { isRecord } from '../../support/records.js';
import { dateOnly, dateTime, isStorableDate } from './dates.js';
import { Invalid, type ValueType } from './operand.js';
import { DAY } from './relative-dates.js';

const POINTS = new Map([
  [dateTime.name, { milliseconds: 1, example: '2024-03-05T10:00:00Z', noun: 'an instant' }],
  [dateOnly.name, { milliseconds: DAY, example: '2024-03-05', noun: 'a day' }],
]);

/** Prisma can ask whether a list holds a value, but not whether it holds one within a period. */
export function listMember(type: ValueType): ValueType {
  const point = POINTS.get(type.name);
  if (!point) return type;
  return {
    ...type,
    expected: `${point.noun} such as ${point.example}`,
    jsonSchema: { type: 'string', examples: [point.example] },
    parse(input, reader) {
      const period = type.parse(input, reader);
      if (!isRecord(period)) return period;
      const isPoint =
        isStorableDate(period.gte) && Number(period.lt) - Number(period.gte) === point.milliseconds;
      return isPoint ? period : new Invalid('A list cannot be searched for a period.');
    },
  };
}
