import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Declared } from '../core/definition/declared.js';
import { definitionBuilder } from '../core/definition/definition-builder.js';
import { validate } from '../core/definition/validate.js';
import { type Limits, overrideLimits } from '../core/model/limits.js';
import { type Hooks, RULES, type Rules, type RulesHandle, rulesOf } from '../core/rules/rules.js';
import { blame } from '../support/blame.js';
import { refuseUnknownOptions, unknownName } from '../support/names.js';
import { ownersNamed } from './owners.js';
import { readingMethods } from './reading-methods.js';
import type { Registry } from './registry.js';
import { type Declaration, resolveRules } from './resolve-rules.js';
import { REGISTRY } from './types/refiners.js';

export interface DeclaredOptions extends Omit<Hooks, 'validate'> {
  readonly name?: string;
  readonly definitions?: (r: object) => Readonly<Record<string, Declared>>;
  readonly scopeFrom?: string | readonly string[];
  readonly defaultSort?: readonly unknown[];
  readonly limits?: Partial<Limits>;
  readonly validate?: StandardSchemaV1;
}

const REFINER_OPTIONS = [
  'name',
  'definitions',
  'scope',
  'scopeFrom',
  'defaultSort',
  'limits',
  'validate',
  'beforeCompile',
  'afterCompile',
];

/** What `refiner()` returns. Its types are those of `Refiner`. */
export function declareRefiner(modelName: string, options: DeclaredOptions, registry: Registry): object {
  const name = options.name ?? modelName;
  const model = blame(`Refiner "${name}"`, () => registry.modelNamed(modelName));
  const { limits } = registry.settings;
  const blank = {
    name,
    model,
    limits,
    definitions: {},
    hidden: new Set<string>(),
    hooks: [],
    owners: [],
    defaultSort: [],
    isDerived: false,
  };
  return refinerFrom(extended(blank, options), registry);
}

function extended(base: Declaration, options: DeclaredOptions): Declaration {
  return blame(`Refiner "${base.name}"`, () => {
    refuseUnknownOptions(options, REFINER_OPTIONS);
    const { scope, beforeCompile, afterCompile, validate: schema } = options;
    if ('scope' in options && typeof scope !== 'function') throw new Error('`scope` must be a function.');
    const added = options.definitions?.(definitionBuilder(base.model)) ?? {};
    const hooks = {
      scope,
      beforeCompile,
      afterCompile,
      validate: schema && ((input: unknown) => validate(schema, input)),
    };
    return {
      ...base,
      definitions: { ...base.definitions, ...added },
      hidden: new Set([...base.hidden].filter((name) => !Object.hasOwn(added, name))),
      hooks: [...base.hooks, hooks],
      owners:
        'scopeFrom' in options
          ? [...base.owners, ...ownersNamed(options.scopeFrom, base.model)]
          : base.owners,
      limits: overrideLimits(base.limits, options.limits),
      defaultSort: options.defaultSort ?? base.defaultSort,
    };
  });
}

function picked(base: Declaration, names: readonly string[]): Declaration {
  const all = Object.keys(base.definitions);
  const shown = all.filter((name) => !base.hidden.has(name));
  const stray = names.find((name) => !shown.includes(name));
  if (stray) throw new Error(`Refiner "${base.name}": ${unknownName('definition', stray, shown)}`);
  return { ...base, hidden: new Set(all.filter((name) => !names.includes(name))) };
}

function refinerFrom(declaration: Declaration, registry: Registry): object {
  const handle: RulesHandle = { rules: resolveRules(declaration, registry), link: () => registry.link() };
  const linked = (): Rules => rulesOf({ [RULES]: handle });
  const derived = (name: string): Declaration => ({ ...declaration, name, isDerived: true });

  return {
    name: declaration.name,
    model: declaration.model.name,
    [RULES]: handle,
    [REGISTRY]: registry,
    extend: (name: string, options: DeclaredOptions) =>
      refinerFrom(extended(derived(name), options), registry),
    pick: (name: string, names: readonly string[]) => refinerFrom(picked(derived(name), names), registry),
    ...readingMethods(linked, registry.settings),
  };
}
