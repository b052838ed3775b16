import type { RefinerError } from '../support/refiner-error.js';
import { refusal } from '../support/refiner-error.js';

export interface BudgetedRead<T> {
  /** The most rows that it could find. */
  readonly atMost: number;
  /** May stop early once it has found more than `left` rows. */
  readonly run: (left: number) => Promise<T>;
  readonly sizeOf: (result: T) => number;
  /** Rows that may still be read once the budget is spent. */
  readonly spare?: number;
}

/**
 * The rows that one operation may return. A row that is read once may be shown many times, and many reads may be
 * under way before any row is shown. So the rows found and the rows shown are each held to the limit.
 */
export class RowBudget {
  readonly #counts = { found: 0, shown: 0 };
  readonly #waiting = new Set<{ readonly room: number; readonly start: () => void }>();
  #reserved = 0;
  #overdraft = 0;
  #refusal: RefinerError | undefined;

  constructor(private readonly limit: number) {}

  /** Set once the budget is spent. */
  get refusal(): RefinerError | undefined {
    return this.#refusal;
  }

  /** Counts rows that go into the answer, and tells whether they may. */
  show(rows: number, spare = 0): boolean {
    return this.#charge('shown', rows, spare);
  }

  /** Reads that could together pass the limit take turns, so that the later ones need not run. */
  async read<T>({ atMost, run, sizeOf, spare = 0 }: BudgetedRead<T>): Promise<T> {
    const room = Math.min(atMost, this.limit);
    if (this.#waiting.size > 0 || !this.#reserve(room))
      await new Promise<void>((start) => this.#waiting.add({ room, start }));
    try {
      if (this.#refusal && this.#overdraft >= spare) throw this.#refusal;
      const result = await run(Math.max(0, this.limit - this.#counts.found));
      if (!this.#charge('found', sizeOf(result), spare)) throw this.#refusal;
      return result;
    } finally {
      this.#release(room);
    }
  }

  #charge(count: 'found' | 'shown', rows: number, spare: number): boolean {
    if (!this.#refusal) {
      this.#counts[count] += rows;
      if (this.#counts[count] <= this.limit) return true;
      this.#refusal = refusal(
        'LIMIT_EXCEEDED',
        [],
        `The answer has more rows than the limit of ${this.limit}. Ask for smaller pages, or fewer nested lists.`,
      );
    }
    if (spare === 0) return false;
    this.#overdraft += rows;
    return this.#overdraft <= spare;
  }

  #reserve(room: number): boolean {
    const fits = this.#reserved + room <= this.limit;
    if (fits) this.#reserved += room;
    return fits;
  }

  #release(room: number): void {
    this.#reserved -= room;
    for (const next of this.#waiting) {
      if (!this.#reserve(next.room)) return;
      this.#waiting.delete(next);
      next.start();
    }
  }
}
