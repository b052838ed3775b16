import { lastOf } from '../../support/lists.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import { unknownName } from '../../support/names.js';
import { fromWhere } from '../app-input/from-where.js';
import { visibleSteps } from '../check/visible-rows.js';
import type { Condition } from '../condition/condition.js';
import { ALWAYS } from '../condition/condition.js';
import { and } from '../condition/logic.js';
import type { Aggregate, AggregateFunction, Derivation } from '../condition/value.js';
import { aggregateType } from '../condition/value.js';
import type { Column, Model } from '../model/model.js';
import { columnAt } from '../model/model.js';
import type { Request } from '../rules/rules.js';
import { toManySteps } from '../rules/rules.js';
import { sqlCallback } from './app-sql.js';
import type { ColumnOptions, Declared, Setting } from './declared.js';
import { hopsAt, requireSql } from './declared.js';
import { VALUE_OPTIONS, valueDefinition } from './value-definition.js';

interface AggregateOptions extends ColumnOptions {
  readonly where?: unknown;
  readonly refiner?: string;
}

interface ComputedOptions extends ColumnOptions {
  readonly type: string;
  readonly nullable?: boolean;
  readonly sql: unknown;
  readonly compute?: (row: unknown, context: unknown) => unknown;
}

const NOUNS = { count: 'number', sum: 'sum', avg: 'mean', min: 'lowest', max: 'highest' };

/** `r.count`, `r.sum` and their kin. */
export function aggregate(fn: AggregateFunction): (path: string, options?: AggregateOptions) => Declared {
  return (path, options = {}) => ({
    options,
    takes: [...VALUE_OPTIONS, 'where', 'refiner'],
    resolve(setting) {
      requireSql(setting, `r.${fn}()`);
      const column = fn === 'count' ? undefined : columnAt(setting.model, path).column;
      const way = column ? path.slice(0, -column.name.length - 1) : path;
      const hops = way ? hopsAt(way, setting, options.refiner) : [];
      if (toManySteps(hops) === 0) throw new Error(`"${path}" crosses no to-many relation.`);
      if ('where' in options && options.where === undefined)
        throw new Error('`where` is undefined, which would match every row.');

      const narrowing = narrowingOf(options.where, lastOf(hops).relation.target, setting);
      const derive = (request: Request): MaybePromise<Aggregate> =>
        after(visibleSteps(hops, request), (visible) =>
          after(narrowing(request.context), (own) => {
            const { relation, where } = lastOf(visible);
            return {
              kind: 'aggregate',
              fn,
              steps: visible.with(-1, { relation, where: and([where, own]) }),
              column,
            };
          }),
        );
      const value = { ...aggregateType(fn, column), name: `${setting.name}()` };
      return valueDefinition(
        { hops: [], column: value, derive, scans: true },
        `The ${NOUNS[fn]} of \`${path}\`.`,
        options,
        setting,
      );
    },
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

const COMPUTED_TYPES: Readonly<Record<string, Pick<Column, 'type' | 'native'>>> = {
  String: { type: 'String' },
  Int: { type: 'Int' },
  BigInt: { type: 'BigInt' },
  Float: { type: 'Float' },
  Decimal: { type: 'Decimal' },
  Boolean: { type: 'Boolean' },
  DateTime: { type: 'DateTime', native: 'timestamp(6)' },
  Date: { type: 'DateTime', native: 'date' },
};

export function computed(options: ComputedOptions): Declared {
  return {
    options,
    takes: [...VALUE_OPTIONS, 'type', 'nullable', 'sql', 'compute'],

    resolve(setting) {
      const { type, nullable = true, compute } = options;
      const write = sqlCallback(options.sql, setting, { args: ({ context }, columns) => [columns, context] });
      const typed = Object.hasOwn(COMPUTED_TYPES, type) && COMPUTED_TYPES[type];
      if (!typed) throw new Error(unknownName('type', String(type), Object.keys(COMPUTED_TYPES)));

      const derive = ({ context }: Request): MaybePromise<Derivation> =>
        after(write({ context }), (written) => ({
          kind: 'computed',
          ...written,
          compute: compute && ((row) => compute(row, context)),
        }));
      const column = { ...typed, name: `${setting.name}()`, nullable, isList: false, isUnbounded: true };
      return valueDefinition(
        { hops: [], column, derive },
        `The value of \`${setting.name}\`.`,
        options,
        setting,
      );
    },
  };
}
