/** Runs `work`, and names `culprit` in any error, so that an app's mistake says where it is. */
export function blame<T>(culprit: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${culprit}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}
