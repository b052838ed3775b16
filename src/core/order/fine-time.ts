import { shareClass } from '../../support/copies.js';

/** A time to the microsecond, which only SQL reads and writes. */
export class FineTime {
  static {
    shareClass('FineTime', FineTime);
  }

  constructor(
    /** Cut to the millisecond. */
    readonly date: Date,
    /** Within that millisecond. */
    readonly microseconds: number,
  ) {}

  /** Epoch milliseconds, a plus sign, and the microseconds. */
  toString(): string {
    return `${this.date.getTime()}+${this.microseconds}`;
  }

  static parse(text: string): FineTime | undefined {
    const [, milliseconds, microseconds] = /^(-?\d{1,15})\+(\d{1,3})$/.exec(text) ?? [];
    return milliseconds ? new FineTime(new Date(Number(milliseconds)), Number(microseconds)) : undefined;
  }
}

/** A value as Prisma reads it. */
export function toMillisecond(value: unknown): unknown {
  return value instanceof FineTime ? value.date : value;
}
