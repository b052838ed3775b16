import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Dimension, Group, Measure } from '../../backends/backend.js';
import { meanOf, mergeGroups, sumOf } from '../../backends/memory/measures.js';
import { bindPath } from '../../core/check/bind.js';
import type { Statistic, Summary } from '../../core/check/check-summary.js';
import type { Query } from '../../core/check/query.js';
import type { Condition } from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { Column } from '../../core/model/model.js';
import type { ValueEntry } from '../../core/rules/rules.js';
import { conditionWithout } from '../without-key.js';
import type { Statistics, Totals } from './results.js';

/** One summary, bound to a request: what to group and measure, and how to read the groups. */
export interface Tally {
  readonly summary: Summary;
  /** The key that its condition leaves out, or `''`. */
  readonly without: string;
  readonly where: Condition;
  /** Undefined for a range and for the list's totals. */
  readonly dimension: Dimension | undefined;
  readonly measures: readonly Wanted[];
}

/** A measure of one definition. */
export interface Wanted extends Measure {
  readonly name: string;
}

const NEEDS: Readonly<Record<Statistic, readonly Measure['fn'][]>> = {
  sum: ['sum'],
  avg: ['sum', 'count'],
  min: ['min'],
  max: ['max'],
};

export function keyOf({ name, fn }: Pick<Wanted, 'name' | 'fn'>): string {
  return `${fn} ${name}`;
}

export async function toTally(summary: Summary, query: Query): Promise<Tally> {
  const { request, condition, rules } = query;
  const { facet, keepsOwnFilter, totals } = summary;
  // A required filter stays, whoever gave it.
  const mayLeaveOut = facet && !keepsOwnFilter && !rules.filters.byName.get(facet.name)?.required;
  const where = mayLeaveOut ? await conditionWithout(query, facet.name) : condition;
  const without = facet && where !== condition ? facet.name : '';
  const measured: readonly (readonly [ValueEntry, readonly Statistic[]])[] =
    facet?.kind === 'range' ? [[facet, ['min', 'max']]] : totals;
  const measures = await Promise.all(
    measured.map(async ([{ name, source }, statistics]) => {
      const path = await bindPath(source, request);
      const needs = (statistic: Statistic): readonly Measure['fn'][] =>
        statistic === 'avg' && path.column.type === 'Float' ? [...NEEDS.avg, 'min', 'max'] : NEEDS[statistic];
      return statistics.flatMap((statistic) => needs(statistic).map((fn): Wanted => ({ ...path, name, fn })));
    }),
  );
  const dimension =
    facet && facet.kind !== 'range'
      ? { ...(await bindPath(facet.source, request)), label: facet.label }
      : undefined;
  return { summary, without, where, dimension, measures: measures.flat() };
}

/** A tally's result from its own groups, which are in order. `measures` are those that the groups hold. */
export function resultOf(
  { summary, dimension }: Tally,
  groups: readonly Group[],
  measures: readonly Wanted[],
  dialect: Dialect,
): unknown {
  const { facet, limit, totals } = summary;
  const keys = measures.map(keyOf);
  const statisticsOf = (
    group: Group,
    { name, source: { column } }: ValueEntry,
    statistics: readonly Statistic[],
  ): Partial<Statistics> => {
    const measured = (fn: Measure['fn']): unknown => group.measured[keys.indexOf(keyOf({ name, fn }))];
    const read = (statistic: Statistic): unknown => {
      if (statistic === 'avg') {
        const mean = meanOf(measured('sum'), Number(measured('count')));
        if (mean === null || column.type !== 'Float') return mean;
        // A sum of floats has been rounded once, which must not lift their mean past them all.
        return Math.min(Math.max(mean, Number(measured('min'))), Number(measured('max')));
      }
      return statistic === 'sum' ? typedSum(measured('sum'), column) : measured(statistic);
    };
    return Object.fromEntries(statistics.map((statistic) => [statistic, read(statistic)]));
  };
  const totalsOf = (group: Group): Totals =>
    Object.fromEntries(
      totals.map(([entry, statistics]) => [entry.name, statisticsOf(group, entry, statistics)]),
    );

  if (!dimension) {
    const all = mergeGroups(groups, measures, dialect);
    return facet ? statisticsOf(all, facet, ['min', 'max']) : totalsOf(all);
  }
  const buckets = groups.slice(0, limit).map((group) => ({
    value: group.values[0],
    count: group.count,
    ...(dimension.label && { label: group.label }),
    ...(totals.length > 0 && { totals: totalsOf(group) }),
  }));
  return { buckets, hasMore: groups.length > limit };
}

function typedSum(sum: unknown, column: Column): unknown {
  const exact = sumOf([sum], column);
  if (column.type === 'BigInt') return BigInt(exact);
  return column.type === 'Decimal' ? new Decimal(exact) : exact;
}
