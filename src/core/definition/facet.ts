import { lastOf, once } from '../../support/lists.js';
import { quote, refuseUnknownOptions } from '../../support/names.js';
import type { UnknownRecord } from '../../support/records.js';
import { isRecord, toArray } from '../../support/records.js';
import { columnOf, isNumber } from '../model/model.js';
import { faultOfEdges } from '../operand/edges.js';
import { Invalid, UTC_READER } from '../operand/operand.js';
import { familyOf } from '../operand/operators.js';
import { valueTypeOf } from '../operand/value-types.js';
import { allGuards } from '../rules/guards.js';
import type { Entry, FacetShape, Hop, ValueSource } from '../rules/rules.js';
import type { Setting } from './declared.js';
import { requireSql } from './declared.js';

/** The facet of a column, an aggregate or a computed value. */
export function valueFacet(source: ValueSource, asked: unknown, setting: Setting): FacetShape {
  const { column } = source;
  if (isRecord(asked)) return bandsFacet(source, asked, setting);
  if (asked !== true && asked !== 'range')
    throw new Error("`facet` must be true or 'range', or have `edges`.");
  if (asked === 'range' && familyOf(column) !== 'ordered')
    throw new Error(`"${column.name}" is no number or date, so it has no range.`);
  if (column.type === 'Bytes') throw new Error('Bytes cannot be a facet.');
  const hasPeriods = column.type === 'DateTime' && column.native !== 'time';
  const kind = asked === 'range' ? asked : hasPeriods ? 'periods' : 'values';
  if (kind === 'periods' && column.isList) throw new Error('A list of dates cannot be a facet.');
  if (kind === 'periods' || column.isList || source.hops.length > 0) requireSql(setting, 'This facet');
  return { kind, source };
}

function bandsFacet(source: ValueSource, asked: UnknownRecord, setting: Setting): FacetShape {
  const { column } = source;
  refuseUnknownOptions(asked, ['edges']);
  if (!isNumber(column)) throw new Error(`"${column.name}" is no number, so it has no bands.`);
  requireSql(setting, 'A facet of bands');
  const type = valueTypeOf(column, setting.dialect);
  const edges = toArray(asked.edges ?? []).map((edge) => {
    const value = type.parse(edge, UTC_READER);
    if (value instanceof Invalid)
      throw new Error(`Expected ${type.expected} as an edge, not ${quote(edge)}.`);
    return value;
  });
  const fault = faultOfEdges(edges);
  if (fault) throw new Error(fault);
  return { kind: 'bands', source, edges };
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
