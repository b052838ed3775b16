import { refuseBadNames } from '../../support/names.js';
import { ALWAYS, type Condition } from '../condition/condition.js';
import { and, not } from '../condition/logic.js';
import { compare, isIn } from '../condition/tests.js';
import { columnOf } from '../model/model.js';
import { enumType } from '../operand/choices.js';
import { listOf } from '../operand/operand.js';
import type { Predicate } from '../rules/rules.js';
import type { CommonOptions, Declared } from './declared.js';
import { operatorShape } from './operator-set.js';

/** Prisma has no bitwise operator, so a test lists the values that pass: at most half of all there are. */
export function flags(
  name: string,
  options: CommonOptions & { flags: Readonly<Record<string, number>> },
): Declared {
  return {
    options,
    takes: ['flags'],
    resolve({ model, limits, typePrefix }) {
      const column = columnOf(model, name);
      const bits = new Map(Object.entries(options.flags));
      if (column.type !== 'Int' || column.isList) throw new Error(`"${name}" is not an Int column.`);
      if (bits.size === 0) throw new Error('It declares no flag.');
      refuseBadNames([...bits.keys()]);
      for (const [flag, bit] of bits) {
        if (bit < 1 || !Number.isInteger(Math.log2(bit)))
          throw new Error(`The flag ${flag} is not a power of two.`);
        if (bit > limits.maxValues)
          throw new Error(
            `The flag ${flag} needs ${bit} values in a query, and the limit is ${limits.maxValues}.`,
          );
      }

      const everyValue = Array.from({ length: Math.max(...bits.values()) * 2 }, (_, value) => value);
      const maskOf = (names: readonly string[]): number =>
        names.reduce((mask, flag) => mask | (bits.get(flag) ?? 0), 0);
      const withBits = (mask: number, wanted: number): Condition =>
        isIn(
          column,
          everyValue.filter((value) => (value & mask) === wanted),
        );
      const predicate = (description: string, test: (mask: number) => Condition): Predicate => ({
        description,
        operand: listOf(enumType(`${typePrefix}Flag`, [...bits.keys()])),
        build: (names: string[]) => test(maskOf(names)),
      });
      const isKnown = and([compare(column, 'gte', 0), compare(column, 'lt', everyValue.length)]);

      const operators = new Map([
        [
          'hasAll',
          predicate('Has every one of these flags.', (mask) => (mask ? withBits(mask, mask) : ALWAYS)),
        ],
        [
          'hasAny',
          predicate('Has at least one of these flags.', (mask) =>
            mask ? and([isKnown, not(withBits(mask, 0))]) : not(ALWAYS),
          ),
        ],
      ]);
      return {
        description: `The flags in \`${name}\`.`,
        filter: operatorShape(operators, `${typePrefix}Operators`),
      };
    },
  };
}
