import { cast } from '../../../support/cast.js';
import { lastOf } from '../../../support/lists.js';
import type { MaybePromise } from '../../../support/maybe-promise.js';
import { after } from '../../../support/maybe-promise.js';
import { unknownName } from '../../../support/names.js';
import { fromWhere } from '../../app-input/from-where.js';
import { bindValue } from '../../check/bind.js';
import { visibleSteps } from '../../check/visible-rows.js';
import type { Condition } from '../../condition/condition.js';
import { ALWAYS } from '../../condition/condition.js';
import { and } from '../../condition/logic.js';
import type { Aggregate, AggregateFunction, Step } from '../../condition/value.js';
import { aggregateType } from '../../condition/value.js';
import type { Model } from '../../model/model.js';
import { columnAt, relationsAt } from '../../model/model.js';
import type { Hop, Request, Rules, ValueParameter, ValueSource } from '../../rules/rules.js';
import { toManySteps, withoutArguments } from '../../rules/rules.js';
import type { ColumnOptions, Declared, Held, Setting } from '../declared.js';
import { hopsAt, requireSql, requireTarget } from '../declared.js';
import { scansOf } from '../held-values.js';
import { VALUE_OPTIONS, valueDefinition } from '../value-definition.js';
import type { ExpressionOptions } from './computed.js';
import { expression } from './computed.js';

interface AggregateOptions extends ColumnOptions, Partial<ExpressionOptions> {
  readonly where?: unknown;
  readonly refiner?: string;
  readonly distinct?: boolean;
  readonly argument?: unknown;
}

/** What an aggregate reads: the path to its rows, and a value of each. */
interface Measured {
  readonly way: string;
  readonly source: ValueSource | undefined;
  readonly held: readonly Held[];
}

const NOUNS = { count: 'number', sum: 'sum', avg: 'mean', min: 'lowest', max: 'highest' };

/** `r.count`, `r.sum` and their kin. */
export function aggregate(fn: AggregateFunction): (path: string, options?: AggregateOptions) => Declared {
  return (path, options = {}) => ({
    options,
    takes: [
      ...VALUE_OPTIONS,
      'where',
      'refiner',
      'argument',
      ...(fn === 'count' ? ['distinct'] : ['type', 'sql', 'compute']),
    ],
    resolve(setting) {
      requireSql(setting, `r.${fn}()`);
      const { way, source, held } = measuredBy(fn, path, options, setting);
      const hops = way ? hopsAt(way, setting, options.refiner) : [];
      if (toManySteps(hops) === 0) throw new Error(`"${path}" crosses no to-many relation.`);
      if ('where' in options && options.where === undefined)
        throw new Error('`where` is undefined, which would match every row.');
      const narrowing = narrowingOf(options.where, lastOf(hops).relation.target, setting);
      const parameter =
        options.argument === undefined ? undefined : filterParameter(options.argument, hops, setting);

      const derive = (request: Request): MaybePromise<Aggregate> =>
        after(countedSteps(hops, parameter, request), (steps) =>
          after(narrowing(request.context), (own) =>
            after(source && bindValue(source, withoutArguments(request)), (column) => {
              const { relation, where } = lastOf(steps);
              return {
                kind: 'aggregate',
                fn,
                steps: steps.with(-1, { relation, where: and([where, own]) }),
                column,
              };
            }),
          ),
        );
      const column = { ...aggregateType(fn, source?.column), name: `${setting.name}()` };
      const what = options.sql
        ? `a value of each of \`${path}\``
        : `${options.distinct ? 'different ' : ''}\`${path}\``;
      const own = { hops: [], column, derive, scans: 1 + scansOf(held), parameter };
      return { ...valueDefinition(own, `The ${NOUNS[fn]} of ${what}.`, options, setting), held };
    },
  });
}

function measuredBy(
  fn: AggregateFunction,
  path: string,
  options: AggregateOptions,
  setting: Setting,
): Measured {
  const { type, sql, compute, distinct } = options;
  if (sql !== undefined) {
    const model = lastOf(relationsAt(setting.model, path)).target;
    return {
      way: path,
      ...expression({ type: String(type), sql, ...(compute && { compute }) }, { ...setting, model }),
    };
  }
  if (type !== undefined || compute)
    throw new Error('`type` and `compute` describe an `sql` expression, and it has none.');
  if (fn === 'count' && !distinct) return { way: path, source: undefined, held: [] };

  const { column } = columnAt(setting.model, path);
  if (distinct && (column.isList || column.type === 'Json' || column.quirk === 'opaque'))
    throw new Error(`The values of "${column.name}" cannot be told apart.`);
  return { way: path.slice(0, -column.name.length - 1), source: { hops: [], column }, held: [] };
}

/** `argument` is the start of the path, up to the step whose rows the caller may filter. */
function filterParameter(argument: unknown, hops: readonly Hop[], setting: Setting): ValueParameter {
  const starts = hops.map((_, index) =>
    hops
      .slice(0, index + 1)
      .map((hop) => hop.relation.name)
      .join('.'),
  );
  // A step's own name will do, where no other step has it.
  const named = hops.filter((hop) => hop.relation.name === argument);
  const hop = hops[starts.indexOf(String(argument))] ?? (named.length === 1 ? named[0] : undefined);
  if (!hop)
    throw new Error(
      `\`argument\` must name a step of the path. ${unknownName('step', String(argument), starts)}`,
    );
  const target = (): Rules => requireTarget(hop);
  setting.whenLinked(target);
  return {
    kind: 'filter',
    relations: hops.slice(0, hops.indexOf(hop) + 1).map(({ relation }) => relation),
    target,
  };
}

/** The visible rows of each step, and at the step of a caller's argument those that pass it. */
function countedSteps(
  hops: readonly Hop[],
  parameter: ValueParameter | undefined,
  request: Request,
): MaybePromise<Step[]> {
  const given = parameter && request.using?.given.get(parameter);
  return after(visibleSteps(hops, request), (steps) => {
    if (!given || parameter.kind !== 'filter') return steps;
    const step = { relation: lastOf(parameter.relations) };
    return after(given(request), (where) =>
      steps.with(parameter.relations.length - 1, { ...step, where: cast(where) }),
    );
  });
}

function narrowingOf(
  where: unknown,
  model: Model,
  { name, dialect }: Setting,
): (context: unknown) => MaybePromise<Condition> {
  const read = (given: unknown): Condition => fromWhere(given, model, dialect, `The \`where\` of "${name}"`);
  if (typeof where === 'function') return (context) => after(where(context), read);
  const fixed = where === undefined ? ALWAYS : read(where);
  return () => fixed;
}
