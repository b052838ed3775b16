#!/usr/bin/env node
import { run } from './run.js';

function finish(stream: NodeJS.WriteStream, text: string, code: number): void {
  // A module that was loaded for its refiners may hold a connection open.
  stream.write(`${text}\n`, () => process.exit(code));
}

run(process.argv.slice(2)).then(
  (lines) => finish(process.stdout, lines.join('\n'), 0),
  (error: unknown) => finish(process.stderr, error instanceof Error ? error.message : String(error), 1),
);
