import { DbNull } from '@prisma/client/runtime/index-browser';
import { isList, isObject, isRecord, type UnknownRecord } from '../../support/records.js';
import { type Comparison, type Condition, NEVER } from '../condition/condition.js';
import { not, or } from '../condition/logic.js';
import { compare, has, isEmpty, isIn, isNull, matches } from '../condition/tests.js';
import type { Dialect } from '../model/dialects.js';
import { type Column, columnOf, type Model } from '../model/model.js';
import { allOf, exact, flip, unknownWhen, type Verdict } from './verdict.js';

const COMPARISONS: readonly Comparison[] = ['equals', 'lt', 'lte', 'gt', 'gte'];

/** Reads the filter that an app's `where` puts on one column. */
export function fromColumnFilter(given: unknown, column: Column, model: Model, dialect: Dialect): Verdict {
  const filter: UnknownRecord = isRecord(given) ? given : { equals: given };
  if (column.type === 'Json') return readJson(filter, column);
  const { mode } = filter;
  const keys = Object.keys(filter).filter((key) => key !== 'mode');

  return allOf(
    keys.map((key) => {
      const value = filter[key];
      if (key === 'not') {
        const inner = isRecord(value) ? value : { equals: value };
        return flip(fromColumnFilter(mode ? { mode, ...inner } : inner, column, model, dialect));
      }
      if (key === 'equals' && value === null) return exact(isNull(column));
      if (key === 'isEmpty') return exact(value ? isEmpty(column) : not(isEmpty(column)));
      if (key === 'notIn') return flip(fromColumnFilter({ mode, in: value }, column, model, dialect));
      if (key === 'in' && isList(value) && value.length === 0) return exact(NEVER);

      const other = referencedColumn(value, model);
      const unknown = other ? or([isNull(column), isNull(other)]) : isNull(column);
      const known = other ? undefined : readTest(key, value, column, mode === 'insensitive', dialect);
      if (known) return unknownWhen(unknown, known);
      const where = { [column.name]: mode ? { [key]: value, mode } : { [key]: value } };
      return unknownWhen(unknown, { kind: 'opaque', where, unknownWhen: unknown });
    }),
  );
}

function readTest(
  key: string,
  value: unknown,
  column: Column,
  ignoresCase: boolean,
  dialect: Dialect,
): Condition | undefined {
  if (typeof value === 'string') {
    // Matched literally, unlike in Prisma: a custom filter often passes a caller's text straight on.
    const caseSensitive = dialect.hasCaseMode && !ignoresCase;
    if (key === 'contains') return matches(column, ['', value, ''], caseSensitive);
    if (key === 'startsWith') return matches(column, [value, ''], caseSensitive);
    if (key === 'endsWith') return matches(column, ['', value], caseSensitive);
    if (key === 'equals' && ignoresCase) return matches(column, [value], false);
  }
  if (ignoresCase || value === null) return undefined;
  if (key === 'has') return has(column, 'every', [value]);
  if (isList(value)) {
    if (key === 'hasSome' || key === 'hasEvery')
      return has(column, key === 'hasSome' ? 'some' : 'every', value);
    return key === 'in' ? isIn(column, value) : undefined;
  }
  const comparison = COMPARISONS.find((name) => name === key);
  return comparison && compare(column, comparison, value);
}

/** The column behind a field reference such as `prisma.post.fields.views`. */
export function referencedColumn(value: unknown, model: Model): Column | undefined {
  const isReference = isObject(value) && value.modelName === model.name && typeof value.name === 'string';
  return isReference ? columnOf(model, String(value.name)) : undefined;
}

function readJson(filter: UnknownRecord, column: Column): Verdict {
  const asksForDbNull = [filter.equals, filter.not]
    .map(prismaNullName)
    .some((name) => name && name !== 'Json');
  const path = filter.path === undefined ? {} : { path: filter.path };
  const missing = { [column.name]: { ...path, equals: DbNull } };
  const unknown: Condition = asksForDbNull ? NEVER : { kind: 'opaque', where: missing, unknownWhen: NEVER };
  return unknownWhen(unknown, { kind: 'opaque', where: { [column.name]: filter }, unknownWhen: unknown });
}

/** By name, since each Prisma runtime has its own copy of these constants. */
export function prismaNullName(value: unknown): 'Db' | 'Json' | 'Any' | undefined {
  const names: readonly ('Db' | 'Json' | 'Any')[] = ['Db', 'Json', 'Any'];
  return isObject(value) && !isRecord(value)
    ? names.find((name) => String(value) === `Prisma.${name}Null`)
    : undefined;
}
