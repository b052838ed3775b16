import { lastOf } from '../../support/lists.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after, mapAll } from '../../support/maybe-promise.js';
import { definedKeys, isRecord } from '../../support/records.js';
import type { Path, RefinerError } from '../../support/refiner-error.js';
import { refusal } from '../../support/refiner-error.js';
import type { Relation } from '../model/model.js';
import type { FilterEntry, Request, Using, ValueEntry, ValueParameter } from '../rules/rules.js';
import type { Site } from './check-filter.js';
import { checkRowsAt } from './check-filter.js';
import { checkOperand, reportMismatch } from './check-operand.js';
import { dropNulls } from './drop-nulls.js';
import { inspect, topSite } from './visible-rows.js';

type Given = (request: Request) => MaybePromise<unknown>;

/** Checks a list's `using`. Undefined where it gives no argument. */
export function checkUsing(input: unknown, site: Site): MaybePromise<Using | undefined> {
  const { inspection, rules } = site;
  if (input === undefined || input === null) return undefined;
  if (!isRecord(input)) return reportMismatch('an object', input, ['using'], inspection);

  const given = new Map<ValueParameter, Given>();
  // One after another, so that each is charged its own cost.
  const checked = definedKeys(input).reduce((previous: MaybePromise<unknown>, name) => {
    const path = ['using', name];
    return after(previous, () =>
      after(inspection.stopped ? undefined : inspection.lookUp(rules, rules.using, name, path), (entry) => {
        const argument = entry && checkArgument(entry.parameter, input[name], path, site);
        return after(argument, (build) => entry && build && given.set(entry.parameter, build));
      }),
    );
  }, undefined);
  return after(checked, () => usingOf(given));
}

/** The request in which one value has an argument of its own, as a field gives it. Throws its problems. */
export async function withArgument(
  request: Request,
  { name, source: { parameter } }: ValueEntry,
  input: unknown,
): Promise<Request> {
  if (!parameter) return request;
  const inspection = inspect(request, 'caller');
  const site = topSite(request.root, { names: new Set() }, inspection);
  const given = await checkArgument(parameter, input, ['using', name], site);
  inspection.throwIssues();
  if (!given && parameter.kind === 'operand' && parameter.required) throw missingArgument(name);
  return { ...request, using: usingOf(new Map(given ? [[parameter, given]] : [])) };
}

export function missingArgument(name: string): RefinerError {
  return refusal(
    'REQUIRED',
    [],
    `"${name}" needs its argument in \`using\`, which holds only for a list's own rows.`,
  );
}

function usingOf(given: Using['given']): Using | undefined {
  return given.size > 0 ? { given, values: new Map() } : undefined;
}

/** Undefined for no argument, and once a problem is reported. */
function checkArgument(
  parameter: ValueParameter,
  input: unknown,
  path: Path,
  site: Site,
): MaybePromise<Given | undefined> {
  const { inspection } = site;
  const given = dropNulls(input, site.rules) ?? undefined;
  if (given === undefined) return undefined;
  if (parameter.kind === 'operand')
    return after(checkOperand(parameter.operand, given, path, inspection), (value) =>
      value === undefined ? undefined : () => value,
    );

  return after(mayCross(parameter.relations, site), (isPermitted) => {
    if (!isPermitted)
      return inspection.report(
        'FORBIDDEN',
        path,
        `You may not filter by "${lastOf(parameter.relations).name}".`,
      );
    return inspection.forArgument(parameter, () =>
      checkRowsAt(parameter.relations, parameter.target(), given, path, site),
    );
  });
}

/** Where the refiner offers a filter through these relations only under a guard, so does an argument. */
function mayCross(relations: readonly Relation[], { rules, inspection }: Site): MaybePromise<boolean> {
  const leadsThere = (entry: FilterEntry): boolean =>
    entry.kind === 'relation' &&
    [...entry.via.map((hop) => hop.relation), entry.relation].every(
      (relation, index) => relation === relations[index],
    );
  const filters = [...rules.filters.byName.values()].filter(leadsThere);
  return after(
    mapAll(filters, (entry) => inspection.passesGuard(entry)),
    (answers) => answers.length === 0 || answers.includes(true),
  );
}
