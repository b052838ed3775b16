import { checkEntry } from '../core/check/check-filter.js';
import { checkDefaultSort } from '../core/check/check-sort.js';
import type { Inspection } from '../core/check/inspection.js';
import { inspectShape, shapeSite } from '../core/check/shape-check.js';
import type { Declared, Setting } from '../core/definition/declared.js';
import type { AllLimits } from '../core/model/limits.js';
import type { Model } from '../core/model/model.js';
import type {
  Catalog,
  Entry,
  FacetEntry,
  FilterEntry,
  Hooks,
  Rules,
  SortEntry,
  ValueEntry,
} from '../core/rules/rules.js';
import { blame } from '../support/blame.js';
import { capitalize, looseName, refuseBadNames } from '../support/names.js';
import type { Registry } from './registry.js';
import { resolveDefinition } from './resolve-definition.js';

/** A refiner as the app declared it, with what it inherits merged in. */
export interface Declaration {
  readonly name: string;
  readonly model: Model;
  readonly definitions: Readonly<Record<string, Declared>>;
  /** The definitions that callers may not name. Their defaults still apply. */
  readonly hidden: ReadonlySet<string>;
  readonly hooks: readonly Hooks[];
  readonly limits: AllLimits;
  readonly defaultSort: readonly unknown[];
  readonly isDerived: boolean;
}

/** Resolves a refiner against the datamodel and registers it. */
export function resolveRules(declaration: Declaration, registry: Registry): Rules {
  const { name, model, hidden, hooks, limits, defaultSort } = declaration;
  const { dialect, usesSql, nullOperands, timeZone } = registry.settings;
  const checks: (() => void)[] = [];
  const filters: FilterEntry[] = [];
  const sorts: SortEntry[] = [];
  const facets: FacetEntry[] = [];
  const totals: ValueEntry[] = [];
  const values = new Map<string, ValueEntry>();

  for (const [key, declared] of Object.entries(declaration.definitions)) {
    const culprit = `Refiner "${name}", definition "${key}"`;
    const whenLinked = (check: () => void): void => void checks.push(() => blame(culprit, check));
    const { filter, sort, value, facet, total } = blame(culprit, () =>
      resolveDefinition(declared, settingFor(key, declaration, registry, whenLinked)),
    );
    if (sort) sorts.push(sort);
    if (value) values.set(key, value);
    if (facet) facets.push(facet);
    if (total) totals.push(total);
    if (!filter) continue;
    filters.push(filter);
    const fixed = declared.options.default;
    if (fixed !== undefined && typeof fixed !== 'function')
      whenLinked(() => checkDefault(rules, filter, fixed));
  }

  const isShown = (entry: Entry): boolean => !hidden.has(entry.name);
  const rules: Rules = blame(`Refiner "${name}"`, () => ({
    name,
    model,
    dialect,
    usesSql,
    values,
    limits,
    nullOperands,
    timeZone,
    hooks,
    defaultSort,
    filters: catalogOf('filter', filters.filter(isShown)),
    sorts: catalogOf('sort', sorts.filter(isShown)),
    facets: catalogOf('facet', facets.filter(isShown)),
    totals: catalogOf('total', totals.filter(isShown)),
    allSorts: catalogOf('sort', sorts),
    implied: filters.filter(isImplied),
    hidesRows: hooks.some(({ scope }) => scope) || filters.some(({ kind }) => kind === 'trashed'),
    withNativeType: (column) => registry.withNativeType(column),
  }));
  checks.push(() =>
    blame(`Refiner "${name}", defaultSort`, () =>
      checkShape(rules, (inspection) => checkDefaultSort(rules, inspection)),
    ),
  );
  blame(`Refiner "${name}"`, () => {
    refuseBadNames([name]);
    if (model.key.length === 0)
      throw new Error(`${model.name} has no unique key to keep its pages in order.`);
    if (filters.filter(({ kind }) => kind === 'trashed').length > 1)
      throw new Error('It has more than one soft delete.');
    const unreachable = filters.find((entry) => entry.required && !isShown(entry));
    if (unreachable) throw new Error(`"${unreachable.name}" is required, so it must be picked.`);
    registry.add(rules, declaration.isDerived, checks);
  });
  return rules;
}

function settingFor(
  name: string,
  declaration: Declaration,
  registry: Registry,
  whenLinked: Setting['whenLinked'],
): Setting {
  const { dialect, usesSql, operators } = registry.settings;

  return {
    name,
    typePrefix: declaration.name + capitalize(name),
    model: declaration.model,
    limits: declaration.limits,
    dialect,
    usesSql,
    operators,
    whenLinked,
    hop(relation, refinerName) {
      const target = (): Rules | undefined => registry.find(relation.target, refinerName);
      whenLinked(target);
      return { relation, target };
    },
    refinerOf: (model) => registry.find(model),
    declareNativeType: (column, native) => registry.declareNativeType(column, native),
    withNativeType: (column) => registry.withNativeType(column),
  };
}

function catalogOf<T extends Entry>(noun: Catalog<T>['noun'], entries: readonly T[]): Catalog<T> {
  refuseBadNames(entries.map((entry) => entry.name));
  return {
    noun,
    byName: new Map(entries.map((entry) => [entry.name, entry])),
    byLooseName: new Map(entries.map((entry) => [looseName(entry.name), entry])),
  };
}

function isImplied(entry: FilterEntry): boolean {
  const runsAlways = entry.kind === 'trashed' || (entry.kind === 'value' && entry.always === true);
  return runsAlways || entry.required || entry.defaultInput !== undefined;
}

function checkDefault(rules: Rules, entry: FilterEntry, input: unknown): void {
  checkShape(rules, (inspection) => checkEntry(entry, input, ['default'], shapeSite(rules, inspection)));
}

function checkShape(rules: Rules, check: (inspection: Inspection) => unknown): void {
  const inspection = inspectShape(rules);
  check(inspection);
  inspection.throwIssues();
}
