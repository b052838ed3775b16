import { checkEntry } from '../core/check/check-filter.js';
import { checkDefaultSort } from '../core/check/check-sort.js';
import type { Inspection } from '../core/check/inspection.js';
import { inspectShape, shapeSite } from '../core/check/shape-check.js';
import type { Declared, Setting } from '../core/definition/declared.js';
import type { AllLimits } from '../core/model/limits.js';
import type { Model, Relation } from '../core/model/model.js';
import { refuseLostKey } from '../core/model/model.js';
import type {
  Catalog,
  Entry,
  FacetEntry,
  FilterEntry,
  Hooks,
  Rules,
  SortEntry,
  UsingEntry,
  ValueEntry,
} from '../core/rules/rules.js';
import { blame } from '../support/blame.js';
import { capitalize, looseName, refuseBadNames } from '../support/names.js';
import type { UnknownRecord } from '../support/records.js';
import { checkAll } from './check-all.js';
import { checkOwners } from './owners.js';
import type { Crossing, Registry } from './registry.js';
import { resolveDefinition } from './resolve-definition.js';

/** A refiner as the app declared it, with what it inherits merged in. */
export interface Declaration {
  readonly name: string;
  readonly model: Model;
  readonly definitions: Readonly<Record<string, Declared>>;
  /** The definitions that callers may not name. Their defaults still apply. */
  readonly hidden: ReadonlySet<string>;
  readonly hooks: readonly Hooks[];
  readonly owners: readonly Relation[];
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
  const crossings: Crossing[] = [];
  const isShown = (entry: Entry): boolean => !hidden.has(entry.name);

  function define(key: string, declared: Declared): void {
    const culprit = `Refiner "${name}", definition "${key}"`;
    const whenLinked = (check: () => void): void => void checks.push(() => blame(culprit, check));
    const { filter, sort, value, facet, total } = blame(culprit, () =>
      resolveDefinition(declared, settingFor(key, declaration, registry, whenLinked, crossings)),
    );
    if (sort) sorts.push(sort);
    const { refiner, unscopedSort }: UnknownRecord = { ...declared.options };
    if (sort && !value?.source.derive && (refiner || (unscopedSort && usesSql)))
      for (const { definition, relation } of crossings) if (definition === key) registry.fork(relation);
    if (value) values.set(key, value);
    if (facet) facets.push(facet);
    if (total) totals.push(total);
    if (!filter) return;
    filters.push(filter);
    const fixed = declared.options.default;
    if (fixed !== undefined && typeof fixed !== 'function')
      whenLinked(() => checkDefault(rules, filter, fixed));
  }

  const namesIn = (entries: readonly Entry[]): string[] => entries.map((entry) => entry.name);
  const ownChecks = [
    () => refuseBadNames(namesIn(filters.filter(isShown))),
    () => refuseBadNames(namesIn(sorts)),
    () => refuseBadNames(namesIn(facets.filter(isShown))),
    () => refuseBadNames(namesIn(totals.filter(isShown))),
    () => refuseBadNames(namesIn([...values.values()].filter(isShown).flatMap(withParameter))),
    () => refuseBadNames([name]),
    () => refuseMissingKey(model),
    () => refuseLostKey(usesSql ? model.key : [], dialect),
    () => refuseConflicts(filters, hidden),
  ];
  checkAll([
    ...Object.entries(declaration.definitions).map(
      ([key, declared]) =>
        () =>
          define(key, declared),
    ),
    ...ownChecks.map((check) => () => blame(`Refiner "${name}"`, check)),
  ]);

  const owners = declaration.owners.map((relation) => ({
    relation,
    target: () => registry.find(relation.target),
  }));
  const implied = filters.filter(isImplied);
  const isScoped =
    hooks.some(({ scope }) => scope) || owners.length > 0 || filters.some(({ kind }) => kind === 'trashed');
  const rules: Rules = {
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
    using: catalogOf('argument', [...values.values()].filter(isShown).flatMap(withParameter)),
    allSorts: catalogOf('sort', sorts),
    implied,
    owners,
    isScoped,
    hidesRows: isScoped || implied.some((entry) => !entry.required && (entry.authorize || !isShown(entry))),
    withNativeType: (column) => registry.withNativeType(column),
  };
  checks.push(() => blame(`Refiner "${name}", scopeFrom`, () => checkOwners(rules)));
  checks.push(() =>
    blame(`Refiner "${name}", defaultSort`, () =>
      checkShape(rules, (inspection) => checkDefaultSort(rules, inspection)),
    ),
  );
  blame(`Refiner "${name}"`, () =>
    registry.add({ rules, isDerived: declaration.isDerived, crossings }, checks),
  );
  return rules;
}

function refuseMissingKey(model: Model): void {
  if (model.key.length === 0) throw new Error(`${model.name} has no unique key to keep its pages in order.`);
}

function refuseConflicts(filters: readonly FilterEntry[], hidden: Declaration['hidden']): void {
  if (filters.filter(({ kind }) => kind === 'trashed').length > 1)
    throw new Error('It has more than one soft delete.');
  const unreachable = filters.find((entry) => entry.required && hidden.has(entry.name));
  if (unreachable) throw new Error(`"${unreachable.name}" is required, so it must be picked.`);
}

function settingFor(
  name: string,
  declaration: Declaration,
  registry: Registry,
  whenLinked: Setting['whenLinked'],
  crossings: Crossing[],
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
      crossings.push({ definition: name, relation });
      return { relation, target };
    },
    refinerOf: (model, refinerName) => registry.find(model, refinerName),
    isForked: (relation) => registry.isForked(relation),
    declareNativeType: (column, native) => registry.declareNativeType(column, native),
    withNativeType: (column) => registry.withNativeType(column),
  };
}

function catalogOf<T extends Entry>(noun: Catalog<T>['noun'], entries: readonly T[]): Catalog<T> {
  return {
    noun,
    byName: new Map(entries.map((entry) => [entry.name, entry])),
    byLooseName: new Map(entries.map((entry) => [looseName(entry.name), entry])),
  };
}

function withParameter(entry: ValueEntry): UsingEntry[] {
  const { parameter } = entry.source;
  return parameter ? [{ ...entry, parameter }] : [];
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
