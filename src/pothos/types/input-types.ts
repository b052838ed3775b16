import { describeOperand } from '../../core/operand/operand.js';
import { SORT_DIRECTIONS } from '../../core/order/directions.js';
import type { FilterEntry, Rules, SortEntry, ValueParameter } from '../../core/rules/rules.js';
import {
  describeArgument,
  describeEntry,
  LOGIC_DESCRIPTIONS,
  QUANTIFIER_DESCRIPTIONS,
} from '../../transport/descriptions.js';
import { operandType } from './operand-types.js';
import type { InputField, TypeStore } from './type-store.js';

type Field = readonly [string, InputField];

export function filterInput(rules: Rules, store: TypeStore): unknown {
  return store.inputObject(`${rules.name}FilterInput`, rules, {
    description: `Selects ${rules.model.name} rows. A row must pass every key that is given.`,
    fields(): Field[] {
      const self = filterInput(rules, store);
      return [
        ...Array.from(
          rules.filters.byName.values(),
          (entry): Field => [
            entry.name,
            {
              type: filterType(entry, store),
              description: describeEntry(entry),
              deprecationReason: entry.deprecationReason,
            },
          ],
        ),
        ['and', { type: [self], description: LOGIC_DESCRIPTIONS.and }],
        ['or', { type: [self], description: LOGIC_DESCRIPTIONS.or }],
        ['not', { type: self, description: LOGIC_DESCRIPTIONS.not }],
      ];
    },
  });
}

function filterType(entry: FilterEntry, store: TypeStore): unknown {
  switch (entry.kind) {
    case 'value':
      return operandType(entry.predicate.operand, store);
    case 'trashed':
      return operandType(entry.operand, store);
    case 'relation':
      return entry.many ? listFilterInput(entry.target(), store) : filterInput(entry.target(), store);
    case 'operators': {
      const operators = [...entry.operators];
      const signature = operators.map(([name, { operand }]) => name + describeOperand(operand)).join();
      return store.inputObject(entry.typeName, signature, {
        description: 'Tests on one value. It must pass every one that is given.',
        fields: () =>
          operators.map(([name, { operand, description }]) => [
            name,
            { type: operandType(operand, store), description },
          ]),
      });
    }
  }
}

function listFilterInput(rules: Rules, store: TypeStore): unknown {
  return store.inputObject(`${rules.name}ListFilterInput`, rules, {
    description: `Tests on a row's related ${rules.model.name} rows.`,
    fields: () =>
      Object.entries(QUANTIFIER_DESCRIPTIONS).map(([name, description]) => [
        name,
        { type: filterInput(rules, store), description },
      ]),
  });
}

export function usingInput(rules: Rules, store: TypeStore): unknown {
  return store.inputObject(`${rules.name}UsingInput`, rules, {
    description: `The arguments of ${rules.model.name} values, for the list's filter, sort, facets and totals.`,
    fields: () =>
      Array.from(
        rules.using.byName.values(),
        ({ name, parameter, deprecationReason }): Field => [
          name,
          {
            type: argumentType(parameter, store),
            description: describeArgument(name, parameter),
            deprecationReason,
          },
        ],
      ),
  });
}

export function argumentType(parameter: ValueParameter, store: TypeStore): unknown {
  return parameter.kind === 'filter'
    ? filterInput(parameter.target(), store)
    : operandType(parameter.operand, store);
}

export function sortInput(rules: Rules, store: TypeStore): unknown {
  if (rules.sorts.byName.size === 0) throw new Error(`Refiner "${rules.name}" has nothing to sort by.`);
  return store.inputObject(`${rules.name}SortInput`, rules, {
    description: `One term of an order of ${rules.model.name} rows. Later terms break the ties of earlier ones.`,
    isOneOf: true,
    fields: () =>
      Array.from(
        rules.sorts.byName.values(),
        (entry): Field => [
          entry.name,
          {
            type: sortType(entry, store),
            description: entry.description,
            deprecationReason: entry.deprecationReason,
          },
        ],
      ),
  });
}

function sortType(entry: SortEntry, store: TypeStore): unknown {
  if (entry.kind === 'relation') return sortInput(entry.target(), store);
  if (entry.kind === 'terms') return directionEnum(store);
  return store.inputObject('CountSortInput', 'count', {
    description: 'Orders rows by how many related rows they have.',
    fields: () => [
      ['count', { type: directionEnum(store), required: true, description: 'The direction of the count.' }],
    ],
  });
}

export function directionEnum(store: TypeStore): unknown {
  const values = new Map(Array.from(SORT_DIRECTIONS, ([name, { description }]) => [name, description]));
  return store.enumType('SortDirection', 'The direction of a sort term.', values);
}
