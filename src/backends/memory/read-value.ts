import type { Condition } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import type { Aggregate, Step, Value } from '../../core/condition/value.js';
import { canMeetAgain } from '../../core/condition/value.js';
import type { Dialect } from '../../core/model/dialects.js';
import { lastOf } from '../../support/lists.js';
import { toArray } from '../../support/records.js';
import { exactSum, extremeOf, meanOf, sumOf } from './measures.js';
import { property, valueIn } from './values.js';

export type Read = (row: unknown) => unknown;
type ToPredicate = (condition: Condition, dialect: Dialect) => (row: unknown) => boolean;

export interface ValueReaders {
  readonly readerOf: (value: Value, dialect: Dialect) => Read;
  readonly followerOf: (steps: readonly Step[], dialect: Dialect) => (row: unknown) => unknown[];
}

const JSON_TESTS: Partial<Record<Value['type'], (found: unknown) => boolean>> = {
  String: (found) => typeof found === 'string',
  Int: Number.isInteger,
  Float: Number.isFinite,
  Boolean: (found) => typeof found === 'boolean',
};

/** Reads values of plain objects. Paths have conditions and conditions have values, so `toPredicate` is passed in. */
export function valueReaders(toPredicate: ToPredicate): ValueReaders {
  function followerOf(steps: readonly Step[], dialect: Dialect): (row: unknown) => unknown[] {
    const tests = steps.map(({ relation, where }) => ({
      name: relation.name,
      passes: toPredicate(where, dialect),
    }));
    return (row) =>
      tests.reduce(
        (rows, { name, passes }) => rows.flatMap((one) => toArray(property(one, name) ?? []).filter(passes)),
        [row],
      );
  }

  function readerOf(value: Value, dialect: Dialect): Read {
    const { derivation } = value;
    switch (derivation?.kind) {
      case undefined:
        return (row) => valueIn(row, value);
      case 'aggregate':
        return aggregateReader(
          derivation,
          followerOf(derivation.steps, dialect),
          derivation.column && readerOf(derivation.column, dialect),
          dialect,
        );
      case 'json':
        return (row) => {
          const found = valueIn(row, derivation.of);
          return JSON_TESTS[value.type]?.(found) ? found : null;
        };
      case 'lowercase':
        // Its comparer folds both sides.
        return readerOf(derivation.of, dialect);
      case 'computed': {
        const { compute } = derivation;
        if (!compute)
          throw new Error(`Only a database can evaluate ${value.name}, which has no \`compute\`.`);
        return (row) => {
          const result = compute(row);
          if (result === undefined) throw new Error(`The \`compute\` of ${value.name} gave undefined.`);
          return result;
        };
      }
      case 'relevance':
        throw new Error('Only a database can sort by relevance.');
    }
  }

  return { readerOf, followerOf };
}

function aggregateReader(
  { fn, steps, column }: Aggregate,
  follow: (row: unknown) => unknown[],
  read: Read | undefined,
  dialect: Dialect,
): Read {
  const relations = steps.map((step) => step.relation);
  const { key } = lastOf(relations).target;
  const distinct = (rows: unknown[]): unknown[] =>
    canMeetAgain(relations) ? [...new Map(rows.map((row) => [identityOf(row, key), row])).values()] : rows;

  return (row) => {
    const rows = distinct(follow(row));
    if (!column || !read) return rows.length;
    const values = rows.map(read).filter((value) => value !== null);
    if (fn === 'count')
      return new Set(values.map((value) => identityOf({ [column.name]: value }, [column]))).size;
    if (fn === 'sum') return sumOf(values, column);
    return fn === 'avg' ? meanOf(exactSum(values), values.length) : extremeOf(fn, values, column, dialect);
  };
}
