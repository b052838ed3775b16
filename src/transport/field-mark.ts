import type { ValueType } from '../core/operand/operand.js';
import type { Rules, UsingEntry } from '../core/rules/rules.js';
import { cast } from '../support/cast.js';
import type { UnknownRecord } from '../support/records.js';

/** What a field returns, which decides its arguments. */
export type FieldShape = 'aggregate' | 'list' | 'connection' | 'row';

/** How the plugin marks a field in its GraphQL extensions, for the REST endpoint to find. */
export interface RefinedMark {
  readonly rules: Rules;
  readonly shape: FieldShape;
  /** A row's arguments, in the order of its key's columns. */
  readonly key?: ReadonlyMap<string, ValueType>;
}

/** Behind a function, since tools that copy or print extensions would choke on the cycles in rules. */
export function markRefined(mark: RefinedMark): UnknownRecord {
  return { pothosRefiner: () => mark };
}

export function refinedMarkOf(extensions: UnknownRecord): RefinedMark | undefined {
  return cast<(() => RefinedMark) | undefined>(extensions.pothosRefiner)?.();
}

/** How the plugin marks a field that shows a value with an argument, so that REST can pass the list's on. */
export function markValue(entry: UsingEntry): UnknownRecord {
  return { pothosRefinerValue: () => entry };
}

export function valueMarkOf(extensions: UnknownRecord): UsingEntry | undefined {
  return cast<(() => UsingEntry) | undefined>(extensions.pothosRefinerValue)?.();
}
