import { after, type MaybePromise, mapAll } from '../../support/maybe-promise.js';
import { unknownName } from '../../support/names.js';
import { MAX_ISSUES, type Path, RefinerError, type RefinerIssue } from '../../support/refiner-error.js';
import type { AllLimits } from '../model/limits.js';
import type { Clock, Reader, Respell } from '../operand/operand.js';
import type { Catalog, Entry, Request, Rules, ValueParameter } from '../rules/rules.js';

/**
 * Whose input is being checked. The `server`'s needs no permission, and its mistakes are the app's.
 * An `unknown` caller has no context yet, so no callback of the app runs and no guarded name is offered.
 */
export type Source = 'caller' | 'server' | 'unknown';

const VERBS = {
  filter: 'filter by',
  sort: 'sort by',
  facet: 'see the facet',
  total: 'see the totals of',
  argument: 'give an argument to',
};

/** One walk over an input: the problems found so far, and how much of each limit is spent. */
export class Inspection implements Reader {
  readonly issues: RefinerIssue[] = [];
  readonly context: unknown;
  readonly now: number;
  readonly limits: AllLimits;
  /** Set once a limit is passed or enough problems are known. The walk then unwinds. */
  stopped = false;
  #conditions = 0;
  #values = 0;
  #scans = 0;
  readonly #arguments = new Map<ValueParameter, { readonly scans: number; isUsed: boolean }>();
  #clock: Clock | undefined;
  #permissions: Map<Entry, MaybePromise<boolean>> | undefined;

  constructor(
    readonly request: Request,
    readonly source: Source,
    private readonly createClock: () => Clock,
    readonly respell?: Respell,
  ) {
    this.context = request.context;
    this.now = request.now;
    this.limits = request.root.limits;
  }

  instantAt(wallClock: number): number {
    this.#clock ??= this.createClock();
    return this.#clock.instantAt(wallClock);
  }

  wallClockAt(instant: number): number {
    this.#clock ??= this.createClock();
    return this.#clock.wallClockAt(instant);
  }

  report(code: RefinerIssue['code'], path: Path, message: string): undefined {
    this.add([{ code, path, message }]);
  }

  add(issues: readonly RefinerIssue[]): undefined {
    if (this.stopped) return;
    this.issues.push(...issues.slice(0, MAX_ISSUES));
    this.stopped = this.issues.length >= MAX_ISSUES;
  }

  /** Runs a synchronous check, and names the URL parameter of each issue that it reports. */
  forParameter(
    parameter: string | ((issue: RefinerIssue) => string | undefined),
    check: () => unknown,
  ): undefined {
    const start = this.issues.length;
    check();
    for (const issue of this.issues.splice(start)) {
      this.issues.push({ ...issue, parameter: typeof parameter === 'string' ? parameter : parameter(issue) });
    }
  }

  stop(path: Path, message: string): undefined {
    this.report('LIMIT_EXCEEDED', path, message);
    this.stopped = true;
  }

  spendConditions(count: number, path: Path): void {
    this.#conditions += count;
    const { maxConditions } = this.limits;
    if (this.#conditions > maxConditions)
      this.stop(path, `The filter has more than the limit of ${maxConditions} conditions.`);
  }

  spendScans(count: number, path: Path): void {
    this.#scans += count;
    const { maxScans } = this.limits;
    if (this.#scans > maxScans)
      this.stop(
        path,
        `The request has more than the limit of ${maxScans} text patterns, to-many relations and aggregates.`,
      );
  }

  /** Runs the check of an argument, and notes what it costs. */
  forArgument<T>(parameter: ValueParameter, check: () => MaybePromise<T>): MaybePromise<T> {
    const before = this.#scans;
    return after(check(), (checked) => {
      this.#arguments.set(parameter, { scans: this.#scans - before, isUsed: false });
      return checked;
    });
  }

  /** An argument's filter may be run again for each further use of its value. */
  spendArgument(parameter: ValueParameter | undefined, path: Path): void {
    const argument = parameter && this.#arguments.get(parameter);
    if (argument?.isUsed) this.spendScans(argument.scans, path);
    if (argument) argument.isUsed = true;
  }

  spendValues(count: number, path: Path): void {
    this.#values += count;
    const { maxValues } = this.limits;
    if (this.#values > maxValues)
      this.stop(path, `The filter has more than the limit of ${maxValues} values.`);
  }

  /** Finds the entry that the caller named and may use, or reports why there is none. */
  lookUp<T extends Entry>(
    rules: Rules,
    catalog: Catalog<T>,
    name: string,
    path: Path,
  ): MaybePromise<T | undefined> {
    const entry = catalog.byName.get(name);
    if (!entry) return this.reportUnknown(rules, catalog, name, path);
    if (this.source === 'unknown') return entry;
    const permitted = this.#permits(rules, entry);
    if (permitted === true) return entry;
    return after(permitted, (isPermitted) =>
      isPermitted ? entry : this.report('FORBIDDEN', path, `You may not ${VERBS[catalog.noun]} "${name}".`),
    );
  }

  reportUnknown(rules: Rules, catalog: Catalog<Entry>, name: string, path: Path): MaybePromise<undefined> {
    const entries = [...catalog.byName.values()];
    return after(
      mapAll(entries, (entry) => this.#permits(rules, entry)),
      (permitted) => {
        const names = entries.filter((_, index) => permitted[index]).map((entry) => entry.name);
        return this.report('UNKNOWN_NAME', path, unknownName(catalog.noun, name, names));
      },
    );
  }

  throwIssues(): void {
    if (this.issues.length === 0) return;
    const error = new RefinerError(this.issues);
    if (this.source !== 'server') throw error;
    throw new Error(
      `Refiner "${this.request.root.name}" was given a wrong value by the server. ${error.message}`,
    );
  }

  /** Whether the entry's own guard lets this caller pass. */
  passesGuard(entry: Entry): MaybePromise<boolean> {
    if (!entry.authorize || this.source !== 'caller') return true;
    this.#permissions ??= new Map();
    const permitted =
      this.#permissions.get(entry) ?? after(entry.authorize(this.context), (answer) => answer === true);
    this.#permissions.set(entry, permitted);
    return permitted;
  }

  #permits(rules: Rules, entry: Entry): MaybePromise<boolean> {
    const { root, only } = this.request;
    if (this.source === 'server') return true;
    if (only && rules.model === root.model && !only.includes(entry.name)) return false;
    return this.source === 'unknown' ? !entry.authorize : this.passesGuard(entry);
  }
}
