import { once } from '../../../support/lists.js';
import { after } from '../../../support/maybe-promise.js';
import { fromOrderBy } from '../../app-input/from-order-by.js';
import { enumValuesOf } from '../../model/model.js';
import type { OrderTerm } from '../../order/order-term.js';
import type { DeclaredTerm, Predicate } from '../../rules/rules.js';
import { appCondition } from '../app-condition.js';
import type { CommonOptions, Declared, OperandOptions } from '../declared.js';
import { sortHops } from '../declared.js';
import { scansOf } from '../held-values.js';
import { operandFrom } from '../operand-spec.js';

interface FilterOptions extends CommonOptions, OperandOptions {
  readonly always?: boolean;
  readonly sql?: unknown;
  readonly where?: (operand: unknown, context: unknown) => unknown;
  readonly not?: (operand: unknown, context: unknown) => unknown;
}

interface SortOptions extends CommonOptions {
  readonly orderBy: unknown;
  readonly unscopedSort?: boolean;
}

export function filter(options: FilterOptions): Declared {
  return {
    options,
    takes: ['operand', 'where', 'not', 'sql', 'always', 'trim', 'validate'],
    resolve(setting) {
      const operand = operandFrom(options, setting.typePrefix);
      const { held, build } = appCondition(options, operand, setting);
      const predicate: Predicate = {
        description: `The \`${setting.name}\` filter.`,
        operand,
        ...(options.sql !== undefined && { scans: () => 1 + scansOf(held) }),
        build: (given, request) => build({ operand: given }, request),
      };
      return {
        description: predicate.description,
        held,
        filter: { kind: 'value', predicate, always: options.always },
      };
    },
  };
}

export function sort(options: SortOptions): Declared {
  return {
    options,
    takes: ['orderBy', 'unscopedSort'],
    resolve(setting) {
      const { orderBy } = options;
      const description = `The \`${setting.name}\` order. ASC applies it, and DESC reverses it.`;
      const guarded = (terms: readonly OrderTerm[]): DeclaredTerm[] =>
        terms.map((term) => {
          const { relations, counts = [], column } = term;
          if (column.enum) enumValuesOf(column);
          const hops = [...relations, ...counts].map((relation) => ({
            relation,
            target: () => setting.refinerOf(relation.target),
          }));
          return { ...term, hops: sortHops(hops, options.unscopedSort, setting) };
        });
      if (typeof orderBy === 'function') {
        const read = (result: unknown): DeclaredTerm[] => guarded(fromOrderBy(result, setting.model));
        return { description, sort: { kind: 'terms', terms: (context) => after(orderBy(context), read) } };
      }
      const written = fromOrderBy(orderBy, setting.model);
      const terms = once(() => guarded(written));
      setting.whenLinked(terms);
      return { description, sort: { kind: 'terms', terms } };
    },
  };
}
