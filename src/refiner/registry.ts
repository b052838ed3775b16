import type { ClientSettings } from '../backends/client/database.js';
import type { DeclaredOperators } from '../core/definition/declared.js';
import type { AllLimits } from '../core/model/limits.js';
import type { Column, Model, NativeType, Relation } from '../core/model/model.js';
import { declaredAs } from '../core/model/model.js';
import type { Rules } from '../core/rules/rules.js';
import { looseName, unknownName } from '../support/names.js';
import { checkAll } from './check-all.js';

export interface Settings extends ClientSettings {
  readonly models: ReadonlyMap<string, Model>;
  /** Whether the models come from the generator, which knows their tables and indexes. */
  readonly isGenerated: boolean;
  readonly limits: AllLimits;
  readonly nullOperands: Rules['nullOperands'];
  readonly timeZone: (context: unknown) => string | undefined;
  readonly operators: Readonly<Record<string, DeclaredOperators | undefined>>;
}

/** A relation on a definition's path. */
export interface Crossing {
  readonly definition: string;
  readonly relation: Relation;
}

export interface Registered {
  readonly rules: Rules;
  /** A refiner that is derived from another is never a model's default. */
  readonly isDerived: boolean;
  readonly crossings: readonly Crossing[];
}

/** The refiners of one `createRefiners` call. They find each other here, so they may refer in cycles. */
export class Registry {
  readonly #byName = new Map<string, Registered>();
  readonly #candidates = new Map<Model, Rules[]>();
  readonly #chosen = new Map<Model, Rules | undefined>();
  readonly #nativeColumns = new Map<Column, Column>();
  readonly #forked = new Set<Relation>();
  #pendingChecks: (() => void)[] = [];
  #isLinking = false;

  constructor(readonly settings: Settings) {}

  modelNamed(name: string): Model {
    const model = this.settings.models.get(name);
    if (!model) throw new Error(unknownName('model', name, this.settings.models.keys()));
    return model;
  }

  get refiners(): Registered[] {
    return [...this.#byName.values()];
  }

  add(refiner: Registered, checks: readonly (() => void)[]): void {
    const { rules, isDerived } = refiner;
    const { name, model } = rules;
    if (this.#byName.has(name)) throw new Error('Another refiner has this name. Give one of them a `name`.');
    if (!isDerived) {
      const current = this.#chosen.get(model);
      if (this.#chosen.has(model) && (!current || name === model.name)) {
        throw new Error(
          `Relations to ${model.name} are already in use without it. Declare it before the first request.`,
        );
      }
      this.#candidates.set(model, [...(this.#candidates.get(model) ?? []), rules]);
    }
    this.#byName.set(name, refiner);
    this.#pendingChecks.push(...checks);
  }

  /** Runs the checks that needed other refiners. A failed one fails every later call too. */
  link(): void {
    if (this.#pendingChecks.length === 0 || this.#isLinking) return;
    this.#isLinking = true;
    try {
      checkAll(this.#pendingChecks);
      this.#pendingChecks = [];
    } finally {
      this.#isLinking = false;
    }
  }

  /** The refiner called `name`, or else the model's default: the one named after it, or its only one. */
  find(model: Model, name?: string): Rules | undefined {
    if (name !== undefined) return this.#named(model, name);
    if (this.#chosen.has(model)) return this.#chosen.get(model);
    const candidates = this.#candidates.get(model) ?? [];
    const chosen = candidates.length > 1 ? namedAfter(model, candidates) : candidates[0];
    if (!chosen && candidates.length > 1) {
      const names = candidates.map((rules) => rules.name).join(', ');
      throw new Error(
        `${model.name} has several refiners (${names}). Name one "${model.name}", or choose with \`refiner\`.`,
      );
    }
    this.#chosen.set(model, chosen);
    return chosen;
  }

  /** Notes that a sort crosses a relation otherwise than under its model's default refiner. */
  fork(relation: Relation): void {
    this.#forked.add(relation);
  }

  isForked(relation: Relation): boolean {
    return this.#forked.has(relation);
  }

  /** A native type is a fact about the column, so one definition declares it for keys, sorts and searches too. */
  declareNativeType(column: Column, native: NativeType): void {
    this.#nativeColumns.set(column, declaredAs(column, native));
  }

  withNativeType(column: Column): Column {
    return this.#nativeColumns.get(column) ?? column;
  }

  #named(model: Model, name: string): Rules {
    const rules = this.#byName.get(name)?.rules;
    if (rules?.model === model) return rules;
    const fitting = this.refiners.map((other) => other.rules).filter((other) => other.model === model);
    throw new Error(
      unknownName(
        `${model.name} refiner`,
        name,
        fitting.map((other) => other.name),
      ),
    );
  }
}

/** `FilmActor` is named after `film_actor` too, unless another refiner has that very name. */
function namedAfter(model: Model, candidates: readonly Rules[]): Rules | undefined {
  const alike = candidates.filter(({ name }) => looseName(name) === looseName(model.name));
  return alike.length > 1 ? alike.find(({ name }) => name === model.name) : alike[0];
}
