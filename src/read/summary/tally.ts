import { Decimal } from '@prisma/client/runtime/index-browser';
import type { Dimension, Group, Measure } from '../../backends/backend.js';
import { meanOf, sumOf } from '../../backends/memory/measures.js';
import { bindPath } from '../../core/check/bind.js';
import type { Query } from '../../core/check/query.js';
import type { Statistic, Summary } from '../../core/check/summary.js';
import type { Condition } from '../../core/condition/condition.js';
import type { Column } from '../../core/model/model.js';
import type { Request, ValueEntry } from '../../core/rules/rules.js';
import { conditionWithout } from '../without-key.js';

/** One summary, bound to a request: what to group and measure, and how to read the groups. */
export interface Tally {
  readonly summary: Summary;
  /** The key that its condition leaves out, or `''`. */
  readonly without: string;
  readonly where: Condition;
  /** Undefined for a range and for the list's totals. */
  readonly dimension: Dimension | undefined;
  readonly measures: readonly Wanted[];
  /** The facets in its buckets, by their keys. */
  readonly inner: readonly (readonly [string, Tally])[];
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

function keyOf({ name, fn }: Pick<Wanted, 'name' | 'fn'>): string {
  return `${fn} ${name}`;
}

export async function toTally(summary: Summary, query: Query): Promise<Tally> {
  const { condition, rules } = query;
  const { facet, keepsOwnFilter } = summary;
  // A required filter stays, whoever gave it.
  const mayLeaveOut = facet && !keepsOwnFilter && !rules.filters.byName.get(facet.name)?.required;
  const where = mayLeaveOut ? await conditionWithout(query, facet.name) : condition;
  const without = facet && where !== condition ? facet.name : '';
  return bind(summary, { where, without }, query.request);
}

async function bind(
  summary: Summary,
  rows: Pick<Tally, 'where' | 'without'>,
  request: Request,
): Promise<Tally> {
  const { facet, totals, sort } = summary;
  const measured: Summary['totals'] = [
    ...totals,
    ...sort.flatMap(({ by }): Summary['totals'] =>
      typeof by === 'string' ? [] : [[by.total, [by.statistic]]],
    ),
    ...(facet?.kind === 'range' || facet?.kind === 'bands' ? [[facet, ['min', 'max']] as const] : []),
  ];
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
  const inner = await Promise.all(
    summary.facets.map(async ([key, own]) => [key, await bind(own, rows, request)] as const),
  );
  return { summary, ...rows, dimension, measures: measures.flat(), inner };
}

/** The measures of some tallies, each once. */
export function measuresOf(tallies: readonly Tally[]): Wanted[] {
  return [
    ...new Map(
      tallies.flatMap((tally) => tally.measures).map((measure) => [keyOf(measure), measure]),
    ).values(),
  ];
}

/** `measures` are those that the group holds. */
export function statisticOf(
  group: Group,
  { name, source: { column } }: ValueEntry,
  statistic: Statistic,
  measures: readonly Wanted[],
): unknown {
  const measured = (fn: Measure['fn']): unknown =>
    group.measured[measures.findIndex((one) => one.name === name && one.fn === fn)];
  if (statistic !== 'avg')
    return statistic === 'sum' ? typedNumber(sumOf([measured('sum')], column), column) : measured(statistic);
  const mean = meanOf(measured('sum'), Number(measured('count')));
  if (mean === null || column.type !== 'Float') return mean;
  // A sum of floats has been rounded once, which must not lift their mean past them all.
  return Math.min(Math.max(mean, Number(measured('min'))), Number(measured('max')));
}

/** A number or its digits, as Prisma would give it for the column. */
export function typedNumber(number: unknown, { type }: Column): unknown {
  if (type === 'BigInt') return BigInt(String(number));
  return type === 'Decimal' ? new Decimal(String(number)) : number;
}
