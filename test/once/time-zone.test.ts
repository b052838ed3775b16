import { DateTime, IANAZone } from 'luxon';
import { expect, test } from 'vitest';
import { clockOf } from '../../src/core/check/time-zone.js';

const HOUR = 3_600_000;

test.each([
  ['Europe/Oslo', '2024-03-31', '2024-10-27', '1895-01-01', '0001-01-02', '9999-12-30'],
  ['America/Sao_Paulo', '2018-11-04', '2018-02-18'],
  ['Australia/Lord_Howe', '2024-04-07', '2024-10-06'],
  ['Africa/Monrovia', '1972-01-07'],
  ['Pacific/Apia', '2011-12-30'],
  ['Asia/Kathmandu', '1986-01-01'],
  ['Europe/London', '2024-03-31', '2024-10-27'],
])('%s agrees with Luxon around the changes of its clocks', (name, ...days) => {
  const [clock, zone] = [clockOf(name), IANAZone.create(name)];
  for (const day of days) {
    for (let hours = -24; hours <= 24; hours += 0.25) {
      const time = Date.parse(day) + hours * HOUR;
      const local = DateTime.fromMillis(time, { zone: 'utc' }).setZone(zone, { keepLocalTime: true });
      expect([time, clock.wallClockAt(time), clock.instantAt(time)]).toEqual([
        time,
        Math.round(time + zone.offset(time) * 60_000),
        Math.round(Math.min(...local.getPossibleOffsets().map(Number))),
      ]);
    }
  }
});
