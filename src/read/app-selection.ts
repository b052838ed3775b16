import type { Select } from '../backends/client/database.js';
import type { Model } from '../core/model/model.js';
import type { UnknownRecord } from '../support/records.js';
import { entryOf, isObject, isRecord } from '../support/records.js';

const SELECTION_KEYS = ['select', 'include', 'omit'];

/** An app's own `select`, `include` or `omit`. What the library needs is read too, and then left out of the rows. */
export class AppSelection {
  readonly #given: UnknownRecord;
  #added: Widened['added'] = [];

  constructor(
    options: object,
    private readonly model: Model,
  ) {
    this.#given = Object.fromEntries(Object.entries(options).filter(([key]) => SELECTION_KEYS.includes(key)));
  }

  readonly select: Select = (needed) => {
    const { args, added } = widen(this.#given, needed, this.model);
    this.#added = added;
    return args;
  };

  readonly trim = (row: UnknownRecord): UnknownRecord => this.#added.reduce(without, row);
}

interface Widened {
  readonly args: UnknownRecord;
  readonly added: readonly (readonly string[])[];
}

function widen(selection: UnknownRecord, needed: UnknownRecord, model: Model): Widened {
  const args = { ...selection };
  const added: string[][] = [];
  const put = (key: string, name: string, value: unknown): void => {
    args[key] = Object.assign({}, args[key], { [name]: value });
  };

  for (const [name, need] of Object.entries(needed)) {
    const relation = model.relations.get(name);
    const key = selection.select ? 'select' : relation ? 'include' : 'omit';
    const present = entryOf(selection[key], name);
    if (key === 'omit' ? present : !present) {
      put(key, name, key === 'omit' ? false : need);
      added.push([name]);
    } else if (relation && isRecord(present) && isRecord(need) && isRecord(need.select)) {
      if (present.where)
        throw new Error(`"${name}" is sorted by, so it cannot be selected with a \`where\`.`);
      const inner = widen(present, need.select, relation.target);
      put(key, name, inner.args);
      added.push(...inner.added.map((path) => [name, ...path]));
    }
  }
  return { args, added };
}

/** A copy, since a result extension computes its fields from the original when they are first read. */
function without(row: UnknownRecord, [name = '', ...rest]: readonly string[]): UnknownRecord {
  const { [name]: inner, ...others } = row;
  if (rest.length === 0) return others;
  return isObject(inner) ? { ...row, [name]: without(inner, rest) } : row;
}
