import { lastOf, once } from '../../../support/lists.js';
import { after, type MaybePromise, mapAll } from '../../../support/maybe-promise.js';
import { throughVisible } from '../../check/visible-rows.js';
import { ALWAYS, type Condition } from '../../condition/condition.js';
import { and, not } from '../../condition/logic.js';
import { columnAt, declaredAs } from '../../model/model.js';
import { boolean } from '../../operand/choices.js';
import { listOf } from '../../operand/operand.js';
import { equalsAny } from '../../operand/operators.js';
import { valueTypeOf } from '../../operand/value-types.js';
import type { Predicate, Rules, SortShape } from '../../rules/rules.js';
import { toManySteps } from '../../rules/rules.js';
import {
  type ColumnOptions,
  type CommonOptions,
  type Declared,
  hopsAt,
  requireSql,
  requireTarget,
  sortHops,
} from '../declared.js';
import { relationFacet } from '../facet.js';

interface RelationOptions extends CommonOptions {
  readonly filter?: boolean;
  readonly sort?: boolean;
  readonly unscopedSort?: boolean;
  readonly refiner?: string;
  readonly facet?: unknown;
}

export function relation(path: string, options: RelationOptions = {}): Declared {
  return {
    options,
    takes: ['filter', 'sort', 'unscopedSort', 'refiner', 'facet'],
    resolve(setting) {
      const hops = hopsAt(path, setting, options.refiner);
      const relations = hops.map((hop) => hop.relation);
      const target = (): Rules => requireTarget(lastOf(hops));
      const many = toManySteps(hops) > 0;
      const sorted = once(() => sortHops(hops, options.unscopedSort, setting));
      const sort: SortShape = many
        ? { kind: 'count', relations, hops: sorted }
        : { kind: 'relation', relations, hops: sorted, target };
      if (options.sort && toManySteps(hops.slice(0, -1)) > 0)
        requireSql(setting, `A sort by the count of "${path}"`);

      setting.whenLinked(() => {
        if (options.filter) target();
        if (!options.sort) return;
        sorted();
        if (!many && target().sorts.byName.size === 0)
          throw new Error(`Refiner "${target().name}" has nothing to sort by.`);
      });
      return {
        description: `The related \`${setting.name}\`.`,
        filter: options.filter
          ? { kind: 'relation', via: hops.slice(0, -1), relation: lastOf(relations), many, target }
          : undefined,
        sort: options.sort ? sort : undefined,
        facet: options.facet ? relationFacet(hops, options.facet, setting) : undefined,
      };
    },
  };
}

export function exists(name: string, options: RelationOptions = {}): Declared {
  return {
    options,
    takes: ['refiner'],
    resolve(setting) {
      const hops = hopsAt(name, setting, options.refiner);
      const predicate: Predicate = {
        description: `Whether the row has \`${name}\` (true) or not (false).`,
        operand: boolean,
        scans: () => toManySteps(hops),
        build: (wanted, request) =>
          after(throughVisible(hops, ALWAYS, request), (found) => (wanted ? found : not(found))),
      };
      return { description: predicate.description, filter: { kind: 'value', predicate } };
    },
  };
}

export function hasAll(
  path: string,
  options: Pick<ColumnOptions, keyof CommonOptions | 'native'> = {},
): Declared {
  return {
    options,
    takes: ['native'],
    resolve(setting) {
      const { relations, column } = columnAt(setting.model, path);
      if (!relations.some(({ many }) => many)) throw new Error(`"${path}" crosses no to-many relation.`);
      const hops = relations.map((step) => setting.hop(step));
      const target = options.native ? declaredAs(column, options.native) : column;
      const predicate: Predicate = {
        description: `Has a related row for each of these values of \`${path}\`.`,
        operand: listOf(valueTypeOf(target, setting.dialect)),
        weight: (values: unknown[]) => values.length,
        scans: (values: unknown[]) => values.length * toManySteps(hops),
        build(values: unknown[], request) {
          const hasRow = (value: unknown): MaybePromise<Condition> =>
            throughVisible(hops, equalsAny(target, [value]), request);
          return after(mapAll(values, hasRow), and);
        },
      };
      return { description: predicate.description, filter: { kind: 'value', predicate } };
    },
  };
}
