import { matchingAny } from '../../core/condition/keys.js';
import { joinsByText } from '../../core/condition/spellings.js';
import type { Column, Relation } from '../../core/model/model.js';
import { selectColumns } from '../../core/model/model.js';
import type { Term } from '../../core/order/order-term.js';
import { pathOf } from '../../core/order/order-term.js';
import type { UnknownRecord } from '../../support/records.js';
import { entryOf, isObject, keyed, mergeDeep } from '../../support/records.js';
import type { Found } from '../backend.js';
import type { Database } from '../client/database.js';
import type { WhereTarget } from './to-where.js';
import { toWhere } from './to-where.js';

type Path = Pick<Term, 'relations' | 'column'>;

/** Each row with its values for some terms, which are null for a missing relation. */
export async function withSortValues(
  rows: readonly UnknownRecord[],
  terms: readonly Term[],
  target: WhereTarget,
  database: Database,
): Promise<Found[]> {
  const found = rows.map((row) => ({ row, values: terms.map((term) => sortValueIn(row, term)) }));
  for (const [index, term] of terms.entries()) {
    if (term.relations.every((relation) => textKeyOf(relation).length === 0)) continue;
    const doubted = found.filter(({ values }) => values[index] === null);
    await Promise.all(
      doubted.map(async ({ row, values }) => {
        values[index] = await lookUpValue(row, term, target, database);
      }),
    );
  }
  return found;
}

function sortValueIn(row: UnknownRecord, term: Term): unknown {
  let owner: unknown = row;
  for (const { name } of term.relations) if (isObject(owner)) owner = owner[name];
  const value = owner && entryOf(owner, term.column.name);
  if (value === undefined)
    throw new Error(`A row lacks "${pathOf(term)}", which its order needs. Is it omitted?`);
  return value;
}

/** Prisma pairs rows in memory, and so misses one whose key is spelled otherwise. The order did not. */
async function lookUpValue(
  owner: unknown,
  { relations: [relation, ...relations], column }: Path,
  target: WhereTarget,
  database: Database,
): Promise<unknown> {
  if (!isObject(owner)) return null;
  if (!relation) return owner[column.name];
  let related = owner[relation.name];
  const key = textKeyOf(relation).map(({ name }) => owner[name] ?? null);
  const delegate = database.delegateOf(relation.target);
  if (related === null && delegate && key.length > 0 && !key.includes(null)) {
    const where = toWhere(matchingAny(relation.columns?.target ?? [], [key]), {
      ...target,
      model: relation.target,
    });
    [related] = await delegate.findMany({ where, select: selectValue({ relations, column }) });
  }
  return lookUpValue(related, { relations, column }, target, database);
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
