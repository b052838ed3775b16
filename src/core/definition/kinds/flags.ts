import { refuseBadNames } from '../../../support/names.js';
import { ALWAYS, type Condition, NEVER } from '../../condition/condition.js';
import { and, not } from '../../condition/logic.js';
import { compare, isIn } from '../../condition/tests.js';
import type { Column } from '../../model/model.js';
import { columnOf } from '../../model/model.js';
import { enumType } from '../../operand/choices.js';
import { listOf } from '../../operand/operand.js';
import type { Predicate } from '../../rules/rules.js';
import type { CommonOptions, Declared } from '../declared.js';
import { operatorShape } from '../operator-set.js';

export function flags(
  name: string,
  options: CommonOptions & { flags: Readonly<Record<string, number | bigint>> },
): Declared {
  return {
    options,
    takes: ['flags'],
    resolve(setting) {
      const { model, limits, typePrefix, usesSql } = setting;
      const column = columnOf(model, name);
      if (column.isList || (column.type !== 'Int' && column.type !== 'BigInt'))
        throw new Error(`"${name}" is not an Int column.`);
      const bits = readBits(options.flags, column.type === 'Int' ? 32 : 64);
      const highest = Math.max(...Array.from(bits.values(), Number));
      const canList = highest <= limits.maxValues;
      if (!canList && !usesSql)
        throw new Error(
          `Its highest flag needs ${highest} values in a query, and the limit is ${limits.maxValues}. With \`sql: true\` it needs one.`,
        );

      const predicate = (quantifier: 'some' | 'every', description: string): Predicate => ({
        description,
        operand: listOf(enumType(`${typePrefix}Flag`, [...bits.keys()])),
        build(names: string[]): Condition {
          const mask = names.reduce((all, flag) => all | (bits.get(flag) ?? 0n), 0n);
          if (mask === 0n) return quantifier === 'every' ? ALWAYS : NEVER;
          const listed = (): Condition => listPassing(column, quantifier, Number(mask), highest * 2);
          return { kind: 'bits', column, quantifier, mask, listed: canList ? listed : undefined };
        },
      });
      const operators = new Map([
        ['hasAll', predicate('every', 'Has every one of these flags.')],
        ['hasAny', predicate('some', 'Has at least one of these flags.')],
      ]);
      return {
        description: `The flags in \`${name}\`.`,
        filter: operatorShape(operators, `${typePrefix}Operators`),
      };
    },
  };
}

function readBits(declared: Readonly<Record<string, number | bigint>>, width: number): Map<string, bigint> {
  const entries = Object.entries(declared);
  if (entries.length === 0) throw new Error('It declares no flag.');
  refuseBadNames(Object.keys(declared));
  return new Map(
    entries.map(([flag, given]) => {
      const bit = Number.isInteger(Number(given)) ? BigInt(given) : 0n;
      if (bit < 1n || (bit & (bit - 1n)) !== 0n) throw new Error(`The flag ${flag} is not a power of two.`);
      if (bit >> BigInt(width) > 0n)
        throw new Error(`The flag ${flag} lies beyond the column's ${width} bits.`);
      return [flag, bit];
    }),
  );
}

/** Prisma has no bitwise operator, so for it a test lists values below `end`: at most half of them. */
function listPassing(column: Column, quantifier: 'some' | 'every', mask: number, end: number): Condition {
  const withBits = (wanted: number): Condition =>
    isIn(
      column,
      Array.from({ length: end }, (_, value) => value).filter((value) => (value & mask) === wanted),
    );
  if (quantifier === 'every') return withBits(mask);
  return and([compare(column, 'gte', 0), compare(column, 'lt', end), not(withBits(0))]);
}
