import { isList, isRecord, type UnknownRecord } from '../../support/records.js';
import { type Comparison, type Condition, NEVER } from '../condition/condition.js';
import { and, or } from '../condition/logic.js';
import { compare, has, hasValue, isEmpty, isIn, isNull, matches } from '../condition/tests.js';
import type { Column, Target } from '../model/model.js';
import { referenceTo } from './field-reference.js';
import { isInsensitive, refuseUnknownFilter } from './filter-names.js';
import { fromJsonFilter } from './from-json-filter.js';
import { mismatch, standsForValue, toColumnValue } from './to-column-value.js';
import { allOf, exact, flip, unknownWhen, type Verdict } from './verdict.js';

const COMPARISONS: readonly Comparison[] = ['equals', 'lt', 'lte', 'gt', 'gte'];
const TAKE_LISTS = ['in', 'hasSome', 'hasEvery'];

interface Place extends Target {
  readonly column: Column;
  readonly ignoresCase: boolean;
}

/** Checks and reads the filter that an app's `where` puts on one column. */
export function fromColumnFilter(given: unknown, column: Column, { model, dialect }: Target): Verdict {
  if (column.type === 'Json' && !column.isList)
    return fromJsonFilter(isRecord(given) ? given : { equals: given }, column, { model, dialect });
  return readFilter(given, { column, model, dialect, ignoresCase: false });
}

function readFilter(given: unknown, outer: Place): Verdict {
  if (!isRecord(given) || standsForValue(given)) return readTest('equals', given, outer);
  const place = 'mode' in given ? { ...outer, ignoresCase: isInsensitive(given.mode) } : outer;
  const verdicts: Verdict[] = [];
  for (const name of Object.keys(given)) {
    const value = given[name];
    if (name === 'mode' && !place.ignoresCase) continue;
    refuseUnknownFilter(name, place.column, place.dialect);
    if (name === 'not') verdicts.push(flip(readFilter(value, place)));
    else if (name === 'notIn') verdicts.push(flip(readTest('in', value, place)));
    else if (name !== 'mode') verdicts.push(readTest(name, value, place));
  }
  return allOf(verdicts);
}

function readTest(name: string, given: unknown, place: Place): Verdict {
  const { column, model, dialect } = place;
  const missing = isNull(column);
  if (given === null) {
    if (name === 'equals' || (name === 'in' && column.nullable)) return exact(missing);
    if (name === 'has') return unknownWhen(missing, NEVER);
  }
  if (name === 'isEmpty') {
    if (typeof given !== 'boolean') throw mismatch('true or false for `isEmpty`', given);
    const empty = unknownWhen(missing, and([hasValue(column), isEmpty(column)]));
    return given ? empty : flip(empty);
  }

  const takesList = TAKE_LISTS.includes(name) || (name === 'equals' && column.isList);
  if (typeof given === 'object') {
    const other = referenceTo({ ...column, isList: takesList }, given, model);
    if (other) return leftToDatabase(name, given, or([missing, isNull(other)]), place);
  }
  if (takesList && !isList(given)) throw mismatch('a list', given);
  if (column.type === 'Json') return leftToDatabase(name, given, missing, place);

  const value =
    takesList && isList(given)
      ? given.map((member) => toColumnValue(member, column, dialect))
      : toColumnValue(given, column, dialect);
  if (name === 'in' && isList(value) && value.length === 0) return exact(NEVER);
  const known = toCondition(name, value, place);
  return known ? unknownWhen(missing, known) : leftToDatabase(name, value, missing, place);
}

function toCondition(
  name: string,
  value: unknown,
  { column, dialect, ignoresCase }: Place,
): Condition | undefined {
  if (typeof value === 'string') {
    // Matched literally, unlike in Prisma: a custom filter often passes a caller's text straight on.
    const caseSensitive = dialect.hasCaseMode && !ignoresCase;
    if (name === 'contains') return matches(column, ['', value, ''], caseSensitive);
    if (name === 'startsWith') return matches(column, [value, ''], caseSensitive);
    if (name === 'endsWith') return matches(column, ['', value], caseSensitive);
    if (name === 'equals' && ignoresCase) return matches(column, [value], false);
  }
  if (name === 'has') return has(column, 'every', [value]);
  if (isList(value) && name !== 'equals') {
    if (name === 'hasSome') return has(column, 'some', value);
    if (name === 'hasEvery') return value.length > 0 ? has(column, 'every', value) : hasValue(column);
    if (ignoresCase)
      return dialect.hasCaseMode ? undefined : or(value.map((one) => matches(column, [String(one)], false)));
    // Prisma has no `in` for these.
    if (column.type === 'Boolean') return or(value.map((one) => compare(column, 'equals', one)));
    return isIn(column, value);
  }
  const comparison = ignoresCase ? undefined : COMPARISONS.find((known) => known === name);
  return comparison && compare(column, comparison, value);
}

function leftToDatabase(name: string, value: unknown, unknown: Condition, place: Place): Verdict {
  const { column, dialect, ignoresCase } = place;
  if (ignoresCase && !dialect.hasCaseMode)
    throw new Error(`This \`${name}\` takes no \`mode\` on ${dialect.label}.`);
  const test: UnknownRecord = ignoresCase ? { [name]: value, mode: 'insensitive' } : { [name]: value };
  return unknownWhen(unknown, { kind: 'opaque', where: { [column.name]: test }, unknownWhen: unknown });
}
