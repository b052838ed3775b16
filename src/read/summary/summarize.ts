import type { Dimension, Family, Group, Grouping, Measure } from '../../backends/backend.js';
import { mergeGroups } from '../../backends/memory/measures.js';
import { comparerOf } from '../../backends/memory/values.js';
import type { Summary } from '../../core/check/check-summary.js';
import { clockOf } from '../../core/check/time-zone.js';
import type { Condition } from '../../core/condition/condition.js';
import type { Dialect } from '../../core/model/dialects.js';
import { UTC_CLOCK } from '../../core/operand/operand.js';
import type { Offset } from '../../core/operand/periods.js';
import { offsetsIn } from '../../core/operand/periods.js';
import type { FacetEntry } from '../../core/rules/rules.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { Shares } from '../children.js';
import { groupChildren } from '../children.js';
import type { ListReader } from '../list-reader.js';
import { isChosenTrimmed, withTrimmedRows } from './padded-buckets.js';
import type { Tally } from './tally.js';
import { keyOf, resultOf, toTally } from './tally.js';

/** The most groups that small facets may make together. */
const MAX_JOINT_GROUPS = 512;

/** Tallies that one query answers. */
interface Batch {
  readonly tallies: Tally[];
  readonly by: Dimension[];
  /** Whether it returns every group, which are then cut and ordered here. */
  readonly isJoint: boolean;
}

/** Reads facets and totals, of a list or of each parent's list, in as few queries as they allow. */
export async function summarize(
  reader: ListReader,
  summaries: readonly Summary[],
  family?: Family,
): Promise<Shares<unknown>[]> {
  const tallies = await Promise.all(summaries.map((summary) => toTally(summary, reader.query)));
  const results = new Map<Tally, Shares<unknown>>();
  await Promise.all(
    batchesOf(tallies).map(async (batch) => {
      const measures = [
        ...new Map(
          batch.tallies.flatMap((tally) => tally.measures).map((measure) => [keyOf(measure), measure]),
        ).values(),
      ];
      const { rules } = reader.query;
      const { dialect } = rules;
      const read = (wanted: Grouping): Promise<Shares<readonly Group[]>> =>
        readGroups(reader, wanted, family);
      const grouping = await groupingOf(batch, measures, reader, family);
      const { facet } = firstOf(batch.tallies).summary;
      const exact = await read(grouping);
      const groupsOf =
        !batch.isJoint && facet && isChosenTrimmed(facet, rules)
          ? await withTrimmedRows(exact, grouping, family?.parents ?? [{}], read)
          : exact;
      for (const tally of batch.tallies) {
        const own = (groups: readonly Group[]): readonly Group[] =>
          batch.isJoint ? regroup(groups, tally, batch, measures, dialect) : groups;
        results.set(tally, (parent) => resultOf(tally, own(groupsOf(parent)), measures, dialect));
      }
    }),
  );
  return tallies.flatMap((tally) => results.get(tally) ?? []);
}

/** Equal work is shared, and whatever has few values and the same condition is grouped together. */
function batchesOf(tallies: readonly Tally[]): Batch[] {
  const batches = new Map<string, Batch>();
  const dimensions = new Map<FacetEntry | undefined, Dimension>();
  for (const tally of tallies) {
    const { facet, unit } = tally.summary;
    if (tally.dimension && !dimensions.has(facet)) dimensions.set(facet, tally.dimension);
    const own = tally.dimension && dimensions.get(facet);
    const joint = new Set([...(batches.get(tally.without)?.by ?? []), ...(own ? [own] : [])]);
    // Sums of floats are rounded, so adding those of several groups would give another number.
    const addsFloats = tally.measures.some(({ fn, column }) => fn === 'sum' && column.type === 'Float');
    const isJoint =
      !addsFloats &&
      [...joint].reduce((product, dimension) => product * valuesAtMost(dimension), 1) <= MAX_JOINT_GROUPS;

    const key = isJoint ? tally.without : `${tally.without} ${facet?.name} ${unit}`;
    const batch = batches.get(key) ?? { tallies: [], by: [], isJoint };
    batches.set(key, batch);
    batch.tallies.push(tally);
    if (own && !batch.by.includes(own)) batch.by.push(own);
  }
  return [...batches.values()];
}

function valuesAtMost({ steps, column, label }: Dimension): number {
  if (steps.length > 0 || column.isList || label) return Number.POSITIVE_INFINITY;
  return (column.type === 'Boolean' ? 2 : (column.enum?.values.length ?? Number.POSITIVE_INFINITY)) + 1;
}

async function groupingOf(
  { tallies, by, isJoint }: Batch,
  measures: readonly Measure[],
  reader: ListReader,
  family: Family | undefined,
): Promise<Grouping> {
  const { where, summary } = firstOf(tallies);
  if (isJoint) return { where, by, measures };
  const take = Math.max(...tallies.map((tally) => tally.summary.limit)) + 1;
  if (summary.facet?.kind !== 'periods') return { where, by, measures, top: { take, by: 'count' } };

  const dimension = firstOf(by);
  const period = { unit: summary.unit, offsets: await offsetsFor(dimension, where, reader, family) };
  return { where, by: [{ ...dimension, period }], measures, top: { take, by: 'value' } };
}

/** Outside UTC, one more query finds the years in which the zone's changes of the clocks matter. */
async function offsetsFor(
  dimension: Dimension,
  where: Condition,
  reader: ListReader,
  family: Family | undefined,
): Promise<Offset[]> {
  const { rules, request } = reader.query;
  const clock = clockOf(rules.timeZone(request.context));
  if (clock === UTC_CLOCK || dimension.column.native === 'date') return [];
  const groupsOf = await readGroups(
    reader,
    { where, by: [{ ...dimension, period: { unit: 'YEAR', offsets: [] } }], measures: [] },
    family,
  );
  const years = new Set(
    (family?.parents ?? [{}]).flatMap(groupsOf).map(({ values: [year] }) => Number(year)),
  );
  return offsetsIn(
    [...years].filter(Boolean).sort((a, b) => a - b),
    clock,
  );
}

async function readGroups(
  reader: ListReader,
  grouping: Grouping,
  family: Family | undefined,
): Promise<Shares<readonly Group[]>> {
  if (family) return groupChildren(reader, family, grouping);
  const groups = await reader.run(() => reader.backendForGroups(grouping).group(grouping));
  return () => groups;
}

/** One facet's groups, in order, from those of several. */
function regroup(
  groups: readonly Group[],
  { dimension }: Tally,
  { by }: Batch,
  measures: readonly Measure[],
  dialect: Dialect,
): readonly Group[] {
  if (!dimension) return groups;
  const index = by.findIndex(({ column }) => column.name === dimension.column.name);
  const compare = comparerOf(dimension.column, dialect);
  const merged = Array.from(
    groupBy(groups, (group) => [group.values[index]]),
    ([value, same]) => ({ ...mergeGroups(same, measures, dialect), values: [value] }),
  );
  return merged.sort(
    ({ count: m, values: [a] }, { count: n, values: [b] }) =>
      n - m || Number(a === null) - Number(b === null) || compare(a, b),
  );
}
