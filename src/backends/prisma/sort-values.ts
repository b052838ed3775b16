import { matchingAny } from '../../core/condition/keys.js';
import { joinsByText } from '../../core/condition/spellings.js';
import type { Column, Relation } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import type { Term } from '../../core/order/order-term.js';
import { pathOf } from '../../core/order/order-term.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { after } from '../../support/maybe-promise.js';
import type { UnknownRecord } from '../../support/records.js';
import { isObject, isRecord, keyed } from '../../support/records.js';
import type { Database } from '../client/database.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

type Path = Pick<Term, 'relations' | 'column'>;

/** A row's value for a term, with null for a missing relation. */
export function readSortValue(
  row: unknown,
  term: Term,
  target: WhereTarget,
  database: Database,
): MaybePromise<unknown> {
  function valueAt(owner: unknown, [relation, ...rest]: readonly Relation[]): MaybePromise<unknown> {
    const value = isObject(owner) ? owner[relation?.name ?? term.column.name] : owner;
    if (value === undefined)
      throw new Error(`A row lacks "${pathOf(term)}", which its order needs. Is it omitted?`);
    if (!relation) return value;
    const isDoubted = value === null && isObject(owner);
    return after(isDoubted ? lookUp(owner, relation, rest) : value, (next) => valueAt(next, rest));
  }

  /** Prisma pairs rows in memory, and so misses one whose key is spelled otherwise. The order did not. */
  function lookUp(
    owner: UnknownRecord,
    relation: Relation,
    relations: readonly Relation[],
  ): MaybePromise<unknown> {
    const key = textKeyOf(relation).map(({ name }) => owner[name] ?? null);
    const delegate = database.delegateOf(relation.target);
    if (!delegate || key.length === 0 || key.includes(null)) return null;
    const rows = delegate.findMany({
      where: toWhere(matchingAny(relation.columns?.target ?? [], [key]), {
        ...target,
        model: relation.target,
      }),
      select: selectValue({ relations, column: term.column }),
    });
    return Promise.resolve(rows).then(([found]) => found ?? null);
  }
  return valueAt(row, term.relations);
}

function textKeyOf(relation: Relation): readonly Column[] {
  return (relation.foreignKey.length > 0 && joinsByText(relation) && relation.columns?.own) || [];
}

function selectValue({ relations, column }: Path): UnknownRecord {
  return relations.reduceRight(
    (select: UnknownRecord, relation) => ({
      ...selectColumns(textKeyOf(relation)),
      ...keyed(relation.name, { select }),
    }),
    selectColumns([column]),
  );
}

/** A Prisma `select` with the values that these terms read added to it. */
export function selectSortValues(terms: readonly Term[], select: UnknownRecord): UnknownRecord {
  return terms.map(selectValue).reduce(mergeDeep, select);
}

export function mergeDeep(a: UnknownRecord, b: UnknownRecord): UnknownRecord {
  const merged = { ...a };
  for (const [key, value] of Object.entries(b)) {
    const present = merged[key];
    merged[key] = isRecord(present) && isRecord(value) ? mergeDeep(present, value) : value;
  }
  return merged;
}
