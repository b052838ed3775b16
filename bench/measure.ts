export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export function progress(text: string): void {
  process.stderr.write(`  … ${text}\n`);
}

/**
 * The median milliseconds of one call of each contender. They take turns, in an order that rotates, so
 * that they share whatever else the machine is doing. `batch` times many calls at once, for quick work.
 */
export async function race<Name extends string>(
  contenders: Record<Name, () => unknown>,
  { rounds = 300, batch = 1, warmUp = Math.ceil(rounds / 2) } = {},
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  for (let round = -warmUp; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { run, times } = entries[(turn + round + warmUp) % entries.length];
      const start = performance.now();
      for (let call = 0; call < batch; call++) {
        const result = run();
        if (result instanceof Promise) await result;
      }
      if (round >= 0) times.push((performance.now() - start) / batch);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return milliseconds < 0.1
    ? `${(milliseconds * 1000).toPrecision(3)} µs`
    : `${milliseconds.toPrecision(3)} ms`;
}

export function ratio(value: number, base: number): string {
  const times = value / base;
  return `${times.toFixed(times < 10 ? 2 : times < 100 ? 1 : 0)}x`;
}

/** Rows of results, printed together as Markdown tables once a run ends. */
export class Report {
  readonly #tables = new Map<string, Record<string, string>[]>();

  add(title: string, row: Record<string, string>): void {
    this.#tables.set(title, [...(this.#tables.get(title) ?? []), row]);
  }

  print(): void {
    const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
    for (const [title, rows] of this.#tables) {
      const headings = Object.keys(rows[0]);
      const lines = [
        line(headings),
        line(headings.map(() => '---')),
        ...rows.map((row) => line(Object.values(row))),
      ];
      console.log(`\n${title}\n\n${lines.join('\n')}`);
    }
  }
}

/** The mebibytes that one call allocates. It needs a young generation that holds them, as `npm run bench` sets. */
export async function allocated(run: () => unknown): Promise<string> {
  const sizes: number[] = [];
  for (let round = 0; round < 3; round++) {
    globalThis.gc?.();
    const before = process.memoryUsage().heapUsed;
    await run();
    sizes.push(process.memoryUsage().heapUsed - before);
  }
  return `${(median(sizes) / 2 ** 20).toFixed(2)} MiB`;
}
