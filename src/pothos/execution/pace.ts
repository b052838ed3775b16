import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { Selected } from './selected-fields.js';
import { fieldsBelow, subfieldsOf } from './selected-fields.js';

const FIELDS_PER_WAVE = 20_000;

/**
 * Hands one operation's rows to the executor in waves. It starts every field of every row that it is given, and
 * a field that waits for the database holds kilobytes, which is far more than its value will.
 */
export class Pace {
  readonly #held = new Set<{ readonly fields: number; readonly release: () => void }>();
  readonly #fieldsPerRow = new WeakMap<readonly FieldNode[], number>();
  #started = 0;
  #reads = 0;

  /** Whether the operation needs more than one wave. */
  isLarge = false;

  /** Undefined if these rows of a field may go on at once. */
  turnOf(rows: number, info: GraphQLResolveInfo): Promise<void> | undefined {
    if (rows === 0) return undefined;
    const each = this.#fieldsPerRow.get(info.fieldNodes) ?? countReading(subfieldsOf(info), info);
    this.#fieldsPerRow.set(info.fieldNodes, each);
    const fields = rows * each;
    if (fields === 0 || this.#admit(fields)) return undefined;
    this.isLarge = true;
    if (this.#held.size === 0) this.#lookAgain();
    return new Promise((release) => this.#held.add({ fields, release }));
  }

  /** A wave lasts until its reads have ended. */
  async track<T>(read: () => Promise<T>): Promise<T> {
    this.#reads++;
    try {
      return await read();
    } finally {
      if (--this.#reads === 0 && this.#held.size > 0) this.#lookAgain();
    }
  }

  #admit(fields: number): boolean {
    if (this.#started >= FIELDS_PER_WAVE) return false;
    this.#started += fields;
    return true;
  }

  /** By a timer, so that the rows which were just let through have begun their reads. */
  #lookAgain(): void {
    setTimeout(() => {
      if (this.#reads > 0) return;
      this.#started = 0;
      for (const next of this.#held) {
        if (!this.#admit(next.fields)) break;
        this.#held.delete(next);
        next.release();
      }
      if (this.#held.size > 0) this.#lookAgain();
    });
  }
}

/** How many of a row's fields read after it, an edge's node looked through. */
function countReading(fields: readonly Selected[], info: GraphQLResolveInfo): number {
  return fields
    .flatMap((selected) =>
      selected.field.name === 'node' ? [selected, ...fieldsBelow(selected, info)] : selected,
    )
    .filter(({ field }) => field.extensions.pothosPrismaLoaded).length;
}
