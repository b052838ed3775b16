/** Runs every check, so that one start shows all that is wrong. A lone error is thrown as it is. */
export function checkAll(checks: Iterable<() => void>): void {
  // By message, since several checks of one definition may stumble on the same mistake.
  const errors = new Map<string, unknown>();
  for (const check of checks) {
    try {
      check();
    } catch (error) {
      errors.set(error instanceof Error ? error.message : String(error), error);
    }
  }
  if (errors.size === 0) return;
  if (errors.size === 1) throw [...errors.values()][0];
  const list = Array.from(errors.keys(), (message) => `\n- ${message}`).join('');
  throw new Error(`There are ${errors.size} mistakes:${list}`);
}
