import { after } from '../../support/maybe-promise.js';
import { fromOrderBy } from '../app-input/from-order-by.js';
import { enumValuesOf } from '../model/model.js';
import type { OrderTerm } from '../order/order-term.js';
import type { Predicate } from '../rules/rules.js';
import { appCondition } from './app-condition.js';
import { type CommonOptions, type Declared, type OperandOptions, refuseRevealingSort } from './declared.js';
import { operandFrom } from './operand-spec.js';

interface FilterOptions extends CommonOptions, OperandOptions {
  readonly always?: boolean;
  readonly where: (operand: unknown, context: unknown) => unknown;
  readonly not?: (operand: unknown, context: unknown) => unknown;
}

interface SortOptions extends CommonOptions {
  readonly orderBy: unknown;
  readonly unscopedSort?: boolean;
}

export function filter(options: FilterOptions): Declared {
  return {
    options,
    takes: ['operand', 'where', 'not', 'always', 'trim', 'validate'],
    resolve(setting) {
      const predicate: Predicate = {
        description: `The \`${setting.name}\` filter.`,
        operand: operandFrom(options, setting.typePrefix),
        build: (operand, request) => appCondition(options, [operand, request.context], setting),
      };
      return {
        description: predicate.description,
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
      const checked = (terms: readonly OrderTerm[]): readonly OrderTerm[] => {
        const crossed = terms.flatMap(({ relations, counts }) =>
          counts ? [...relations, counts] : relations,
        );
        refuseRevealingSort(
          crossed.map((relation) => ({ relation, target: () => setting.refinerOf(relation.target) })),
          options.unscopedSort,
        );
        for (const { column } of terms) if (column.enum) enumValuesOf(column);
        return terms;
      };

      if (typeof orderBy === 'function') {
        const read = (result: unknown): readonly OrderTerm[] => checked(fromOrderBy(result, setting.model));
        return { description, sort: { kind: 'terms', terms: (context) => after(orderBy(context), read) } };
      }
      const terms = fromOrderBy(orderBy, setting.model);
      setting.whenLinked(() => checked(terms));
      return { description, sort: { kind: 'terms', terms: () => terms } };
    },
  };
}
