import type { Group, Grouping } from '../../backends/backend.js';
import type { Condition } from '../../core/condition/condition.js';
import { identityOf } from '../../core/condition/keys.js';
import { and } from '../../core/condition/logic.js';
import { isIn } from '../../core/condition/tests.js';
import { through } from '../../core/condition/value.js';
import { firstOf, groupBy } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import { isList } from '../../support/records.js';
import { refusal } from '../../support/refiner-error.js';
import type { Shares } from '../children.js';
import { topFor } from './bucket-order.js';
import { resultOf } from './buckets.js';
import type { GroupReader } from './group-reader.js';
import type { Tally } from './tally.js';
import { measuresOf } from './tally.js';

/** Few enough to name in any database's statement. */
const MAX_NAMED_VALUES = 20;

/** Reads the facets in the buckets that are shown, with one query for each facet. */
export async function readInnerFacets(
  { inner, summary }: Tally,
  outer: Grouping,
  shown: readonly Group[],
  reader: GroupReader,
): Promise<Shares<(bucket: Group) => UnknownRecord>> {
  const { rules } = reader;
  const { maxBuckets } = rules.limits;
  const within = { ...outer, where: narrowedTo(shown, outer) };
  const dimension = { ...firstOf(outer.by), label: undefined };
  const facets = await Promise.all(
    inner.map(async ([key, tally]) => {
      const measures = measuresOf([tally]);
      const by = [dimension, ...(await reader.dimensionsOf(tally))];
      const top = topFor(tally.summary, tally.summary.limit, measures, maxBuckets);
      const groupsOf =
        shown.length > 0 ? await reader.read({ where: within.where, by, measures, top, within }) : () => [];
      return { key, tally, measures, groupsOf };
    }),
  );

  return (parent) => {
    const readers = facets.map(({ key, tally, measures, groupsOf }) => {
      const groupsIn = byOuterValue(groupsOf(parent), outer);
      let buckets = 0;
      return (bucket: Group): [string, unknown] => {
        const result = resultOf(tally, { groups: groupsIn(bucket), measures }, rules);
        buckets += isList(result.buckets) ? result.buckets.length : 0;
        if (buckets <= maxBuckets) return [key, result];
        const path = ['facets', summary.facet?.name ?? '', 'facets', tally.summary.facet?.name ?? ''];
        throw refusal(
          'LIMIT_EXCEEDED',
          path,
          `It has more than the limit of ${maxBuckets} buckets in all. Lower a \`limit\`.`,
        );
      };
    });
    return (bucket) => Object.fromEntries(readers.map((read) => read(bucket)));
  };
}

/** Only saves work: the rows of a top five are found by an index. A float or a time might not equal itself. */
function narrowedTo(shown: readonly Group[], { where, by }: Grouping): Condition {
  const { steps, column, edges } = firstOf(by);
  const values = [...new Set(shown.map((group) => group.values[0]))];
  const isExact =
    ['Int', 'BigInt', 'String'].includes(column.type) &&
    !column.isList &&
    !column.derivation &&
    !column.quirk;
  const canName = isExact && !edges && !values.includes(null) && values.length <= MAX_NAMED_VALUES;
  return canName && steps.every(({ relation }) => !relation.many)
    ? and([where, through(steps, isIn(column, values))])
    : where;
}

function byOuterValue(groups: readonly Group[], { by }: Grouping): (bucket: Group) => Group[] {
  const { column } = firstOf(by);
  const identify = ({ values: [value] }: Group): string => identityOf({ [column.name]: value }, [column]);
  const byValue = groupBy(groups, (group) => [identify(group)]);
  return (bucket) => {
    const own =
      byValue.get(identify(bucket)) ?? (bucket.count > 0 ? respelled(bucket, byValue.values()) : []);
    return own.map((group) => ({ ...group, values: group.values.slice(1) }));
  };
}

/** Under a collation that ignores case or accents, two queries may each show another spelling of one value. */
function respelled({ values: [value] }: Group, all: Iterable<readonly Group[]>): readonly Group[] {
  const isAlike = (other: unknown): boolean =>
    typeof value === 'string' &&
    typeof other === 'string' &&
    value.trimEnd().localeCompare(other.trimEnd(), 'en', { sensitivity: 'base' }) === 0;
  return [...all].find((groups) => isAlike(firstOf(groups).values[0])) ?? [];
}
