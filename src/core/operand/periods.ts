export type PeriodUnit = 'YEAR' | 'MONTH' | 'DAY';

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

export const PERIOD_DIGITS: Readonly<Record<PeriodUnit, number>> = { YEAR: 4, MONTH: 6, DAY: 8 };

/** `2024-03` from a text that starts with the digits 202403. */
export function periodText(text: string, unit: PeriodUnit): string {
  return text
    .replaceAll('-', '')
    .slice(0, PERIOD_DIGITS[unit])
    .replace(/(?<=^\d{4}|^\d{6})(?=\d)/g, '-');
}
