import type { Dimension, Family, Group, Measure } from '../../backends/backend.js';
import { mergeGroups } from '../../backends/memory/measures.js';
import { comparerOf, directed } from '../../backends/memory/values.js';
import { canGroupTop } from '../../backends/prisma/group-by.js';
import type { Summary } from '../../core/check/summary.js';
import type { Dialect } from '../../core/model/dialects.js';
import type { FacetEntry } from '../../core/rules/rules.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Shares } from '../children.js';
import type { ListReader } from '../list-reader.js';
import { EVERY_GROUP, topFor } from './bucket-order.js';
import type { Counted } from './buckets.js';
import { arranged, resultOf } from './buckets.js';
import { GroupReader } from './group-reader.js';
import { readInnerFacets } from './inner-facets.js';
import { countsTrimmedRows, withTrimmedRows } from './padded-buckets.js';
import type { Tally } from './tally.js';
import { measuresOf, toTally } from './tally.js';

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
  const groups = new GroupReader(reader, family);
  const results = new Map(
    (await Promise.all(batchesOf(tallies).map((batch) => readBatch(batch, groups)))).flat(),
  );
  return tallies.flatMap((tally) => results.get(tally) ?? []);
}

async function readBatch(batch: Batch, reader: GroupReader): Promise<[Tally, Shares<unknown>][]> {
  const { tallies, by, isJoint } = batch;
  const { rules } = reader;
  const measures = measuresOf(tallies);
  const first = firstOf(tallies);
  const share = (counted: (tally: Tally, parent: UnknownRecord) => Counted): [Tally, Shares<unknown>][] =>
    tallies.map((tally) => [tally, (parent) => resultOf(tally, counted(tally, parent), rules)]);
  if (isJoint) {
    const groupsOf = await reader.read({ where: first.where, by, measures });
    return share((tally, parent) => ({
      groups: regroup(groupsOf(parent), tally, batch, measures, rules.dialect),
      measures,
      isUnsorted: true,
    }));
  }

  const limit = Math.max(...tallies.map((tally) => tally.summary.limit));
  const top = first.dimension && topFor(first.summary, limit, measures, rules.limits.maxBuckets);
  const wanted = { where: first.where, by: await reader.dimensionsOf(first), measures, top };
  const backend = reader.backendFor(wanted);
  const isUnsorted = backend.kind === 'prisma' && top !== undefined && !canGroupTop(top);
  const grouping = isUnsorted ? { ...wanted, top: EVERY_GROUP } : wanted;
  const exact = await reader.read(grouping, backend);
  const groupsOf = countsTrimmedRows(first.summary, rules)
    ? await withTrimmedRows(exact, grouping, reader)
    : exact;
  const counted = (parent: UnknownRecord): Counted => ({ groups: groupsOf(parent), measures, isUnsorted });
  if (first.inner.length === 0) return share((_, parent) => counted(parent));

  const shown = reader.parents.flatMap((parent) => arranged(first, counted(parent), rules).slice(0, limit));
  const facetsOf = await readInnerFacets(first, grouping, shown, reader);
  return [[first, (parent) => resultOf(first, counted(parent), rules, facetsOf(parent))]];
}

/** Equal work is shared, and whatever has few values and the same condition is grouped together. */
function batchesOf(tallies: readonly Tally[]): Batch[] {
  const batches = new Map<string, Batch>();
  const dimensions = new Map<FacetEntry | undefined, Dimension>();
  for (const [index, tally] of tallies.entries()) {
    const { facet, unit, sort, withEmpty, edges, countsBuckets } = tally.summary;
    if (tally.dimension && !dimensions.has(facet)) dimensions.set(facet, tally.dimension);
    const own = tally.dimension && dimensions.get(facet);
    const joint = new Set([...(batches.get(tally.without)?.by ?? []), ...(own ? [own] : [])]);
    // Sums of floats are rounded, so adding those of several groups would give another number.
    const addsFloats = tally.measures.some(({ fn, column }) => fn === 'sum' && column.type === 'Float');
    const isJoint =
      !addsFloats &&
      tally.inner.length === 0 &&
      [...joint].reduce((product, dimension) => product * valuesAtMost(dimension), 1) <= MAX_JOINT_GROUPS;

    const isPlain = !(sort.length || withEmpty || edges || countsBuckets || tally.inner.length);
    const key = isJoint ? tally.without : `${tally.without} ${facet?.name} ${isPlain ? unit : index}`;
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

/** One facet's groups, by value, from those of several. */
function regroup(
  groups: readonly Group[],
  { dimension }: Tally,
  { by }: Batch,
  measures: readonly Measure[],
  dialect: Dialect,
): readonly Group[] {
  if (!dimension) return groups;
  const index = by.findIndex(({ column }) => column.name === dimension.column.name);
  const compare = directed(comparerOf(dimension.column, dialect));
  const merged = Array.from(
    groupBy(groups, (group) => [group.values[index]]),
    ([value, same]) => ({ ...mergeGroups(same, measures, dialect), values: [value] }),
  );
  return merged.sort(({ values: [a] }, { values: [b] }) => compare(a, b));
}
