import { lastOf, once } from '../../support/lists.js';
import { refuseUnknownOptions } from '../../support/names.js';
import { isRecord } from '../../support/records.js';
import { columnOf, isNumber } from '../model/model.js';
import { familyOf } from '../operand/operators.js';
import { valueTypeOf } from '../operand/value-types.js';
import { allGuards } from '../rules/guards.js';
import type { Entry, FacetShape, Hop, ValueSource } from '../rules/rules.js';
import type { Setting } from './declared.js';
import { requireSql } from './declared.js';

/** The facet of a column, an aggregate or a computed value. */
export function valueFacet(source: ValueSource, asked: unknown, setting: Setting): FacetShape {
  const { column } = source;
  if (asked !== true && asked !== 'range') throw new Error("`facet` must be true or 'range'.");
  if (asked === 'range' && familyOf(column) !== 'ordered')
    throw new Error(`"${column.name}" is no number or date, so it has no range.`);
  if (column.type === 'Bytes') throw new Error('Bytes cannot be a facet.');
  const hasPeriods = column.type === 'DateTime' && column.native !== 'time';
  const kind = asked === 'range' ? asked : hasPeriods ? 'periods' : 'values';
  if (kind === 'periods' && column.isList) throw new Error('A list of dates cannot be a facet.');
  if (kind === 'periods' || column.isList || source.hops.length > 0) requireSql(setting, 'This facet');
  return { kind, source };
}

/** The facet of a relation: one of the related row's columns, and perhaps a label. */
export function relationFacet(hops: readonly Hop[], asked: unknown, setting: Setting): FacetShape {
  if (!isRecord(asked) || typeof asked.value !== 'string')
    throw new Error("`facet` must name a column of the related row, as in { value: 'id', label: 'name' }.");
  refuseUnknownOptions(asked, ['value', 'label']);
  const { target } = lastOf(hops).relation;
  const column = columnOf(target, asked.value);
  const label = asked.label === undefined ? undefined : columnOf(target, String(asked.label));
  if (label && familyOf(label) !== 'text') throw new Error(`The label "${label.name}" is no text.`);
  // Refuses a column that has no type for callers.
  valueTypeOf(column, setting.dialect);
  return { ...valueFacet({ hops, column }, true, setting), label };
}

export function checkTotals({ hops, column }: ValueSource, setting: Setting): true {
  if (!isNumber(column)) throw new Error(`"${column.name}" is no number, so it has no totals.`);
  if (hops.length > 0) requireSql(setting, 'A total behind a relation');
  return true;
}

/** An entry that is also guarded by the related refiner's definitions of the columns that it shows. */
export function withRelatedGuards<T extends Entry & Pick<FacetShape, 'label'>>(
  entry: T,
  source: ValueSource,
): T {
  const { label, authorize } = entry;
  if (source.hops.length === 0) return entry;
  const guard = once(() => {
    const definitions = [...(lastOf(source.hops).target()?.values.values() ?? [])];
    const shown = definitions.filter(
      (other) =>
        other.source.hops.length === 0 &&
        [source.column.name, label?.name].includes(other.source.column.name),
    );
    return allGuards([authorize, ...shown.map((other) => other.authorize)]);
  });
  return {
    ...entry,
    get authorize() {
      return guard();
    },
  };
}
