import type { Group, Grouping } from '../../backends/backend.js';
import type { Summary } from '../../core/check/summary.js';
import type { Condition } from '../../core/condition/condition.js';
import { and } from '../../core/condition/logic.js';
import { has, isIn } from '../../core/condition/tests.js';
import { through } from '../../core/condition/value.js';
import { UTC_READER } from '../../core/operand/operand.js';
import { isPadded } from '../../core/operand/padding.js';
import type { FacetEntry, Rules } from '../../core/rules/rules.js';
import { firstOf } from '../../support/lists.js';
import type { UnknownRecord } from '../../support/records.js';
import type { Shares } from '../children.js';
import type { GroupReader } from './group-reader.js';

type Groups = Shares<readonly Group[]>;

/** Buckets that are offered as choices do. Those of a report, which are sorted or split, share no row. */
export function countsTrimmedRows({ facet, sort, facets, countsBuckets }: Summary, rules: Rules): boolean {
  return (
    facet?.kind === 'values' &&
    sort.length + facets.length === 0 &&
    !countsBuckets &&
    isChosenTrimmed(facet, rules)
  );
}

/** Whether the filter by which a facet's bucket is chosen also finds the trimmed text. */
function isChosenTrimmed({ name, source }: FacetEntry, rules: Rules): boolean {
  const own = rules.filters.byName.get(name);
  const entry = own?.kind === 'relation' ? own.target().filters.byName.get(source.column.name) : own;
  if (entry?.kind !== 'operators') return false;
  return [...entry.operators.values()].some(({ operand }) => {
    const type = operand.kind === 'list' ? operand.of : operand;
    return type.kind === 'value' && type.isText && isPadded(type.parse(' ', UTC_READER));
  });
}

/** Choosing the bucket "Zed " also finds the rows with "Zed". Where there are such rows, it counts them too. */
export async function withTrimmedRows(
  groupsOf: Groups,
  { where, by, measures }: Grouping,
  reader: GroupReader,
): Promise<Groups> {
  const { parents } = reader;
  const { steps, column } = firstOf(by);
  const holding = (values: readonly unknown[]): Condition =>
    and([where, through(steps, column.isList ? has(column, 'some', values) : isIn(column, values))]);
  const padded = textsIn(groupsOf, parents).filter(hasPadding);
  if (padded.length === 0) return groupsOf;

  // Each value of a `char(10)` is padded, and the database itself takes it for the trimmed one.
  if (padded.every((text) => text.replace(/ +$/, '') === text.trim())) {
    const trimmed = await reader.read({
      where: holding(padded.map((text) => text.trim())),
      by,
      measures: [],
    });
    if (textsIn(trimmed, parents).every(hasPadding)) return groupsOf;
  }
  const recount = async (text: string): Promise<[unknown, Groups]> => [
    text,
    await reader.read({ where: holding([text.trim(), text]), by: [], measures }),
  ];
  const recounted = new Map(await Promise.all(padded.map(recount)));
  return (parent) =>
    groupsOf(parent)
      .map((group) => {
        const { count, measured } = recounted.get(group.values[0])?.(parent)[0] ?? group;
        return { ...group, count, measured };
      })
      .sort((a, b) => b.count - a.count || Number(a.values[0] === null) - Number(b.values[0] === null));
}

function hasPadding(text: string): boolean {
  return text !== text.trim();
}

/** Buckets that were refused are left for those who ask for them to hear of. */
function textsIn(groupsOf: Groups, parents: readonly UnknownRecord[]): string[] {
  try {
    const values = parents.flatMap((parent) => groupsOf(parent).map((group) => group.values[0]));
    return [...new Set(values)].filter((value) => typeof value === 'string');
  } catch {
    return [];
  }
}
