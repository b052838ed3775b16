import { Sql } from '@prisma/client-runtime-utils';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { refuseUnknownOptions } from '../../support/names.js';
import { isRecord } from '../../support/records.js';
import { bindPath } from '../check/bind.js';
import { reference } from '../condition/app-sql.js';
import { allGuards, requireGuard } from '../rules/guards.js';
import type { Request } from '../rules/rules.js';
import { withoutArguments } from '../rules/rules.js';
import type { Declared, Held, Setting } from './declared.js';
import { COMMON_OPTIONS } from './declared.js';

/** The values that one definition's SQL holds: aggregates, dotted paths and computed ones. */
export class HeldValues {
  /** Those that were found at start-up. Their guards and their cost are checked with the input. */
  readonly known: Held[] = [];
  readonly #resolved = new WeakMap<Declared, Held>();

  constructor(private readonly setting: Setting) {}

  learn({ values }: Sql): void {
    for (const declared of new Set(values.filter(isDeclared)))
      this.known.push(this.#resolve(declared, this.setting));
  }

  /** The same SQL, with a reference in place of each. */
  bind(sql: Sql, request: Request): MaybePromise<Sql> {
    if (!sql.values.some(isDeclared)) return sql;
    const pieces = mapAll(sql.values, (piece): unknown => {
      if (!isDeclared(piece)) return piece;
      const held = this.#resolved.get(piece) ?? this.#resolve(piece, this.#lateSetting);
      const authorize = this.known.includes(held) ? undefined : held.authorize;
      return after(requireGuard({ name: this.setting.name, authorize }, request.context), () =>
        after(bindPath(held.source, withoutArguments(request)), reference),
      );
    });
    return after(pieces, (bound) => new Sql(sql.strings, bound));
  }

  #resolve(declared: Declared, setting: Setting): Held {
    refuseUnknownOptions(declared.options, [...COMMON_OPTIONS, ...declared.takes]);
    const { source, held = [] } = declared.resolve(setting);
    if (!source)
      throw new Error(`The SQL of "${setting.name}" may hold only columns, aggregates and computed values.`);
    const own = {
      source,
      authorize: allGuards([declared.options.authorize, ...held.map((inner) => inner.authorize)]),
    };
    this.#resolved.set(declared, own);
    return own;
  }

  /** For one that only a request reveals. Every refiner is declared by then, and nothing of it may be kept. */
  get #lateSetting(): Setting {
    const { refinerOf } = this.setting;
    return {
      ...this.setting,
      whenLinked: (check) => check(),
      hop: (relation, name) => ({ relation, target: () => refinerOf(relation.target, name) }),
    };
  }
}

/** Nothing that a caller sends holds a function. */
function isDeclared(piece: unknown): piece is Declared {
  return isRecord(piece) && typeof piece.resolve === 'function' && isRecord(piece.options);
}

export function scansOf(held: readonly Held[]): number {
  return held.reduce((sum, { source }) => sum + (source.scans ?? 0), 0);
}
